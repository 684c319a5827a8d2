"""A printer and a scanner: poppler puts a PDF into black and white dots, and zbar reads them."""

import subprocess
import tempfile
from pathlib import Path

from tests.office import require


def printed(pdf: Path, dpi: int, folder: Path) -> list[Path]:
    command = [require("pdftoppm"), "-r", str(dpi), "-mono", "-png", pdf, folder / "page"]
    subprocess.run(command, check=True)
    return sorted(folder.glob("page-*.png"))


def decoded(images: list[Path]) -> list[str]:
    """Image by image."""
    command = [require("zbarimg"), "--quiet", "--raw", "--nodbus", *images]
    return subprocess.run(command, capture_output=True, text=True).stdout.split()


def scanned(pdf: Path, dpi: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        return decoded(printed(pdf, dpi, Path(folder)))
