"""A table, and which of its columns is what: by `columns`, by the headers, or by the values."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, islice

from xlcutstock.model.errors import Place
from xlcutstock.tables.grid import Grid
from xlcutstock.tables.read.headers import (
    DESCRIPTION,
    PROFILE,
    Role,
    Subject,
    header_of,
    name_of,
)
from xlcutstock.tables.read.notes import Notes, listed
from xlcutstock.tables.read.values import BadValueError, as_text, is_numeric

Chosen = Mapping[Role, tuple[str, ...]]  # the `columns` setting: headers or column letters
Columns = dict[Role, tuple[int, ...]]  # several columns are joined, as profile and grade are

ROLES = {
    Subject.ORDERS: (Role.LENGTH, Role.QUANTITY, Role.LABEL, Role.MATERIAL, Role.MAX_QUANTITY),
    Subject.STOCK: (Role.LENGTH, Role.QUANTITY, Role.PRICE, Role.MATERIAL, Role.LABEL),
}
_SAMPLE = 200  # rows enough to tell what a column holds
_PROFILE = re.compile(
    r"\b(tube|tubo|pipe|rohr|angle|channel|beam|flat|round|square|bar|rod|plate)\b.*\d"
    r"|^(rhs|shs|chs|hss|ipe|ipn|he[abm]|up[en]|u[bc]|pfc|[wlc]) ?\d+\b(.*[x×*]|(?<=\d{3}))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Table:
    grid: Grid
    header: int | None  # its row
    body: range
    span: range  # its columns
    subject: Subject | None = None  # None if nothing says

    def heading(self, column: int) -> object:
        return None if self.header is None else self.grid.cell(self.header, column)

    def values(self, column: int) -> Iterator[object]:
        cells = (self.grid.cell(row, column) for row in self.body)
        return (value for value in cells if value is not None)

    def sample(self, column: int) -> list[object]:
        return list(islice(self.values(column), _SAMPLE))

    def has(self, role: Role) -> bool:
        headers = (header_of(self.heading(column)) for column in self.span)
        return any(header and header.role is role for header in headers)

    def repeats_header(self, row: int) -> bool:
        """As a printed list does on each page."""
        cells = ((self.heading(column), self.grid.cell(row, column)) for column in self.span)
        return self.header is not None and all(heading == cell for heading, cell in cells)

    def name_column(self, column: int) -> str:
        """`C (Qty)`."""
        heading, name = as_text(self.heading(column)), self.grid.column_name(column)
        if not self.grid.addressed:
            return heading or f"column {column + 1}"
        return f"{name} ({heading})" if heading else name

    @property
    def place(self) -> Place:
        row = self.body.start if self.header is None else self.header
        return self.grid.place(row, self.span.start)

    @property
    def is_empty(self) -> bool:
        return all(next(self.values(column), None) is None for column in self.span)


def parse_chosen(text: str) -> Chosen:
    """`material=Profile+Grade; length=C; label=none`."""
    chosen = {}
    for piece in filter(str.strip, re.split(r";|,(?=[^=,;]*=)", text)):
        name, _, columns = piece.partition("=")
        role = role_named(name)
        if role is None or not columns.strip():
            raise BadValueError(
                f"columns cannot use {piece.strip()!r}.",
                f"Write length=C or material=Description, for {listed(ROLES[Subject.ORDERS])}.",
            )
        names = tuple(column.strip() for column in columns.split("+"))
        chosen[role] = () if name_of(columns) == "none" else names
    return chosen


def role_named(name: str) -> Role | None:
    header = header_of(name)
    return header.role if header and header.role in ROLES[Subject.ORDERS] else None


def column_named(table: Table, name: str) -> int | None:
    """By its header, or failing that by its letter."""
    for column in table.span:
        if as_text(table.heading(column)).casefold() == name.casefold():
            return column
    alike = (c for c in table.span if name_of(name) and name_of(table.heading(c)) == name_of(name))
    lettered = (c for c in table.span if table.grid.column_name(c) == name.upper())
    return next(chain(alike, lettered), None)


def columns_of(table: Table, subject: Subject, chosen: Chosen, notes: Notes) -> Columns | None:
    """None if the table cannot be read; `notes` then says why."""
    faults = len(notes.faults)
    columns = _as_chosen(table, chosen, notes)
    taken = {column for named in columns.values() for column in named}
    free = [column for column in table.span if column not in taken]
    roles = [role for role in ROLES[subject] if role not in columns]
    if table.header is None:
        columns |= {} if Role.LENGTH in chosen else _by_position(table, free, roles)
    else:
        columns |= _by_header(table, free, roles, notes)

    needed = (Role.LENGTH, Role.QUANTITY) if subject is Subject.ORDERS else (Role.LENGTH,)
    for role in needed:
        if len(columns.get(role, ())) != 1 and len(notes.faults) == faults:
            notes.refuse(
                f"The {subject} table has no {role.caption} column.",
                f"Head one {role.caption}, or set {notes.spelt('columns')} to, say, {role}=B.",
                table.place,
            )
    return None if len(notes.faults) > faults else {r: c for r, c in columns.items() if c}


def holds_numbers(table: Table, column: int) -> bool:
    sample = table.sample(column)
    return bool(sample) and 2 * sum(map(is_numeric, sample)) >= len(sample)


def _as_chosen(table: Table, chosen: Chosen, notes: Notes) -> Columns:
    columns = {}
    for role, names in chosen.items():
        found = {name: column_named(table, name) for name in names}
        columns[role] = tuple(column for column in found.values() if column is not None)
        for name in (name for name, column in found.items() if column is None):
            notes.refuse(
                f"{notes.spelt('columns')} names {name!r}, which is no column of the orders.",
                f"They are {listed([table.name_column(column) for column in table.span])}.",
                table.place,
            )
    return columns


def _by_position(table: Table, free: list[int], roles: list[Role]) -> Columns:
    """In the order of `ROLES`, except that text before the numbers is the label."""
    filled = [column for column in free if table.sample(column)]
    numbers = [column for column in filled if holds_numbers(table, column)]
    leading = [column for column in filled if len(numbers) >= 2 and column < numbers[0]]
    columns: Columns = {}
    if leading and Role.LABEL in roles:
        columns[Role.LABEL] = tuple(leading)
        roles = [role for role in roles if role is not Role.LABEL]
    rest = [column for column in free if filled and column >= filled[len(leading)]]
    if Role.MAX_QUANTITY in roles and len(numbers) >= 2 and numbers[0] == rest[0]:
        rest = [column for column in rest if column in filled or column > numbers[1]]  # spacers
    return columns | {role: (column,) for role, column in zip(roles, rest, strict=False)}


def _by_header(table: Table, free: list[int], roles: list[Role], notes: Notes) -> Columns:
    headers = {column: h for column in free if (h := header_of(table.heading(column)))}
    profiles = _described_profiles(table, free) if Role.MATERIAL in roles else []
    columns: Columns = {}
    for role in roles:
        ranks = {c: h.rank for c, h in headers.items() if h.role is role and c not in profiles}
        ranks = {c: rank for c, rank in ranks.items() if table.sample(c)} or ranks
        best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
        if role is Role.MATERIAL:
            columns[role] = (*profiles, *sorted(ranks, key=ranks.__getitem__))
        elif len(best) > 1 and role is not Role.LABEL:
            notes.refuse(
                f"{listed([table.name_column(c) for c in best])} could each be the {role.caption}.",
                f"Rename one, or set {notes.spelt('columns')} to "
                f"{role}={table.grid.column_name(best[0])}.",
                table.place,
            )
        else:
            columns[role] = tuple(best[:1])
    return columns


def _described_profiles(table: Table, free: list[int]) -> list[int]:
    """A weldment list has no Profile column: its Description is `TUBE 40 X 40 X 3`."""
    names = {column: name_of(table.heading(column)) for column in free}
    if PROFILE & set(names.values()):
        return []
    samples = {c: table.sample(c) for c, name in names.items() if name in DESCRIPTION | {"size"}}
    return [
        column
        for column, sample in samples.items()
        if 2 * sum(_is_profile(value, names[column]) for value in sample) > len(sample)
    ]


def _is_profile(value: object, heading: str) -> bool:
    text = as_text(value)
    return bool(_PROFILE.search(text) or (heading == "size" and re.search(r"\d ?[xX×] ?\d", text)))
