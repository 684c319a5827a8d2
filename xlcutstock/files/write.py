"""Write sheets to a new workbook, or into a copy of the user's."""

import os
import shutil
import uuid
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from xlcutstock.files.xlsx.package import Package
from xlcutstock.files.xlsx.workbook import Workbook
from xlcutstock.model.errors import Fault, InputError, Place
from xlcutstock.model.result import Result
from xlcutstock.tables.mark import placed
from xlcutstock.tables.report import report
from xlcutstock.tables.sheet import Sheet
from xlcutstock.tables.template import job_sheets

StrPath = str | os.PathLike[str]


class WriteError(OSError):
    """A file could not be written. Whatever was at its path is as it was."""


def takes_sheets(path: StrPath) -> bool:
    return Path(path).suffix.lower() in (".xlsx", ".xlsm")


def plan_suffix(source: StrPath) -> str:
    """A workbook with macros has to keep its suffix, or Excel will not open it."""
    return ".xlsm" if Path(source).suffix.lower() == ".xlsm" else ".xlsx"


def write_result(source: StrPath, target: StrPath, result: Result) -> list[str]:
    """The input's sheets, or else the job as read, with the report. Return the report's names."""
    sheets = report(result)
    if takes_sheets(source):
        return add_sheets(source, target, sheets)
    new_workbook(target, [*sheets, *job_sheets(result.job)])
    return [sheet.name for sheet in sheets]


def new_workbook(path: StrPath, sheets: Sequence[Sheet]) -> None:
    workbook = Workbook.empty()
    workbook.put(sheets)
    with _atomic(Path(path)) as file:
        workbook.package.save(file)


def add_sheets(source: StrPath, target: StrPath, sheets: Sequence[Sheet]) -> list[str]:
    """Copy `source` to `target`, which may be the same file, with `sheets` added.

    Earlier result sheets are replaced, and the user's own never. Return the names that the sheets
    were given.
    """
    try:
        workbook = Workbook(Package.load(Path(source)))
        sheets = placed(sheets, workbook.names(), workbook.first_rows)
        workbook.put(sheets)
    except (zipfile.BadZipFile, LookupError, ExpatError, ParseError) as error:
        fault = Fault(
            "The workbook is damaged or is not an Excel workbook, so sheets cannot be added to it.",
            "Open it in Excel and save it again as .xlsx.",
            Place(file=str(source)),
        )
        raise InputError([fault]) from error
    with _atomic(Path(target)) as file:
        workbook.package.save(file)
    return [sheet.name for sheet in sheets]


@contextmanager
def _atomic(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is whole and on the disk."""
    target = path.resolve()  # write through a link, not over it
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except PermissionError as error:
        cure = "Close it if it is open in Excel, and check that it is not read-only."
        raise WriteError(f"{path}: The file cannot be written. {cure}") from error
    except OSError as error:
        cause = error.strerror or error
        raise WriteError(f"{path}: The file cannot be written: {cause}.") from error
    finally:
        if draft.exists():
            draft.unlink()
