"""The one unit that a job is planned in, and the signs that its numbers are not all in it."""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from statistics import median_low

from xlcutstock.model.errors import Fault
from xlcutstock.model.job import Order, Stock
from xlcutstock.model.lengths import Measure
from xlcutstock.model.settings import Settings
from xlcutstock.model.units import convert, show
from xlcutstock.model.weights import Weight
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.rows.row import Row

DECIMALS = 6
_FINEST: int = 10**DECIMALS
_WIDEST_BLADE = Fraction(20)  # mm: a kerf of 3 in a job in inches was meant in millimetres
# By the unit that a weight or a price is for: bars of so many can be in only one unit.
_USUAL_BARS = (
    ("m", "mm", 2500, 25_000),
    ("m", "m", 2, 25),
    ("ft", "in", 72, 720),
    ("ft", "ft", 8, 30),
)


def unit_of(
    orders: Sequence[Row], stock: Sequence[Row], others: Collection[Measure], notes: Notes
) -> str | None:
    """The unit of a job that has no `unit` setting: the orders' own, or else what is named."""
    cure = f"Set {notes.spelt('unit')} to the unit of the bare numbers."
    bare = [row for row in orders if row.length.unit is None]
    unit = _common({row.length.unit for row in orders})
    if unit is not None and not bare:
        return unit
    peers = [in_unit(row.length, unit) for row in orders if row.length.unit]
    if unit is not None:
        # Beside feet or metres, a far larger number is more likely inches or millimetres.
        slack = 50 if unit in ("mm", "in") else 8
        likely = (min(peers) / 100, max(peers) * slack)
    else:
        unit = _common({length.unit for length in (*others, *(row.length for row in stock))})
        bars = [in_unit(row.length, unit) for row in stock]
        likely = (max(bars) / 500, max(bars)) if bars else (Fraction(0), Fraction(10**9))
    if unit is None or not bare:
        return unit

    typical = median_low(row.length.amount for row in bare)
    place = next(row.place for row in bare if row.length.amount == typical)
    if (
        peers
        and likely[0] <= typical <= likely[1]
        and not min(peers) / 30 < typical < max(peers) * 3
    ):
        cause = f"Order lengths with no unit were read as {unit}, but are unlike those that are."
        notes.questions.append(Fault(cause, cure, place))
    elif likely[0] <= typical <= likely[1]:
        notes.warnings.append(f"Order lengths with no unit were read as {unit}. {cure}")
    else:
        notes.refuse(
            f"This length has no unit, and does not look to be in {unit}, as others are.",
            cure,
            place,
        )
    return unit


def unit_by_measures(
    orders: Sequence[Row], stock: Sequence[Row], setting: Weight | None, notes: Notes
) -> str | None:
    """Where no length has a unit, a weight or a price per metre needs one. A bar's may be plain."""
    weights = [setting, *(row.per_length.weight for row in (*orders, *stock) if row.per_length)]
    pers = {each.per for each in (*weights, *(row.price for row in stock)) if each}
    bar = max((row.length.amount for row in stock), default=0)
    for per, unit, least, most in _USUAL_BARS:
        if per in pers and least <= bar <= most:
            notes.reading.append(("Unit", f"{unit}, since the stock is {show(Fraction(bar))} long"))
            return unit
    return None


def in_unit(length: Measure, unit: str | None) -> Fraction:
    amount = length.amount
    if is_too_fine(length):
        amount = max(round(amount, DECIMALS), Fraction(1, _FINEST))
    if unit is None or length.unit is None or length.unit == unit:
        return amount
    return convert(amount, length.unit, unit)


def is_too_fine(length: Measure) -> bool:
    """As the result of =SQRT(2) is: no saw is set to it, and it has no exact value."""
    return length.amount.denominator > _FINEST


def mixed_units(
    orders: Sequence[Order], stock: Sequence[Stock], settings: Settings
) -> Iterator[str]:
    """Sizes that no shop has, but that metres beside millimetres give."""
    unit = settings.unit
    bar = max(row.length for row in stock)
    cure = "They may be in different units: write the unit after each, as in 3 mm."
    if all(200 * order.length < bar for order in orders):
        piece = max(order.length for order in orders)
        yield f"The stock is {show(bar, unit)}, and the longest piece {show(piece, unit)}. {cure}"
    blade = min(bar / 50, convert(_WIDEST_BLADE, "mm", unit)) if unit else bar / 50
    for name, loss, most in (("kerf", settings.kerf, blade), ("trim", settings.trims, bar / 4)):
        if loss > most or 0 < loss < bar / 200_000:
            yield f"The {name} is {show(loss, unit)}, and the stock {show(bar, unit)}. {cure}"


def _common(units: set[str | None]) -> str | None:
    units = units - {None}
    if len(units) <= 1:
        return next(iter(units), None)
    return "in" if units == {"in", "ft"} else "mm"
