"""The stock: from its setting, its tables, or a column of the orders."""

from xlcutstock.cells.grid import Grid
from xlcutstock.model.errors import Fault, Place
from xlcutstock.model.lengths import Measure
from xlcutstock.reading.columns import layout_of_stock
from xlcutstock.reading.columns.chosen import Chosen
from xlcutstock.reading.columns.layout import Hints
from xlcutstock.reading.headers import Subject
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.orders import Orders
from xlcutstock.reading.rows import read_rows
from xlcutstock.reading.rows.doubts import tell_read
from xlcutstock.reading.rows.row import Row
from xlcutstock.reading.settings import Given
from xlcutstock.reading.tables.choose import SettingCells, of_range
from xlcutstock.reading.tables.find import tables_in
from xlcutstock.reading.tables.table import Table

_MANY_BARS = 96  # and the shortest usual stock length, in inches


def read_stock(
    tables: list[Table], orders: Orders, given: Given, taken: SettingCells, notes: Notes
) -> list[Row]:
    setting, named = given.values.get("stock"), _bars_named(orders.rows)
    # A Stock sheet that only says `Stock length | 6000` is the setting, and no second source.
    unread = [
        t for t in tables if not t.is_empty and (t.header is not None or not taken.get(t.grid.name))
    ]
    if setting and unread:
        notes.warnings.append(
            f"The Stock table at {unread[0].place} was not used, since the stock is set "
            f"by {given.places['stock']}."
        )
    if isinstance(setting, Grid):
        tables, taken = of_range(setting, tables_in(setting, Chosen())), {}
    elif setting or "stock" in given.refused:
        _note_unused(named, f"{notes.spelt('stock')} is set", notes)
        return list(setting or ())
    rows = _rows(tables, orders, given, taken, notes)
    if isinstance(setting, Grid) and len(rows) == 1 and tables[0].header is None:
        _check_lone_row(rows[0], notes)
    if not rows and named:
        return _from_column(named, notes)
    _note_unused(named, "there is a Stock table", notes)
    return rows


def no_stock(tables: list[Table], notes: Notes) -> Fault:
    table = "fill in the Stock table" if tables else "add a Stock table"
    return Fault(
        "No stock length is given.",
        f"Set {notes.spelt('stock')} to the length of a bar, such as 6000, or {table}.",
        tables[0].first_cell if tables else Place(cell=notes.spelt("stock")),
    )


def _rows(
    tables: list[Table], orders: Orders, given: Given, taken: SettingCells, notes: Notes
) -> list[Row]:
    rows: list[Row] = []
    materials = {row.material.casefold() for row in orders.rows} if tables else set()
    hints = Hints(slitting=orders.slitting, is_by_weight=orders.is_by_weight)
    for table in (table for table in tables if not table.is_empty):
        faults = len(notes.faults)
        layout = layout_of_stock(table, materials, hints, notes)
        if len(notes.faults) == faults:
            found = read_rows(layout, taken.get(table.grid.name, ()), given.decimal, notes).rows
            tell_read(layout, found, notes)
            rows += found
    return rows


def _check_lone_row(row: Row, notes: Notes) -> None:
    """With no header, 6000 beside 5000 is two lengths more likely than 5,000 bars."""
    if row.quantity and row.quantity >= _MANY_BARS and 1 / 3 < row.quantity / row.length.amount < 3:
        notes.refuse(
            "This row could be several stock lengths, or one with its quantity.",
            "Put lengths in a column, or include the headers Length and Quantity.",
            row.place,
        )


def _bars_named(orders: list[Row]) -> list[Row]:
    """The stock in the orders' Stock length column. One length alone serves every material."""
    bars: dict[tuple[Measure, str], Row] = {}
    for row in orders:
        if bar := row.cut_from:
            bars.setdefault(
                (bar.length, row.material.casefold()), bar._replace(material=row.material)
            )
    if len({length for length, _ in bars}) == 1:
        return [next(iter(bars.values()))._replace(material="")]
    return list(bars.values())


def _from_column(bars: list[Row], notes: Notes) -> list[Row]:
    notes.reading.append((Subject.STOCK.value, f"unlimited, from the column of {bars[0].place}"))
    if len({bar.material.casefold() for bar in bars}) < len(bars):
        notes.warnings.append(
            "The orders name several stock lengths for one material. Any of its pieces may be "
            "cut from any of them."
        )
    return bars


def _note_unused(bars: list[Row], reason: str, notes: Notes) -> None:
    if bars:
        notes.warnings.append(f"The stock length at {bars[0].place} was not used, since {reason}.")
