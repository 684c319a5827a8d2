"""The order list: its tables' columns given their uses, its rows read, and an account of both."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from xlcutstock.cells.grid import Grid, Percent
from xlcutstock.model.account import Account, Role, Transcript
from xlcutstock.model.lengths import DecimalMark, Measure
from xlcutstock.model.phrases import listed
from xlcutstock.reading.columns import layout_of_orders
from xlcutstock.reading.columns.account import account_for
from xlcutstock.reading.columns.chosen import Chosen, unknown_names
from xlcutstock.reading.columns.layout import Hints, Layout
from xlcutstock.reading.columns.slitter import is_slitter
from xlcutstock.reading.columns.weights import has_weights, rates_in
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.rows import read_rows
from xlcutstock.reading.rows.doubts import tell_read
from xlcutstock.reading.rows.names import odd_names
from xlcutstock.reading.rows.row import Row
from xlcutstock.reading.settings import OF_MITRES, Given
from xlcutstock.reading.square import off_square
from xlcutstock.reading.tables.choose import SettingCells, Tables
from xlcutstock.reading.tables.find import tables_in
from xlcutstock.reading.tables.table import Table
from xlcutstock.reading.values import as_text


class Orders(NamedTuple):
    rows: list[Row]
    account: Account
    layout: Layout | None = None  # of the first table that has orders
    square: str | None = None  # the setting, if the angles show it
    slitting: bool = False
    is_by_weight: bool = False


def read_orders(
    tables: Tables, given: Given, chosen: Chosen, taken: SettingCells, notes: Notes
) -> Orders:
    if not tables.orders:
        return Orders([], Account(stray=chosen.choices))
    faults, first = len(notes.faults), tables.orders[0]
    filled = [table for table in tables.orders if not table.is_empty]
    settings = taken.get(first.grid.name, ())
    if _refuse_unknown_names(chosen, filled, notes):
        chosen = Chosen(choices=chosen.choices, has_sheet=chosen.has_sheet)
    hints = _hints(tables, given)

    rows: list[Row] = []
    read, mark = [], None
    for table in filled:
        before = len(notes.faults)
        layout = layout_of_orders(table, chosen, hints, notes)
        materials: dict[int, str] = {}
        if len(notes.faults) == before:
            found, materials, mark = read_rows(layout, settings, given.decimal, notes)
            tell_read(layout, found, notes)
            rows += found
        read.append((layout, materials))
    account_for(read, notes)
    rows, square = off_square(rows, given, notes)

    if not rows and len(notes.faults) == faults:
        reasons = listed([reason for _, reason in notes.left_out]) if notes.left_out else ""
        cause = (
            f"There are no orders: each row was skipped, for {reasons}."
            if reasons
            else "There are no orders."
        )
        notes.refuse(cause, "Give at least one length, with a quantity above 0.", first.first_cell)
    if len(filled) > 1:
        places = listed([str(table.place) for table in filled])
        notes.warnings.append(f"The tables at {places} were read as one order list.")
    first_read = next((layout for layout, materials in read if materials), None)
    notes.warnings += odd_names(first_read, rows) if first_read else ()
    account = _account(tables, chosen, settings, mark, notes)
    slitting = first_read is not None and _is_slitting(first_read, hints, notes)
    is_by_weight = any(layout.used(Role.WEIGHT) for layout, _ in read)
    return Orders(rows, account, first_read, square, slitting, is_by_weight)


def _is_slitting(layout: Layout, hints: Hints, notes: Notes) -> bool:
    slitting = is_slitter(layout)
    if slitting and hints.slitting is None:
        cure = f"If they are bars, {'give --no-slitting' if notes.flags else 'set slitting to no'}."
        notes.reading.append(("Slitting", f"The list looks like a slitter's, of rolls. {cure}"))
    return slitting


def _refuse_unknown_names(chosen: Chosen, tables: Sequence[Table], notes: Notes) -> bool:
    names = unknown_names(chosen, tables) if tables else []
    for name in names:
        table = tables[0]
        notes.refuse(
            f"{notes.spelt('columns')} names {name!r}, which is no column of the orders.",
            f"They are {listed([table.name_column(column) for column in table.columns], 40)}.",
            table.place,
        )
    return bool(names)


def _hints(tables: Tables, given: Given) -> Hints:
    named, stock = {*given.values, *given.refused}, _stock_tables(tables, given)
    return Hints(
        _longest_bar(given),
        lacks_stock=not tables.stock and "stock" not in named,
        has_mitres=not named.isdisjoint(OF_MITRES),
        has_depth="depth" in named,
        has_stock_weight="stock_weight" in named,
        stock_has_weights=any(map(has_weights, stock)),
        stock_rates=tuple(rate for table in stock for rate in rates_in(table)),
        slitting=given.values.get("slitting"),
    )


def _stock_tables(tables: Tables, given: Given) -> list[Table]:
    stock = given.values.get("stock")
    if isinstance(stock, Grid):
        return tables_in(stock, Chosen())
    return [] if stock else tables.stock


def _longest_bar(given: Given) -> Measure | None:
    stock = given.values.get("stock")
    bars = [row.length for row in stock] if isinstance(stock, list) else []
    return max(bars) if len({bar.unit for bar in bars}) == 1 else None


def _account(
    tables: Tables,
    chosen: Chosen,
    settings: Collection[tuple[int, int]],
    mark: DecimalMark | None,
    notes: Notes,
) -> Account:
    used = {choice for table in tables.orders for choice in chosen.on_sheet(table).values()}
    if stray := tuple(choice for choice in chosen.choices if choice not in used):
        names = listed([repr(choice.header or choice.letter) for choice in stray])
        notes.warnings.append(
            f"Cut Columns has a choice for {names}, but the list has no such column. Clear it."
        )
    is_due = notes.questions or chosen.has_sheet
    return Account(
        tables.orders[0].grid.name,
        tuple(notes.columns),
        tuple(notes.left_out),
        stray=stray,
        transcript=_transcript(tables, settings, mark) if is_due else None,
    )


def _transcript(
    tables: Tables, settings: Collection[tuple[int, int]], mark: DecimalMark | None
) -> Transcript:
    """The orders' sheet less its stock and settings, which get sheets of their own."""
    grid = tables.orders[0].grid
    rows = [[_plain(cell) for cell in cells] for cells in grid.rows]
    others = {(row, column + step) for row, column in settings for step in range(2)}
    for table in (table for table in tables.stock if table.grid is grid):
        others |= {(r, c) for r in range(table.header or 0, table.body.stop) for c in table.span}
    for row, column in others if not grid.sideways else ():
        rows[row][column : column + 1] = [None] * (column < len(rows[row]))
    return Transcript(tuple(map(tuple, rows)), {".": "point", ",": "comma", None: None}[mark])


def _plain(cell: object) -> str | float | None:
    is_number = isinstance(cell, int | float) and not isinstance(cell, bool | Percent)
    return cell if is_number else as_text(cell) or None  # type: ignore[return-value]
