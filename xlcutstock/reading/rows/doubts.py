"""What the reader tells of a table that it has read: the rows left out, and what looks amiss."""

import re
from collections.abc import Sequence

from xlcutstock.cells.grid import Grid
from xlcutstock.model.account import LeftOut, Role
from xlcutstock.model.errors import Fault
from xlcutstock.model.phrases import counted, listed
from xlcutstock.reading.columns.layout import Layout
from xlcutstock.reading.headers import Subject, Term
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.rows.cells import Cells
from xlcutstock.reading.rows.row import Row
from xlcutstock.reading.rows.skips import Reason, Skips
from xlcutstock.reading.values import as_text, roughly
from xlcutstock.reading.vocabulary import said
from xlcutstock.reading.weights import is_price_by_measure

_MISTYPED = re.compile(r"\d\d[^\sxX×*]*")  # but not a title, or a section such as 40x40


def tell_read(layout: Layout, rows: Sequence[Row], notes: Notes) -> None:
    if not rows:
        return
    table, first, last = layout.table, rows[0].place, rows[-1].place
    subject = Subject.ORDERS if layout.is_of_orders else Subject.STOCK
    where = f"{first}:{last.cell}" if first != last else str(first)
    size = counted(len(rows), "row")
    if layout.is_of_orders and not layout.used(Role.WEIGHT):
        size += ", " + counted(sum(row.quantity or 0 for row in rows), "piece")
    notes.reading.append((subject.value, f"{size}, from {where}" if table.grid.addressed else size))

    used = {role: layout.columns[role] for role in Role if layout.columns.get(role)}
    read = [f"{r.caption}: {' + '.join(map(table.name_column, each))}" for r, each in used.items()]
    if unused := [facts.index for facts in layout.free if table.sample(facts.index)]:
        read.append(f"not used: {', '.join(map(table.name_column, unused))}")
    notes.reading.append((f"{subject} columns", "; ".join(read)))


def tell_skipped(skips: Skips, notes: Notes) -> None:
    for reason, rows in skips.rows.items():
        named = _named(skips.table.grid, rows)
        if skips.subject is Subject.ORDERS:
            notes.left_out.append(
                LeftOut(tuple(map(skips.table.grid.row_name, rows)), reason.value)
            )
        if reason is Reason.FURNITURE:
            notes.reading.append(("Skipped", f"{named}: {reason}"))
        else:
            notes.warnings.append(f"Skipped for {reason}: {named}.")


def tell_numeric_header(layout: Layout, notes: Notes) -> None:
    """Above a lone column of lengths, a mistyped one looks like their header."""
    table, column = layout.table, layout.length.index
    if table.guessed and table.header is not None and _MISTYPED.fullmatch(table.title(column)):
        cause = f"{table.title(column)!r} was taken for a header, and left out."
        cure = "If it is a length, correct it. If not, write Length in its place."
        notes.questions.append(Fault(cause, cure, table.grid.place(table.header, column)))


def tell_hidden(grid: Grid, lines: Sequence[int], notes: Notes) -> None:
    hidden = [row for row in lines if grid.top + row in grid.hidden_rows]
    if hidden and not grid.sideways:
        notes.warnings.append(f"Hidden or filtered, but counted: {_named(grid, hidden)}.")


def tell_assemblies(layout: Layout, skips: Skips, lines: Sequence[int], notes: Notes) -> None:
    """In an indented parts list, item 1.2 is counted for one of item 1."""
    table, count = layout.table, layout.count
    parents = [
        r
        for r in skips.rows.get(Reason.NO_LENGTH, ())
        if count and (roughly(table.cell(r, count.index)) or 0) > 1
    ]
    items = [facts.index for facts in layout.facts.values() if facts.meaning.any(Term.ITEM)][:1]
    for column in items if parents else ():
        numbers = (as_text(table.cell(row, column)) for row in lines)
        above = {number.rpartition(".")[0] for number in numbers} - {""}
        if rows := [row for row in parents if as_text(table.cell(row, column)) in above]:
            cause = "The quantities were not multiplied by those of the assemblies that hold them."
            cure = "If they should be, export the list with parts only."
            notes.questions.append(Fault(cause, cure, table.grid.place(rows[0], column)))


def tell_prices(layout: Layout, notes: Notes) -> None:
    table = layout.table
    by_measure = [
        c for c in table.span if is_price_by_measure(table.heading(c)) and table.sample(c)
    ]
    if by_measure and layout.is_open(Role.PRICE) and layout.is_open(Role.PRICE_BY_MEASURE):
        notes.warnings.append(
            f"The stock's column {table.name_column(by_measure[0])} was not used. To plan by "
            "cost, add a column headed Price, with the price of one whole bar."
        )


def tell_unread(cells: Cells, notes: Notes) -> None:
    """Weights that could not be read, and that the plan can do without."""
    if cells.unread:
        (place, bad), *others = cells.unread
        more = f" Nor were {listed([str(at) for at, _ in others])}." if others else ""
        notes.warnings.append(f"{place} was not used: {bad.cause} {bad.cure_for(notes)}{more}")


def tell_unknown_stock(layout: Layout, notes: Notes) -> None:
    """Such a column may count the bars on hand, or say what they are made of."""
    unknown = [
        f
        for f in layout.free
        if f.is_unknown and f.varies and not f.is_running and not is_price_by_measure(f.heading)
    ]
    lacks = {role for role in (Role.QUANTITY, Role.MATERIAL) if role not in layout.columns}
    if unknown := [f for f in unknown if (Role.QUANTITY if f.is_whole else Role.MATERIAL) in lacks]:
        notes.warnings.append(
            f"Not used, in the Stock table: {layout.named(*unknown)}. If a column counts the bars "
            "or names their material, head it Quantity or Material."
        )


def tell_endless_offcuts(grid: Grid, unlimited: dict[int, str], notes: Notes) -> None:
    """`unlimited` holds the labels of the stock rows that have no quantity."""
    rows = [
        row
        for row, label in unlimited.items()
        if not said("offcuts").isdisjoint(re.findall(r"\w+", f"{grid.name} {label}".casefold()))
    ]
    if rows:
        notes.warnings.append(
            f"Offcuts with no Quantity are taken to be unlimited: {_named(grid, rows)}. "
            "Give each its Quantity."
        )


def _named(grid: Grid, rows: Sequence[int]) -> str:
    """`Orders rows 4 and 7`."""
    noun = ("column" if grid.sideways else "row") + ("s" if len(rows) > 1 else "")
    return f"{grid.name} {noun} {listed([grid.row_name(row) for row in rows])}".lstrip()
