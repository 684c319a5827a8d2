"""Where the tables are on a sheet."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from xlcutstock.tables.grid import Grid, is_blank
from xlcutstock.tables.read.columns import Chosen, Table, column_named
from xlcutstock.tables.read.headers import Role, Subject, header_of, subject_of
from xlcutstock.tables.read.values import as_text, is_numeric

_MOST_ROWS_SIDEWAYS = 200
_TITLE_ROWS = 3  # how far above its header a table's title may stand


def tables_in(grid: Grid, chosen: Chosen) -> list[Table]:
    """The tables that have a header, upright if there are any and else sideways."""
    tables = _upright(grid, chosen)
    if len(grid.rows) <= _MOST_ROWS_SIDEWAYS and not any(t.has(Role.QUANTITY) for t in tables):
        sideways = [t for t in _upright(grid.transposed(), chosen) if t.has(Role.QUANTITY)]
        return sideways or tables
    return tables


def bare_table(grid: Grid, numbers: int) -> Table | None:
    """A table with no header that we know: it starts at the first row with so many numbers."""
    for row, cells in enumerate(grid.rows):
        if sum(map(is_numeric, cells)) >= numbers:
            # A row just above with a number in it is a faulty row of the table, not a title.
            while row and any(map(is_numeric, grid.rows[row - 1])):
                row -= 1
            return _from_row(grid, row)
    return None


def tables_of_range(grid: Grid, chosen: Chosen) -> list[Table]:
    """A range that is known to be a table is one, with a header or without."""
    return tables_in(grid, chosen) or [bare_table(grid, 1) or _from_row(grid, 0)]


def _from_row(grid: Grid, first: int) -> Table:
    width = max(map(len, grid.rows), default=0)
    return Table(grid, None, range(first, len(grid.rows)), range(width))


def _upright(grid: Grid, chosen: Chosen) -> list[Table]:
    """Each table runs on, past blank rows and totals, down to another's header."""
    tables: list[Table] = []
    running: list[int] = []
    for row in range(len(grid.rows)):
        for span in _headers_in(grid, row, chosen):
            title_row, subject = _title(grid, row, span)
            above = [index for index in running if _overlap(tables[index].span, span)]
            if title_row == row and any(tables[index].repeats_header(row) for index in above):
                continue
            for index in above:
                body = range(tables[index].body.start, title_row)
                tables[index] = replace(tables[index], body=body)
                running.remove(index)
            running.append(len(tables))
            tables.append(Table(grid, row, range(row + 1, len(grid.rows)), span, subject))
    return tables


def _headers_in(grid: Grid, row: int, chosen: Chosen) -> list[range]:
    """The columns of each table that is headed in this row. Blank columns part tables."""
    cells = grid.rows[row]
    if not any(map(header_of if chosen else _heads_lengths, cells)):
        names = {name.casefold() for name in chosen.get(Role.LENGTH, ())}
        if not names or not any(as_text(cell).casefold() in names for cell in cells):
            return []
    runs = list(_runs(grid, row))
    heads = [run for run in runs if _is_header(grid, row, run, chosen, alone=len(runs) == 1)]
    heads += [run for run in runs if heads and run not in heads and _heads_stock(grid, row, run)]
    if not heads:
        span = range(runs[0].start, runs[-1].stop)
        if _is_header(grid, row, span, chosen, alone=True):
            return [span]
        heads = [run for run in runs if _heads_stock(grid, row, run)]
    if len(heads) == 1:  # what else is headed in the row belongs to it, spacer columns or not
        kin = [run for run in runs if run in heads or _is_kin(grid, row, run)]
        return [range(kin[0].start, kin[-1].stop)]
    return sorted(heads, key=lambda run: run.start)


def _runs(grid: Grid, row: int) -> Iterator[range]:
    for blank, cells in groupby(enumerate(grid.rows[row]), lambda cell: is_blank(cell[1])):
        if not blank:
            columns = [column for column, _ in cells]
            yield range(columns[0], columns[-1] + 1)


def _is_header(grid: Grid, row: int, span: range, chosen: Chosen, *, alone: bool) -> bool:
    """A length's header with a quantity's, or, `alone` in its row, with lengths below it."""
    headers = {c: header for c in span if (header := header_of(grid.cell(row, c)))}
    roles = {column: header.role for column, header in headers.items()}
    table = Table(grid, row, range(0), span)
    for role in (Role.LENGTH, Role.QUANTITY):
        for name in chosen.get(role, ()):
            column = column_named(table, name)
            if column is None or is_numeric(table.heading(column)):
                continue
            if headers or grid.column_name(column) != name.upper():
                roles[column] = role
    lengths = [column for column, role in roles.items() if role is Role.LENGTH]
    if all(is_numeric(grid.cell(row, column + 1)) for column in lengths):
        return False
    if Role.QUANTITY in roles.values():
        return True
    return alone and _heads_numbers(grid, row, span, lengths)


def _heads_stock(grid: Grid, row: int, span: range) -> bool:
    """Stock needs no Quantity column, so its title or its header has to vouch for it."""
    lengths = [column for column in span if _heads_lengths(grid.cell(row, column))]
    priced = any((h := header_of(grid.cell(row, c))) and h.role is Role.PRICE for c in span)
    vouched = priced or _title(grid, row, span)[1] is Subject.STOCK
    return vouched and _heads_numbers(grid, row, span, lengths)


def _heads_numbers(grid: Grid, row: int, span: range, lengths: list[int]) -> bool:
    """Whether numbers follow before another header does. The first few rows may be faulty."""
    if any(is_numeric(grid.cell(row, column)) for column in span):
        return False
    for below in range(row + 1, row + 1 + _TITLE_ROWS):
        cells = [grid.cell(below, column) for column in lengths]
        if any(map(is_numeric, cells)):
            return True
        if any(header_of(grid.cell(below, column)) for column in span):
            break
    return False


def _heads_lengths(value: object) -> bool:
    header = header_of(value)
    return header is not None and header.role is Role.LENGTH


def _is_kin(grid: Grid, row: int, run: range) -> bool:
    cells = [grid.cell(row, column) for column in run]
    return any(map(header_of, cells)) and not any(map(is_numeric, cells))


def _title(grid: Grid, row: int, span: range) -> tuple[int, Subject | None]:
    """The row where a table begins, title and all, and what the title or the header calls it."""
    for above in range(row - 1, max(row - _TITLE_ROWS, 0) - 1, -1):
        cells = [value for column in span if (value := grid.cell(above, column)) is not None]
        if len(cells) > 1 or any(map(is_numeric, cells)):
            break
        if cells and (subject := subject_of(cells[0])) in (Subject.ORDERS, Subject.STOCK):
            return above, subject
    lengths = [grid.cell(row, c) for c in span if _heads_lengths(grid.cell(row, c))]
    of_stock = lengths and all(subject_of(heading) is Subject.STOCK for heading in lengths)
    return row, Subject.STOCK if of_stock else None


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop
