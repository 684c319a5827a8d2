"""A row's cells by their roles, each parsed or else refused by its place."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from xlcutstock.model.account import Role
from xlcutstock.model.errors import Place
from xlcutstock.model.lengths import DecimalMark
from xlcutstock.reading.columns.layout import Layout
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.rows.decimals import marks_of
from xlcutstock.reading.values import BadValueError

T = TypeVar("T")
Parser = Callable[[object, str, DecimalMark | None], T]


class Cells:
    def __init__(self, layout: Layout, decimal: DecimalMark | None, notes: Notes) -> None:
        self.layout, self.table, self.notes = layout, layout.table, notes
        self.columns = {role: each for role, each in layout.columns.items() if each}
        self.marks = marks_of(self.table, self.columns, decimal)
        self.unread: list[tuple[Place, BadValueError]] = []  # bad, and not worth a refusal

    def cell(self, row: int, columns: Iterable[int]) -> object:
        """The first that is filled."""
        for column in columns:
            if (value := self.table.grid.cell(row, column)) is not None:
                return value
        return None

    def value(self, row: int, column: int, role: Role, parse: Parser[T]) -> T | None:
        try:
            return parse(self.table.grid.cell(row, column), role.caption, self.marks.get(role))
        except BadValueError as bad:
            self.refuse(bad, row, column)
            return None

    def optional(self, row: int, role: Role, parse: Parser[T]) -> T | None:
        is_given = self.cell(row, self.columns.get(role, ())) is not None
        return self.value(row, self.columns[role][0], role, parse) if is_given else None

    def place(self, row: int, role: Role) -> Place:
        return self.table.grid.place(row, self.columns[role][0])

    def refuse(self, bad: BadValueError, row: int, column: int) -> None:
        self.notes.refuse(bad.cause, bad.cure_for(self.notes), self.table.grid.place(row, column))
