"""The fourth step: what rows mean only together, or with the stock and the settings.

Angles become `shapes`. Weights are those of `sections` or of `coils`, and give `prices` and a
slitter's quantities. Then `fillers` that cannot be cut go, and long pieces become `splices`.
"""

from collections.abc import Sequence

from xlcutstock.model.job import Order, Stock
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import SQUARE
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.orders import Orders
from xlcutstock.reading.resolve.coils import weigh_coils
from xlcutstock.reading.resolve.draft import Draft
from xlcutstock.reading.resolve.fillers import drop_idle_fillers
from xlcutstock.reading.resolve.prices import price_bars, tell_ordered_prices
from xlcutstock.reading.resolve.sections import weigh_sections
from xlcutstock.reading.resolve.shapes import shape_pieces, tell_signs
from xlcutstock.reading.resolve.splices import splice
from xlcutstock.reading.rows.row import Row
from xlcutstock.reading.settings import OF_MITRES, Given, tell_idle
from xlcutstock.reading.units import in_unit


def resolved(
    listed: Orders, stock: Sequence[Row], settings: Settings, given: Given, notes: Notes
) -> Draft:
    orders, bars = _in_one_unit(listed.rows, stock, settings.unit)
    has_coils = listed.slitting or listed.is_by_weight or bool(settings.stock_weight)
    draft = Draft(orders, bars, settings, given.places, listed.slitting, has_coils)
    faults = len(notes.faults)

    shape_pieces(draft, listed.rows, notes)
    if all(order.shape is SQUARE for order in draft.orders):
        tell_idle(OF_MITRES, "no piece has a mitre", given, notes)
    elif listed.layout:
        tell_signs(draft.orders, listed.layout, notes)

    if "stock_weight" in given.refused:
        return draft
    if has_coils:
        weigh_coils(draft, listed.rows, stock, notes)
        tell_idle(["weight_per_length"], "a coil's weight is given by stock_weight", given, notes)
    else:
        weigh_sections(draft, listed.rows, stock, notes)
    if len(notes.faults) == faults:
        price_bars(draft, stock, notes)
        if listed.layout:
            tell_ordered_prices(listed.layout, draft, notes)
        drop_idle_fillers(draft, notes)

    if settings.too_long != "splice":
        tell_idle(["lap", "min_segment"], "too_long is not splice", given, notes)
    elif len(notes.faults) == faults and not given.refused & {"lap", "min_segment"}:
        splice(draft, notes)
    return draft


def _in_one_unit(
    orders: Sequence[Row], stock: Sequence[Row], unit: str | None
) -> tuple[list[Order], list[Stock]]:
    spellings: dict[str, str] = {}  # `s355` and `S355` are one material

    def material(row: Row) -> str | None:
        return spellings.setdefault(row.material.casefold(), row.material) or None

    pieces = [
        Order(
            in_unit(r.length, unit), r.quantity or 0, r.label, material(r), r.max_quantity, r.place
        )
        for r in orders
    ]
    bars = [
        Stock(in_unit(r.length, unit), r.quantity, None, material(r), r.label, r.place)
        for r in stock
    ]
    return pieces, bars
