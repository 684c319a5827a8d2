"""What the reader tells of a table that it has read: the rows left out, and what looks amiss."""

from collections.abc import Sequence

from xlcutstock.tables.grid import Grid
from xlcutstock.tables.read.columns import Columns
from xlcutstock.tables.read.headers import APART, MULTIPLIERS, Role, header_of, name_of
from xlcutstock.tables.read.notes import Notes, listed
from xlcutstock.tables.read.skips import Reason, Skips
from xlcutstock.tables.read.table import Table
from xlcutstock.tables.read.values import as_text


def tell_skipped(skips: Skips, notes: Notes) -> None:
    for reason, rows in skips.rows.items():
        named = _named(skips.table.grid, rows)
        if reason is Reason.FURNITURE:
            notes.reading.append(("Skipped", f"{named}: {reason}"))
        else:
            notes.warnings.append(f"Skipped for {reason}: {named}.")


def tell_hidden(grid: Grid, lines: Sequence[int], notes: Notes) -> None:
    hidden = [row for row in lines if grid.top + row in grid.hidden_rows]
    if hidden and not grid.sideways:
        notes.warnings.append(f"Hidden or filtered, but counted: {_named(grid, hidden)}.")


def tell_sections(table: Table, columns: Columns, materials: dict[int, str], notes: Notes) -> None:
    """Boards of two widths cannot share a bar, but only the user knows if these are such."""
    used = {column for each in columns.values() for column in each}
    for column in table.span:
        heading = table.heading(column)
        if column in used or name_of(heading) not in APART:
            continue
        sizes = {(name, as_text(table.grid.cell(row, column))) for row, name in materials.items()}
        if len(sizes) > len(set(materials.values())):
            kept = [as_text(table.heading(c)) for c in (*columns.get(Role.MATERIAL, ()), column)]
            notes.warnings.append(
                f"Pieces that differ in {heading} are cut from the same stock. To keep them "
                f"apart, set {notes.spelt('columns')} to material={'+'.join(kept)}."
            )


def tell_multipliers(table: Table, columns: Columns, notes: Notes) -> None:
    if (header := header_of(table.heading(columns[Role.QUANTITY][0]))) and header.rank == 0:
        return  # a total already
    for column in table.span:
        is_multiplier = name_of(table.heading(column)) in MULTIPLIERS
        if is_multiplier and set(map(as_text, table.sample(column))) - {"1"}:
            notes.warnings.append(
                f"The quantities were not multiplied by {table.name_column(column)}. If they "
                "should be, add a column headed Total quantity."
            )


def _named(grid: Grid, rows: Sequence[int]) -> str:
    """`Orders rows 4 and 7`."""
    noun = ("column" if grid.sideways else "row") + ("s" if len(rows) > 1 else "")
    return f"{grid.name} {noun} {listed([grid.row_name(row) for row in rows])}".lstrip()
