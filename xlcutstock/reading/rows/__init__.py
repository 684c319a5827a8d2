"""The third step: a table's rows, each read, refused by its cell, or skipped and listed."""

import re
from collections.abc import Collection, Sequence
from sys import intern
from typing import NamedTuple

from xlcutstock.cells.grid import is_blank
from xlcutstock.model.account import Role
from xlcutstock.model.lengths import DecimalMark
from xlcutstock.reading.columns.layout import Layout
from xlcutstock.reading.headers import Subject, Term, unit_alone
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.rows import doubts
from xlcutstock.reading.rows.row import Row, RowReader
from xlcutstock.reading.rows.skips import Reason, Skips
from xlcutstock.reading.values import BadValueError, as_length, as_text, is_numeric, roughly

_TWO_SIDES = re.compile(r"[\d.,]+ ?[x×*] ?[\d.,]+( ?[x×*] ?[\d.,]+)?( ?\w+)?", re.IGNORECASE)


class Read(NamedTuple):
    rows: list[Row]
    materials: dict[int, str]  # by the grid's row, in lower case
    mark: DecimalMark | None  # of the lengths


def read_rows(
    layout: Layout, settings: Collection[tuple[int, int]], decimal: DecimalMark | None, notes: Notes
) -> Read:
    """`settings` holds the cells of this sheet that were read as settings."""
    table, reader = layout.table, _Reader(layout, decimal, notes)
    taken = {row for row, column in settings if column in table.span}
    taken |= {heading.row for heading in table.headings if not heading.is_below}
    for row in table.body:
        if table.grid.rows[row] and row not in taken:
            reader.read(row)
    return reader.finish(taken)


def _is_a_figure(cell: object) -> bool:
    """Or a group's count, as in `W12X26: 3`."""
    return is_blank(cell) or is_numeric(cell) or bool(re.search(r": \d+$", str(cell)))


