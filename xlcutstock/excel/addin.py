"""Building xlcutstock.xlam, for one Python, from the text in `vba/`."""

import io
import re
import shlex
import sys
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib import metadata, resources
from pathlib import Path
from typing import Self

from xlcutstock.excel.wizard import DESCRIPTIONS
from xlcutstock.files.xlsx.package import Package

NAME = "xlcutstock.xlam"

# -P keeps Excel's current folder, which may be a customer's, off the module path, and -E keeps
# PYTHONPATH from putting it back.
PYTHON_FLAGS = ("-E", "-P")

_SERVE = "import os, sys; os.chdir(sys.prefix); import xlwings; xlwings.serve('$(CLSID)')"
_RIBBON_LINK = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"


@dataclass(frozen=True)
class Setup:
    """All that the add-in knows of the machine."""

    python: str
    xlwings: str  # its version, which is in the names of its DLLs and its AppleScript
    dll_folder: str

    @classmethod
    def here(cls) -> Self:
        xlwings = metadata.distribution("xlwings")
        recorded = (Path(str(f.locate())) for f in xlwings.files or () if f.suffix == ".dll")
        usual = (Path(sys.prefix), Path(sys.executable).parent)
        folders = (*(dll.resolve().parent for dll in recorded), *usual)
        dll = f"xlwings64-{xlwings.version}.dll"
        folder = next((each for each in folders if (each / dll).exists()), usual[0])
        return cls(_for_the_dll(sys.executable), xlwings.version, str(folder))

    @property
    def dlls(self) -> list[Path]:
        """Excel's width decides which is used, not Python's."""
        return [Path(self.dll_folder, f"xlwings{bits}-{self.xlwings}.dll") for bits in (32, 64)]

    @property
    def server_command(self) -> str:
        return f'"{self.python}" {" ".join(PYTHON_FLAGS)} -c "{_SERVE}"'

    @property
    def mac_command(self) -> str:
        return shlex.join([self.python, *PYTHON_FLAGS])


def build(setup: Setup) -> bytes:
    """The same bytes for the same set-up."""
    package = with_macros(".xlam", modules(setup))
    package.add(
        "customUI/customUI.xml",
        source("ribbon.xml"),
        "application/xml",
        source="",
        link_type=_RIBBON_LINK,
    )
    package.unlink("", package.linked("", "core-properties"))  # they name the template's author
    file = io.BytesIO()
    package.save(file)
    return file.getvalue()


def modules(setup: Setup) -> dict[str, str]:
    return {
        "ThisWorkbook": source("ThisWorkbook.cls"),
        "Bridge": source("Bridge.bas").replace("{xlwings}", setup.xlwings),
        "Buttons": source("Buttons.bas"),
        "Formulas": source("Formulas.bas"),
        "Layout": source("Layout.bas"),
        "Setup": "\n".join(_setup_module(setup)),
    }


def source(name: str) -> str:
    return resources.files(__package__).joinpath("vba", name).read_text("ascii")


def with_macros(suffix: str, code: Mapping[str, str]) -> Package:
    """An empty workbook or add-in, with these modules."""
    from pyopenvba import ExcelFile

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"draft{suffix}")
        with ExcelFile.create_new(path) as file:
            project = file.vba_project()
            for name, text in code.items():
                lines = text.replace("\n", "\r\n")
                if name in project.module_names():
                    file.set_module(name, lines)
                else:
                    project.add_module(name, lines)
            project.delete_module("Module1")
            file.save()
        return Package.load(path)


def _setup_module(setup: Setup) -> Iterator[str]:
    yield from ("' Written by xlcutstock addin.", "Option Explicit", "Option Private Module", "")
    for name, text in (
        ("ServerCommand", setup.server_command),
        ("DllFolder", setup.dll_folder),
        ("MacCommand", setup.mac_command),
    ):
        yield from (f"Public Function {name}() As String", "    Dim joined As String")
        yield from (f"    joined = joined & {piece}" for piece in _pieces(text))
        yield from (f"    {name} = joined", "End Function", "")
    yield "Public Sub DescribeFormulas()"
    for name, (purpose, arguments) in DESCRIPTIONS.items():
        yield f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{name}", _'
        yield f'        Category:="Cut Stock", Description:={_quoted(purpose)}, _'
        yield f"        ArgumentDescriptions:=Array({', '.join(map(_quoted, arguments.values()))})"
    yield from ("End Sub", "")


def _pieces(text: str) -> Iterator[str]:
    """VBA source is read in the machine's code page, so all but ASCII is spelt in UTF-16 units."""
    for plain, other in re.findall(r"([ -~]{1,200})|(.)", text, re.DOTALL):
        if plain:
            yield _quoted(plain)
        units = other.encode("utf-16-be", "surrogatepass").hex().upper()
        yield from (f"ChrW(&H{unit})" for unit in re.findall("....", units))


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _for_the_dll(path: str) -> str:
    """The DLL takes its command in the ANSI code page. A path outside it goes by its 8.3 name."""
    if sys.platform == "win32" and not is_ansi(path):
        import ctypes

        short = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)):
            return short.value
    return path


def is_ansi(path: str) -> bool:
    return path.encode("mbcs", "replace").decode("mbcs") == path
