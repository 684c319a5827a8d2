"""One row's cells as an order or as stock, each fault refused by its cell."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from xlcutstock.model.account import ANGLES, Role
from xlcutstock.model.errors import Place
from xlcutstock.model.lengths import DecimalMark, Measure
from xlcutstock.reading import feet
from xlcutstock.reading.columns.facts import DASHES
from xlcutstock.reading.columns.layout import Layout
from xlcutstock.reading.columns.twins import are_feet_and_inches
from xlcutstock.reading.headers import unit_alone
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.rows.cells import Cells
from xlcutstock.reading.rows.ends import Ends, ends_in
from xlcutstock.reading.rows.measures import price_in, weight_in
from xlcutstock.reading.sections import length_in
from xlcutstock.reading.values import (
    BadValueError,
    as_count,
    as_length,
    as_name,
    as_text,
    is_numeric,
    plain_count,
    roughly,
)
from xlcutstock.reading.vocabulary import said
from xlcutstock.reading.weights import Price, Weighed

_DITTO_MARKS = frozenset(('"', "''", "”", "〃", '-"-'))
_ENDLESS = frozenset(("", "∞", "-"))


class Row(NamedTuple):
    """An order or a stock row, its length still in the unit that it was written in."""

    length: Measure
    place: Place
    quantity: int | None = None
    label: str = ""
    material: str = ""
    max_quantity: int | None = None
    price: Price | None = None
    cut_from: "Row | None" = None  # the stock that an order's own row names
    ends: Ends | None = None
    weight: Weighed | None = None  # of an order that has no quantity, or of one bar
    per_length: Weighed | None = None


class RowReader(Cells):
    def __init__(self, layout: Layout, decimal: DecimalMark | None, notes: Notes) -> None:
        super().__init__(layout, decimal, notes)
        self.lengths = layout.lengths
        self.length_mark = self.marks[
            Role.LENGTH if Role.LENGTH in self.columns else Role.TOTAL_LENGTH
        ]
        self.unit = self.table.unit_of(self.lengths[0])
        self.names: dict[int, str] = {}  # by column, the last material, for a ditto mark
        self.dittos = _DITTO_MARKS | said("ditto")
        # Every row asks for these, and a role is slow to look up.
        self.counts, self.labels, self.materials, self.units, self.sets = (
            self.columns.get(role, ())
            for role in (Role.QUANTITY, Role.LABEL, Role.MATERIAL, Role.UNIT, Role.SETS)
        )
        self.weights = self.columns.get(Role.WEIGHT, ()) if layout.is_of_orders else ()
        self.amounts = (*self.counts, *self.weights)
        self.is_in_feet = are_feet_and_inches(layout.used(Role.LENGTH))
        self.is_total = Role.LENGTH not in self.columns
        self.rarer = self._rarer_fields().items()

    def length_cell(self, row: int) -> object:
        cell = self.cell(row, self.lengths)
        return length_in(cell) if self.layout.is_length_within else cell

    def quantities(self, row: int) -> list[tuple[int | None, str]]:
        """Each with the material that heads it, where there is a column for each."""
        columns = self.counts
        if len(columns) > 1:
            filled = (
                c for c in columns if as_text(self.table.grid.cell(row, c)) not in {"", *DASHES}
            )
            return [
                (self._count(row, c), self.table.title(c) or self.table.letter(c)) for c in filled
            ]
        if self.weights and self.cell(row, columns) is None:
            return [(self._strips(row), "")]
        if self.layout.is_of_orders:
            return [(self._count(row, columns[0]) if columns else self._sets(row), "")]
        text = as_text(self.cell(row, columns)).lower()
        is_endless = text in _ENDLESS or text in said("unlimited")
        return [(None if is_endless else self._count(row, columns[0]), "")]

    def read(self, row: int, cell: object, quantity: int | None, section: str) -> Row | None:
        """`cell` is the length's."""
        length, material = self._length(row, cell, quantity), self._material(row)
        more = {name: read(row) for name, read in self.rarer} if self.rarer else {}
        if length is None:
            return None
        place = self.table.grid.place(row, self.lengths[0])
        label = " ".join(filter(None, [as_text(self.table.cell(row, c)) for c in self.labels]))
        material = f"{section} {material}".strip() if section else material
        return Row(length, place, quantity, label, material, **more)

    def unit_of(self, row: int) -> str | None:
        return self.unit or (unit_alone(self.cell(row, self.units)) if self.units else None)

    def is_filler(self, row: int) -> bool:
        """Of a row with no pieces: whether it is for its own quantity of 0, and has a maximum."""
        most = roughly(self.cell(row, self.columns.get(Role.MAX_QUANTITY, ())))
        return bool(most) and len(self.counts) <= 1 and self._sets(row) != 0

    def _rarer_fields(self) -> dict[str, Callable[[int], Any]]:
        """How to read each of a `Row`'s other fields that this table has a column for."""
        readers: dict[str, tuple[Sequence[Role], Callable[[int], Any]]] = {
            "max_quantity": ([Role.MAX_QUANTITY], self._max_quantity),
            "price": ([Role.PRICE, Role.PRICE_BY_MEASURE], partial(price_in, self)),
            "cut_from": ([Role.STOCK], self._bar),
            "ends": (ANGLES, partial(ends_in, self)),
            "weight": ([Role.WEIGHT], self._weight),
            "per_length": ([Role.WEIGHT_PER_LENGTH], self._per_length),
        }
        return {
            name: read for name, (roles, read) in readers.items() if self.columns.keys() & roles
        }

    def _max_quantity(self, row: int) -> int | None:
        return self.optional(row, Role.MAX_QUANTITY, as_count)

    def _per_length(self, row: int) -> Weighed | None:
        return weight_in(self, row, Role.WEIGHT_PER_LENGTH)

    def _strips(self, row: int) -> int | None:
        """0 if nothing is ordered. Otherwise they are counted once the coil's weight is known."""
        faults, most = len(self.notes.faults), self.columns.get(Role.MAX_QUANTITY, ())
        if self.cell(row, (*self.weights, *most)) is None:
            role = Role.QUANTITY if self.counts else Role.WEIGHT
            return self.value(row, self.amounts[0], role, as_count)
        return None if self._weight(row) or len(self.notes.faults) > faults else 0

    def _weight(self, row: int) -> Weighed | None:
        if not self.weights:
            return weight_in(self, row, Role.WEIGHT)
        if self.cell(row, self.counts) is not None:
            return None
        found = weight_in(self, row, Role.WEIGHT)
        if found is None or not (sets := self._sets(row)):
            return None
        return found._replace(weight=found.weight._replace(amount=found.weight.amount * sets))

    def _count(self, row: int, column: int) -> int | None:
        count = plain_count(self.table.grid.cell(row, column))
        if count is None:
            count = self.value(row, column, Role.QUANTITY, as_count)
        return count and count * self._sets(row)

    def _sets(self, row: int) -> int:
        if not self.sets:
            return 1
        return self.value(row, self.sets[0], Role.SETS, as_count) or 0

    def _length(self, row: int, cell: object, quantity: int | None) -> Measure | None:
        try:
            if len(self.lengths) == 1:
                length = as_length(cell, "Length", self.length_mark)
            elif self.is_in_feet:
                return feet.joined(self._parts(row), self.table.heading(self.lengths[-1]))
            else:
                length = feet.summed(self._parts(row), self.length_mark)
        except BadValueError as bad:
            self.refuse(bad, row, self._odd_part(row))
            return None
        amount = length.amount / (quantity or 1) if self.is_total else length.amount
        return Measure(amount, length.unit or self.unit_of(row))

    def _parts(self, row: int) -> list[object]:
        """Of a length that has several columns."""
        return [self.table.grid.cell(row, column) for column in self.lengths]

    def _odd_part(self, row: int) -> int:
        """The column to blame for a bad length."""
        parts = zip(self.lengths, self._parts(row), strict=True)
        return next((c for c, part in parts if not is_numeric(part or 0)), self.lengths[0])

    def _bar(self, row: int) -> Row | None:
        if not (bar := self.optional(row, Role.STOCK, as_length)):
            return None
        (column,) = self.columns[Role.STOCK]
        unit = bar.unit or self.table.unit_of(column) or self.unit_of(row)
        return Row(Measure(bar.amount, unit), self.table.grid.place(row, column))

    def _material(self, row: int) -> str:
        names = []
        for column in self.materials:
            cell = self.layout.cell(row, column)
            if column in self.layout.tallies:
                cell = self.table.heading(column) if as_text(cell).strip("0.,-") else None
            try:
                name = as_name(cell, "Material")
            except BadValueError as bad:
                self.refuse(bad, row, column)
                return ""
            is_ditto = name.lower() in self.dittos if name else column in self.layout.carried
            if not is_ditto or column not in self.names:
                self.names[column] = name
            names.append(self.names[column])
        return " ".join(filter(None, names))
