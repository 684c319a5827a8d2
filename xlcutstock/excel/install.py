"""Putting the add-in where Excel opens it at every start, and taking it away."""

import os
import sys
from importlib import metadata
from pathlib import Path

from xlcutstock.excel import addin

_MAC_STARTUP = (
    "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
)
_MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"


class InstallError(OSError):
    """The message names the cure."""


def addin_path() -> Path:
    """Excel trusts its start-up folder, so no setting has to change."""
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", addin.NAME)
    if sys.platform == "darwin":
        return Path.home() / _MAC_STARTUP / addin.NAME
    raise InstallError("The add-in needs Excel for Windows or Mac. Here, use xlcutstock solve.")


def script_path(setup: addin.Setup) -> Path:
    """The one folder from which Excel for Mac may run a script."""
    return Path.home() / _MAC_SCRIPTS / f"xlwings-{setup.xlwings}.applescript"


def install(setup: addin.Setup) -> Path:
    target = addin_path()
    if sys.platform == "darwin":
        script = script_path(setup)
        original = metadata.distribution("xlwings").locate_file(f"xlwings/{script.name}")
        _put(script, Path(str(original)).read_bytes())
    _put(target, addin.build(setup))
    return target


def uninstall() -> Path | None:
    """The AppleScript stays: other xlwings add-ins share it."""
    target = addin_path()
    if not target.exists():
        return None
    try:
        target.unlink()
    except PermissionError as error:
        raise _locked(target) from error
    return target


def _put(target: Path, content: bytes) -> None:
    # Excel opens every file in its start-up folder, so the draft lies outside.
    draft = target.parent.with_name(f"{target.name}.tmp")
    try:
        if target.exists() and target.read_bytes() == content:
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except PermissionError as error:
        raise _locked(target) from error


def _locked(target: Path) -> InstallError:
    allow = ", allow Terminal to reach other apps' data" if sys.platform == "darwin" else ""
    return InstallError(f"{target} cannot be changed. Close Excel{allow}, and try again.")