class _Reader:
    def __init__(self, layout: Layout, decimal: DecimalMark | None, notes: Notes) -> None:
        self.layout, self.table, self.notes = layout, layout.table, notes
        self.cells = RowReader(layout, decimal, notes)
        self.skips = Skips(self.table, Subject.ORDERS if layout.is_of_orders else Subject.STOCK)
        self.rows: list[Row] = []
        self.materials: dict[int, str] = {}
        self.named_rows = 0
        self.is_counted = bool(layout.columns.get(Role.QUANTITY))
        self.is_a_size = layout.length.meaning.any(Term.SIZE)
        units = (text for facts in layout.used(Role.UNIT) for text in facts.distinct)
        self.has_other_units = not all(map(unit_alone, units))

    def read(self, row: int) -> None:
        cells = self.table.grid.rows[row][self.table.span.start : self.table.span.stop]
        if all(map(is_blank, cells)):
            return
        texts = [cell for cell in cells if isinstance(cell, str)]
        length, quantity = self.cells.length_cell(row), self.cells.cell(row, self.cells.amounts)
        if self.skips.skipped(row, texts, length, quantity):
            return
        if quantity is None and self.is_counted and self._is_total_length(length, cells):
            self.skips.skip_total(row, Reason.UNNAMED_TOTAL)
        elif reason := self._why_no_piece(row, length, quantity):
            self.skips.skip(row, reason)
        else:
            self._add(row, length)

    def finish(self, taken: set[int]) -> Read:
        grid = self.table.grid
        for row in range(self.table.body.start if self.table.header is None else 0):
            if row not in taken and not all(map(is_blank, grid.rows[row])):
                self.skips.skip(row, Reason.NO_NUMBERS)
        doubts.tell_skipped(self.skips, self.notes)
        doubts.tell_assemblies(self.layout, self.skips, list(self.materials), self.notes)
        doubts.tell_numeric_header(self.layout, self.notes)
        doubts.tell_unread(self.cells, self.notes)
        doubts.tell_hidden(grid, list(self.materials), self.notes)
        if not self.layout.is_of_orders:
            bars = zip(self.materials, self.rows, strict=True)
            unlimited = {row: bar.label for row, bar in bars if bar.quantity is None}
            doubts.tell_endless_offcuts(grid, unlimited, self.notes)
            doubts.tell_prices(self.layout, self.notes)
            doubts.tell_unknown_stock(self.layout, self.notes)
        return Read(self.rows, self.materials, self.cells.length_mark)

    def _add(self, row: int, length: object) -> None:
        faults = len(self.notes.faults)
        quantities = [each for each in self.cells.quantities(row) if each[0] != 0]
        if not quantities and self.cells.is_filler(row):
            quantities = [(0, "")]
        if not quantities:
            self.skips.skip(row, Reason.ZERO)
            return
        self._check_width(row)
        for quantity, section in quantities:
            found = self.cells.read(row, length, quantity, section)
            if (
                found is None
                or len(self.notes.faults) > faults
                or (not section and self._is_total(row, found))
            ):
                return
            self.rows.append(found)
            self.materials[row] = "" if section else intern(found.material.casefold())
            self.named_rows += bool(found.label or found.material)
            if found.quantity != 0:
                self.skips.count(found.length.amount, found.quantity or 0)

    def _why_no_piece(self, row: int, length: object, quantity: object) -> Reason | None:
        if self.has_other_units and not self.cells.unit_of(row):
            return Reason.NOT_A_LENGTH
        if self.is_a_size and isinstance(length, str) and _TWO_SIDES.fullmatch(length.strip()):
            return Reason.TWO_SIDES
        if quantity is None and self.layout.is_of_orders:
            if not self.is_counted:
                return Reason.NO_LENGTH if roughly(length) == 0 else None
            return Reason.LONE_NUMBER if self._stands_apart(row) else None
        return None

    def _stands_apart(self, row: int) -> bool:
        """As a sum does far below the list, or the stock and the kerf above one with no header."""
        table, filled = self.table, self.table.filled
        if len(filled(row)) > 1:
            return False
        if self.rows:
            return not any(map(filled, (row - 2, row - 1, row + 1)))
        above = range(table.body.start, next((r for r in table.body if len(filled(r)) > 1), 0))
        bar = self.layout.bar_for(self.layout.length)
        return (
            table.header is None
            and bar is not None
            and any(roughly(cell) == bar for r in above for cell in filled(r))
        )

    def _is_total(self, row: int, found: Row) -> bool:
        """A row that sums those above it, but does not say so. 1000, 500 and 1500 may be chance."""
        if not (self.layout.is_of_orders and self.table.grid.addressed and found.quantity):
            return False
        quantity = found.quantity if self.is_counted else None
        if (summed := self.skips.summed(found.length.amount, quantity)) is None:
            return False
        is_named = bool(found.label or found.material)
        is_apart = summed.rows > 1 and self.skips.follows_gap(row)
        if not is_named and (self.named_rows == len(self.rows) or is_apart):
            self.skips.skip_total(row, Reason.UNNAMED_TOTAL)
            return True
        if summed.rows == 1:
            return False
        if is_named or summed.rows == 2 or not self.is_counted:
            self.notes.warnings.append(
                f"{found.place} was read as an order, but is the sum of those above it. "
                "If it is their total, label it Total."
            )
            return False
        self.notes.refuse(
            "This row is the sum of those above it, in both length and quantity.",
            "If it is their total, delete it or label it Total. If it is an order, move it up.",
            found.place,
        )
        return True

    def _is_total_length(self, cell: object, cells: Sequence[object]) -> bool:
        """As a printed report has it: nothing but numbers, and no quantity."""
        if not self.layout.is_of_orders or not all(map(_is_a_figure, cells)):
            return False
        try:
            length = as_length(cell, "", self.cells.length_mark)
        except BadValueError:
            return False
        return self.skips.summed(length.amount, None) is not None

    def _check_width(self, row: int) -> None:
        """In a CSV file, `1200,5,4` under two headers is a decimal comma that split its cell."""
        grid, header = self.table.grid, self.table.header
        if header is None or not grid.comma_separated or grid.sideways:
            return
        width = len(grid.rows[header])
        if len(grid.rows[row]) <= width:
            return
        extra = [cell for cell in grid.rows[row][width:] if not is_blank(cell)]
        last = max(self.layout.lengths + self.layout.columns.get(Role.QUANTITY, ()))
        split = as_text(grid.cell(row, self.layout.lengths[0] + 1)).isdecimal()
        if any(map(is_numeric, extra)) or (
            extra and split and is_numeric(grid.cell(row, last + 1))
        ):
            self.notes.refuse(
                "This row has more cells than the header, so a comma may have split a value.",
                "Put the value in quotes, or give the last column a header.",
                grid.place(row, width),
            )
