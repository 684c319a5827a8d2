"""Files into grids of cells. A file is known by its first bytes, for exports often misname it."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from xlcutstock.files.read import text, xlsx
from xlcutstock.files.read.limits import FILE_BYTES, past_limit, refusal
from xlcutstock.model.errors import InputError
from xlcutstock.model.job import Job
from xlcutstock.tables.grid import Grid
from xlcutstock.tables.read import read_job

__all__ = ["load_job", "read_grids"]

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # an .xls, or any workbook with a password
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def load_job(
    path: str | PathLike[str], overrides: Mapping[str, object] | None = None, *, flags: bool = False
) -> Job:
    """The job in a file, as `read_job` reads it. Every fault names the file."""
    grids = read_grids(path)
    try:
        return read_job(grids, overrides or {}, flags=flags)
    except InputError as error:
        raise error.in_file(str(path)) from None


def read_grids(path: str | PathLike[str]) -> list[Grid]:
    try:
        return _grids(_contents(Path(path)), Path(path).suffix.lower())
    except InputError as error:
        raise error.in_file(str(path)) from None


def _contents(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(FILE_BYTES + 1)
    except FileNotFoundError:
        raise refusal("There is no such file.", "Check its name and folder.") from None
    except OSError as error:
        if path.is_dir():
            raise refusal("This is a folder.", "Name a workbook or a CSV file in it.") from None
        raise refusal(
            f"The file cannot be read: {error.strerror}.",
            "Close any program that holds it, and check that you may read it.",
        ) from None
    if len(data) > FILE_BYTES:
        raise past_limit(f"{FILE_BYTES // 10**6} MB")
    return data


def _grids(data: bytes, suffix: str) -> list[Grid]:
    if data.startswith(_COMPOUND_FILE):
        if _ENCRYPTED in data:
            raise refusal("The workbook has a password.", "Save a copy that has none.")
        raise refusal("This is a workbook in the old .xls format.", "Save it as .xlsx.")
    if data.startswith(_ZIP) or suffix in (".xlsx", ".xlsm"):
        return xlsx.grids(data)
    return [text.grid(data)]
