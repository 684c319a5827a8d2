"""A table's rows, each read, refused by its cell, or skipped and listed."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeVar

from xlcutstock.model.errors import Place
from xlcutstock.model.lengths import DecimalMark, Measure, unit_named
from xlcutstock.tables.grid import is_blank
from xlcutstock.tables.read.columns import Columns, Table
from xlcutstock.tables.read.headers import THICKNESS, WIDTH, Role, Subject, name_of, unit_in
from xlcutstock.tables.read.notes import Notes, listed
from xlcutstock.tables.read.values import (
    BadValueError,
    as_count,
    as_length,
    as_money,
    as_name,
    as_text,
    is_numeric,
    mark_of,
)

T = TypeVar("T")

_TOTALS = (
    r"((grand|sub)[ -]?)?totals?|total (geral|general|général)|sous-total|sum|soma|suma"
    r"|(zwischen|gesamt)?summe|gesamt"
)
_TOTAL = re.compile(rf"({_TOTALS})\s*(:.*|(for|of|für|de) .*)?|sub-?total .*", re.IGNORECASE)
_MAYBE_TOTAL = re.compile(rf"\b({_TOTALS})\b", re.IGNORECASE)
_FURNITURE = re.compile(r"[-=_*\s]{3,}|(page|seite|p[aá]gina)\s*:?\s*\d.*", re.IGNORECASE)
_UNLIMITED = ("", "unlimited", "any", "inf", "infinite", "∞", "-")
_NUMERIC = (Role.LENGTH, Role.QUANTITY, Role.MAX_QUANTITY, Role.PRICE)

_NOT_ROWS = "totals, rules, headers and footers"


class Row(NamedTuple):
    """An order or a stock row, its length still in the unit that it was written in."""

    length: Measure
    place: Place
    quantity: int | None = None
    label: str = ""
    material: str = ""
    max_quantity: int | None = None
    price: Fraction | None = None


def read_rows(
    table: Table,
    subject: Subject,
    columns: Columns,
    settings: Collection[tuple[int, int]],
    notes: Notes,
) -> list[Row]:
    """`settings` holds the cells of this sheet that were read as settings."""
    reader = _Reader(table, subject, columns, notes)
    taken = {row for row, column in settings if column in table.span}
    for row in table.body:
        if table.grid.rows[row] and row not in taken:
            reader.read(row)
    reader.report()
    return reader.rows


@dataclass
class _Reader:
    table: Table
    subject: Subject
    columns: Columns
    notes: Notes
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # where each of `rows` is
    skipped: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))  # by reason
    pieces: int = 0
    pieces_at_total: int = 0

    def __post_init__(self) -> None:
        table = self.table
        own = {r: mark_of(table.values(self.columns[r][0])) for r in _NUMERIC if r in self.columns}
        shown = set(own.values()) - {None}
        shared = shown.pop() if len(shown) == 1 else None if shown else table.grid.decimal_mark
        self.marks = {role: mark or shared for role, mark in own.items()}
        self.length_column = self.columns[Role.LENGTH][0]
        self.unit = unit_in(table.heading(self.length_column))
        units = (c for c in table.span if name_of(table.heading(c)) in ("unit", "units", "uom"))
        self.unit_column = next(units, None)

    def read(self, row: int) -> None:
        cells = self.table.grid.rows[row][self.table.span.start : self.table.span.stop]
        if all(map(is_blank, cells)):
            return
        if reason := self._reason_to_skip(row, [c.strip() for c in cells if isinstance(c, str)]):
            self.skipped[reason].append(row)
            return
        faults = len(self.notes.faults)
        quantity = None if self._is_unlimited(row) else self._value(row, Role.QUANTITY, as_count)
        if quantity == 0:
            self.skipped["a quantity of 0"].append(row)
            return
        self._check_width(row)
        length = self._value(row, Role.LENGTH, as_length)
        material = self._material(row)
        max_quantity = self._optional(row, Role.MAX_QUANTITY, as_count)
        price = self._optional(row, Role.PRICE, as_money)
        if length is None or len(self.notes.faults) > faults:
            return
        length = Measure(length.amount, length.unit or self._unit(row))
        place = self.table.grid.place(row, self.length_column)
        label = " ".join(filter(None, map(as_text, self._cells(row, Role.LABEL))))
        self.rows.append(Row(length, place, quantity, label, material, max_quantity, price))
        self.lines.append(row)
        self.pieces += quantity or 0

    def _reason_to_skip(self, row: int, texts: list[str]) -> str | None:
        length, quantity = self._cell(row, Role.LENGTH), self._cell(row, Role.QUANTITY)
        if self._is_total(texts, quantity):
            self.pieces_at_total = self.pieces
            return _NOT_ROWS
        is_words = isinstance(length, str) and not length.startswith("#") and not is_numeric(length)
        if length is not None and not is_words:
            return None
        if self.table.repeats_header(row):
            return _NOT_ROWS
        if not is_numeric(quantity) and any(map(_FURNITURE.fullmatch, texts)):
            return _NOT_ROWS
        if length is None:
            return "no length"
        if self._is_unit_row(row):
            return _NOT_ROWS
        return "no length" if self._is_remark(row, str(length), quantity) else None

    def _is_remark(self, row: int, text: str, quantity: object) -> bool:
        """Words in the Length column that are no slip of the finger, such as `Checked by`."""
        if (
            text.lstrip()[0].isdigit()
            or not isinstance(quantity, str | None)
            or is_numeric(quantity)
        ):
            return False
        apart = self._follows_gap(row) or row - 1 in self.skipped.get("no length", ())[-1:]
        return apart or (quantity is None and self.subject is Subject.ORDERS)

    def _is_total(self, texts: list[str], quantity: object) -> bool:
        """`Total` is one. `Total IPE200` is one if it adds up, as `Total station arm` does not."""
        suspects = [text for text in texts if _MAYBE_TOTAL.search(text)]
        if not suspects or any(map(_TOTAL.fullmatch, suspects)):
            return bool(suspects)
        sums = (self.pieces, self.pieces - self.pieces_at_total)
        return len(self.rows) > 1 and as_text(quantity) in map(str, sums)

    def _is_unit_row(self, row: int) -> bool:
        """A second header row that holds the unit, which is then taken as the column's."""
        unit = unit_named(as_text(self._cell(row, Role.LENGTH)).strip("()[]"))
        if unit is None or self.rows or is_numeric(self._cell(row, Role.QUANTITY)):
            return False
        self.unit = unit
        return True

    def _check_width(self, row: int) -> None:
        """In a CSV file, `1200,5,4` under two headers is a decimal comma that split its cell."""
        grid, header = self.table.grid, self.table.header
        if header is None or not grid.comma_separated or grid.sideways:
            return
        if any(map(is_numeric, grid.rows[row][len(grid.rows[header]) :])):
            self.notes.refuse(
                "This row has more cells than the header, so a comma may have split a value.",
                "Put the value in quotes, or give the last column a header.",
                grid.place(row, len(grid.rows[header])),
            )

    def _follows_gap(self, row: int) -> bool:
        return all(self.table.grid.cell(row - 1, column) is None for column in self.table.span)

    def _is_unlimited(self, row: int) -> bool:
        quantity = self._cell(row, Role.QUANTITY)
        return self.subject is Subject.STOCK and as_text(quantity).lower() in _UNLIMITED

    def _unit(self, row: int) -> str | None:
        if self.unit or self.unit_column is None:
            return self.unit
        return unit_named(as_text(self.table.grid.cell(row, self.unit_column)))

    def _material(self, row: int) -> str:
        parts = []
        for column in self.columns.get(Role.MATERIAL, ()):
            try:
                parts.append(as_name(self.table.grid.cell(row, column), "Material"))
            except BadValueError as bad:
                self.notes.refuse(bad.cause, bad.cure, self.table.grid.place(row, column))
        return " ".join(filter(None, parts))

    def _cells(self, row: int, role: Role) -> list[object]:
        return [self.table.grid.cell(row, column) for column in self.columns.get(role, ())]

    def _cell(self, row: int, role: Role) -> object:
        return self.table.grid.cell(row, self.columns[role][0]) if role in self.columns else None

    def _value(
        self, row: int, role: Role, read: Callable[[object, str, DecimalMark | None], T]
    ) -> T | None:
        try:
            return read(self._cell(row, role), role.caption, self.marks[role])
        except BadValueError as bad:
            self.notes.refuse(
                bad.cause, bad.cure, self.table.grid.place(row, self.columns[role][0])
            )
            return None

    def _optional(
        self, row: int, role: Role, read: Callable[[object, str, DecimalMark | None], T]
    ) -> T | None:
        return None if self._cell(row, role) is None else self._value(row, role, read)

    def report(self) -> None:
        grid, notes = self.table.grid, self.notes
        above = range(self.table.body.start if self.table.header is None else 0)
        if titles := [row for row in above if not all(map(is_blank, grid.rows[row]))]:
            self.skipped["no numbers"] = titles
        for reason, rows in self.skipped.items():
            if reason == _NOT_ROWS:
                notes.reading.append(("Skipped", f"{self._named(rows)}: {reason}"))
            else:
                notes.warnings.append(f"Skipped for {reason}: {self._named(rows)}.")
        hidden = [row for row in self.lines if grid.top + row in grid.hidden_rows]
        if hidden and not grid.sideways:
            notes.warnings.append(f"Hidden or filtered, but counted: {self._named(hidden)}.")
        if self.subject is Subject.ORDERS:
            self._warn_of_sections()
            self._warn_of_unnamed_total()

    def _warn_of_unnamed_total(self) -> None:
        if len(self.rows) < 3 or 2 * (self.rows[-1].quantity or 0) != self.pieces:
            return
        *above, last = self.rows
        lengths = sum(row.length.amount for row in above)
        overall = sum(row.length.amount * (row.quantity or 0) for row in above)
        if last.length.amount in (lengths, overall):
            self.notes.warnings.append(
                f"{last.place} was read as an order, but is the sum of those above it. "
                "If it is their total, label it Total."
            )

    def _warn_of_sections(self) -> None:
        """Boards of two widths cannot share a bar, but only the user knows if these are such."""
        used = {column for columns in self.columns.values() for column in columns}
        for column in self.table.span:
            heading = self.table.heading(column)
            if column in used or name_of(heading) not in WIDTH | THICKNESS:
                continue
            sizes = {
                (row.material, as_text(self.table.grid.cell(line, column)))
                for row, line in zip(self.rows, self.lines, strict=True)
            }
            if len(sizes) > len({material for material, _ in sizes}):
                self.notes.warnings.append(
                    f"Pieces that differ in {heading} are cut from the same stock. To keep them "
                    f"apart, set {self.notes.spelt('columns')} to material={heading}."
                )

    def _named(self, rows: list[int]) -> str:
        """`Orders rows 4 and 7`."""
        grid = self.table.grid
        noun = ("column" if grid.sideways else "row") + ("s" if len(rows) > 1 else "")
        return f"{grid.name} {noun} {listed([grid.row_name(row) for row in rows])}".lstrip()
