"""The mark that tells result sheets from the user's own, and the names that they may take.

The mark is a line of text in A2, so it survives any program that saves the workbook, and needs
nothing but cell values to be read.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count, islice

from xlcutstock.tables.sheet import Cell, Sheet

FORMAT = 1
MARK = f"Made by xlcutstock (sheet format {FORMAT}). A rerun replaces this sheet."
MARK_ROWS = 5  # how far down, and how far across, to look: a user may have put a logo above it
OFFCUTS = "Cut Offcuts"

_ANY_FORMAT = re.compile(r"Made by xlcutstock \(sheet format \d+\)")

Rows = Iterable[Sequence[object]]


def is_ours(first_rows: Rows) -> bool:
    """Whether a sheet that starts with these rows is a result sheet, of any release."""
    return any(
        isinstance(value, str) and _ANY_FORMAT.match(value)
        for row in islice(first_rows, MARK_ROWS)
        for value in row[:MARK_ROWS]
    )


def placed(
    sheets: Sequence[Sheet], names: Sequence[str], first_rows: Callable[[str], Rows]
) -> list[Sheet]:
    """`sheets` as they go into a workbook that has the sheets `names`.

    A sheet that comes back under one of `names` replaces that sheet; any other is new. A result
    that the user has renamed or copied, as `Monday` or `Cut Plan (2)`, is theirs to keep.
    """

    def earlier(title: str) -> str | None:
        numbered = re.compile(rf"{re.escape(title)}( \d+)?", re.IGNORECASE)
        return next((n for n in names if numbered.fullmatch(n) and is_ours(first_rows(n))), None)

    if earlier(OFFCUTS) and all(sheet.name != OFFCUTS for sheet in sheets):
        sheets = [*sheets, _no_offcuts()] if any(is_ours(s.rows) for s in sheets) else sheets
    return [replace(s, name=earlier(s.name) or _free_name(s.name, names)) for s in sheets]


def _free_name(title: str, names: Sequence[str]) -> str:
    taken = {name.casefold() for name in names}
    candidates = (title if number == 1 else f"{title} {number}" for number in count(1))
    return next(name for name in candidates if name.casefold() not in taken)


def _no_offcuts() -> Sheet:
    """An earlier plan's offcuts would mislead, and deleting their sheet would break formulas."""
    sheet = Sheet(OFFCUTS, [560])
    for line in (OFFCUTS, MARK, None, "This plan lists no offcuts: min_offcut is not set."):
        sheet.add(Cell(line))
    return sheet
