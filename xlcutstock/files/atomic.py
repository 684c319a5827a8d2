"""Writing a file whole or not at all."""

import errno
import os
import shutil
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_DRAFT = ".xlcutstock-{}.tmp"
_ABANDONED_AFTER = 3600  # seconds: a younger draft may be that of a run still at work
_LOCKED = (
    "Close it if it is open in Excel or another program, and check that it and its folder are not "
    "read-only."
)
_FULL = (errno.ENOSPC, errno.EDQUOT)


class WriteError(OSError):
    """A file could not be written. Whatever was at its path is as it was."""


@contextmanager
def atomic(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is whole and on the disk."""
    check_writable(path)
    target = Path(path).resolve()  # write through a link, not over it
    draft = target.with_name(_DRAFT.format(uuid.uuid4().hex))
    _sweep(target.parent)
    try:
        with draft.open("xb") as file:
            with suppress(OSError):  # there may be no file yet, or no modes on its disk
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise _failure(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise the `WriteError` that can be foreseen, so that no long solve comes before it."""
    target = Path(path).resolve()
    try:
        target.open("r+b").close()
    except FileNotFoundError:
        return
    except OSError as error:
        raise _failure(path, error) from error
    if sys.platform == "win32":
        return
    # Elsewhere an open workbook is not locked, and its next save would undo what was written.
    for lock in (f"~${target.name}", f".~lock.{target.name}#"):
        if os.path.lexists(target.with_name(lock)):
            raise WriteError(
                f"{path}: The file is open in Excel or LibreOffice, and was left as it is. "
                f"Close it. If it is closed, delete {lock} beside it."
            )


def _failure(path: str | os.PathLike[str], error: OSError) -> WriteError:
    if isinstance(error, PermissionError):
        return WriteError(f"{path}: The file cannot be written. {_LOCKED}")
    cure = " Free some space, or write to another disk." if error.errno in _FULL else ""
    cause = error.strerror or error
    return WriteError(f"{path}: The file cannot be written: {cause}. Nothing was changed.{cure}")


def _sweep(folder: Path) -> None:
    """Remove the drafts of runs that were killed."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("*")):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER:
                draft.unlink()
