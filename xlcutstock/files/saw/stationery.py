"""What labels are printed on: a sheet of them, or a roll with one to a page. In millimetres."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from xlcutstock.model.errors import Fault, InputError
from xlcutstock.model.job import Job
from xlcutstock.model.lengths import parse_length
from xlcutstock.model.units import MILLIMETRES

Pair = tuple[float, float]  # across, and down

_A4, _LETTER = (210.0, 297.0), (215.9, 279.4)
_SMALLEST, _LARGEST = (20, 40), 300  # of a roll's label: its shorter and longer side, and either


class Stationery(NamedTuple):
    page: Pair
    label: Pair
    columns: int = 1
    rows: int = 1
    gap: float = 0  # between columns; rows touch

    def corners(self) -> Iterator[Pair]:
        """Each label's bottom left, from the page's, in reading order. They are centred on it."""
        (page_width, page_height), (width, height) = self.page, self.label
        left = (page_width + self.gap - self.columns * (width + self.gap)) / 2
        top = (page_height + self.rows * height) / 2
        for row in range(1, self.rows + 1):
            for column in range(self.columns):
                yield left + column * (width + self.gap), top - row * height


# By Avery's numbers, which other makers quote.
SHEETS = {
    "L7159": Stationery(_A4, (64.0, 33.86), 3, 8, 2.54),
    "L7160": Stationery(_A4, (63.5, 38.1), 3, 7, 2.54),
    "L7163": Stationery(_A4, (99.06, 38.1), 2, 7, 2.54),
    "L7165": Stationery(_A4, (99.06, 67.73), 2, 4, 2.54),
    "5160": Stationery(_LETTER, (66.675, 25.4), 3, 10, 3.175),
    "5161": Stationery(_LETTER, (101.6, 25.4), 2, 10, 4.76),
    "5162": Stationery(_LETTER, (101.6, 33.87), 2, 7, 4.76),
    "5163": Stationery(_LETTER, (101.6, 50.8), 2, 5, 4.76),
}
_BY_PAPER = {"A4": SHEETS["L7160"], "LETTER": SHEETS["5160"]}


def stationery_for(job: Job) -> Stationery:
    settings = job.settings
    given = settings.label_size or ("Letter" if settings.unit in ("in", "ft") else "A4")
    name = given.upper().replace("AVERY", "").strip()
    if sheet := (SHEETS | _BY_PAPER).get(name):
        return sheet
    if (size := _size_in(given)) is None:
        sheets = ", ".join(SHEETS)
        cause = f"label_size is {given!r}, which is neither a known sheet nor a size with its unit."
        cure = f"Give one of {sheets}; or a roll's width and height, such as 62x29mm or 4x2in."
    elif min(size) < _SMALLEST[0] or not _SMALLEST[1] <= max(size) <= _LARGEST:
        cause = f"label_size is {size[0]:g} by {size[1]:g} mm."
        cure = f"Give a size from {_SMALLEST[1]}x{_SMALLEST[0]}mm up to {_LARGEST} mm a side."
    else:
        return Stationery(size, size)
    raise InputError([Fault(cause, cure, job.place_of("label_size"))])


def _size_in(text: str) -> Pair | None:
    """`62x29mm`, `2 1/4" × 1 1/4"`."""
    try:
        width, height = (parse_length(side.strip(), ".") for side in re.split("[xX×*]", text))
    except ValueError:
        return None
    if height.unit is None:
        return None
    across, down = MILLIMETRES[width.unit or height.unit], MILLIMETRES[height.unit]
    return float(width.amount * across), float(height.amount * down)
