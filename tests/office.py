"""LibreOffice, as a real spreadsheet program to open our files with."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest


def require(*programs: str) -> str:
    """The first of `programs` that is installed. With none, skip; in CI, fail."""
    for program in programs:
        if path := shutil.which(program):
            return path
    reason = f"{programs[0]} is not installed"
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def soffice(profile: Path) -> list[str]:
    """The start of a command line. A profile of its own keeps it off any running LibreOffice."""
    mac = "/Applications/LibreOffice.app/Contents/MacOS/soffice"
    program = require("soffice", "libreoffice", mac)
    return [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--norestore"]


def convert(files: list[Path], suffix: str, folder: Path) -> list[Path]:
    """Open each file and save it in `folder` as `suffix`, such as "pdf" or "xlsx"."""
    command = [*soffice(folder / "profile"), "--convert-to", suffix, "--outdir", folder, *files]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True)
    saved = [folder / f"{file.stem}.{suffix}" for file in files]
    assert all(path.exists() for path in saved), done.stdout + done.stderr
    return saved


def pdf_pages(pdf: Path) -> list[str]:
    """The text of each page, laid out as printed."""
    command = [require("pdftotext"), "-layout", "-enc", "UTF-8", pdf, "-"]
    text = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    return text.split("\f")[:-1]
