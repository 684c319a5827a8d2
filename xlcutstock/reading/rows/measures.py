"""What a row says of its weight and its price."""

from collections.abc import Callable
from functools import partial

from xlcutstock.model.account import Role
from xlcutstock.model.weights import Weight
from xlcutstock.reading.columns.facts import DASHES
from xlcutstock.reading.columns.weights import units_of
from xlcutstock.reading.rows.cells import Cells
from xlcutstock.reading.values import BadValueError, as_text
from xlcutstock.reading.weights import (
    Price,
    Weighed,
    as_price,
    as_weight_per_length,
    as_whole_weight,
    units_in,
)

_PARSERS: dict[Role, Callable[..., Weight]] = {
    Role.WEIGHT: as_whole_weight,
    Role.WEIGHT_PER_LENGTH: as_weight_per_length,
}


def weight_in(cells: Cells, row: int, role: Role) -> Weighed | None:
    """None for a blank or 0. A bad cell is refused only if it was meant for us."""
    if as_text(cell := cells.cell(row, cells.columns.get(role, ()))).lower() in {"", *DASHES}:
        return None
    (column,), place = cells.columns[role], cells.place(row, role)
    header = units_of(cells.table, column)
    try:
        weight = _PARSERS[role](cell, role.caption, cells.marks[role], header)
    except BadValueError as bad:
        if _is_meant(cells, role, column):
            cells.refuse(bad, row, column)
        else:
            cells.unread.append((place, bad))
        return None
    return Weighed(weight, place) if weight.amount else None


def price_in(cells: Cells, row: int) -> Price | None:
    """That of one bar beats one by measure."""
    for role in (Role.PRICE, Role.PRICE_BY_MEASURE):
        for column in cells.columns.get(role, ()):
            if cells.table.cell(row, column) is not None:
                per = None if role is Role.PRICE else units_in(cells.table.heading(column)).per
                place = cells.table.grid.place(row, column)
                return cells.value(row, column, role, partial(as_price, place=place, per=per))
    return None


def _is_meant(cells: Cells, role: Role, column: int) -> bool:
    layout = cells.layout
    if role is Role.WEIGHT:
        return layout.is_of_orders or layout.hints.is_by_weight
    is_ours = cells.table.title(column).casefold() == role.caption.casefold()
    return is_ours or layout.is_chosen(layout.facts[column])
