"""Which columns hold weights and prices by measure, and whether the list is a slitter's."""

import re
from collections import Counter, defaultdict

from xlcutstock.model.account import ANGLES, Role
from xlcutstock.model.units import MILLIMETRES, convert
from xlcutstock.reading.columns.facts import Facts
from xlcutstock.reading.columns.layout import Layout, narrowed
from xlcutstock.reading.columns.relations import goes_with
from xlcutstock.reading.headers import LENGTHS, Term, meaning_of, name_of
from xlcutstock.reading.tables.table import Table
from xlcutstock.reading.values import is_numeric
from xlcutstock.reading.vocabulary import qualifiers
from xlcutstock.reading.weights import Units, is_price_by_measure, units_in

ROUNDING = 1.1  # weights per length that differ by more are those of different sections

_LONGEST_BAR = 50  # metres. A length beyond it runs along a coil
_TELLING = 3  # widths. If their weights are in proportion, they are those of single pieces


def find_slit_width(layout: Layout) -> None:
    """A slitter's list may give each strip's length too, in hundreds of metres."""
    widths = [f for f in layout.free if f.meaning.any(Term.WIDTH) and f.holds_numbers]
    lengths = [f for f in layout.free if f.meaning.any(*LENGTHS) and f.given]
    is_weighed = layout.count is None or _is_in_weight(layout.count)
    is_weighed = is_weighed and bool(layout.count or layout.used(Role.WEIGHT) or _ordered(layout))
    is_shown = is_weighed and all(map(_runs_along, lengths)) and layout.hints.slitting is not False
    if len(widths) == 1 and lengths and (is_shown or _is_said(layout)):
        layout.give(Role.LENGTH, widths, "rolls are slit to a width")
        if is_weighed:
            layout.why |= {f.index: "it follows from the weight that is ordered" for f in lengths}


def stand_for_quantities(layout: Layout) -> bool:
    """Whether no other column need be searched for them."""
    return bool(layout.used(Role.WEIGHT) or (_is_said(layout) and _ordered(layout)))


def find_ordered_weight(layout: Layout) -> list[Facts]:
    """Give the role. If it cannot be given, return the columns that have an equal claim."""
    if layout.is_open(Role.WEIGHT) and layout.columns.get(Role.QUANTITY) != ():
        is_slit = is_slitter(layout) or layout.hints.has_stock_weight
        _give_up_quantity(layout, is_slit)
        named = [f for f in _ordered(layout) if _is_ordered(layout, f, is_slit)]
        if len(named := narrowed(named, lambda facts: facts.meaning.exact)) > 1:
            return named
        layout.give(Role.WEIGHT, named, "it stands in place of a quantity")
    for facts in layout.used(Role.WEIGHT):
        count = layout.count
        if count and not layout.is_chosen(count) and not _fills_gaps(layout, facts, count):
            layout.withdraw(count, "the orders are by weight")
        layout.columns.setdefault(Role.QUANTITY, ())
    return []


def is_slitter(layout: Layout) -> bool:
    """A bent bar has a developed length, which several languages call as they do a width."""
    if layout.hints.slitting is not None:
        return layout.hints.slitting
    has_section = any(facts.meaning.any(Term.PROFILE) for facts in layout.used(Role.MATERIAL))
    is_sawn = has_section or not all(map(layout.is_open, ANGLES))
    is_by_width = layout.is_slit or (layout.length.meaning.any(Term.WIDTH) and not is_sawn)
    return is_by_width or layout.hints.has_stock_weight or bool(layout.used(Role.WEIGHT))


def find_weight_per_length(layout: Layout) -> None:
    """One that differs within a material is left to be asked about."""
    if layout.is_open(Role.WEIGHT_PER_LENGTH):
        named = [f for f in (*layout.free, *layout.used(Role.MATERIAL)) if is_per_length(layout, f)]
        named = narrowed(named, lambda facts: units_in(facts.heading).per in ("m", "ft"))[:1]
        if not layout.is_of_orders or all(is_steady(layout, facts) for facts in named):
            layout.give(Role.WEIGHT_PER_LENGTH, named)


def find_stock_measures(layout: Layout) -> None:
    """At a slitter a metre runs along the coil, and says nothing of its width."""
    is_slit = bool(layout.hints.slitting)
    rates = [f for f in layout.free if is_price_by_measure(f.heading) and f.given]
    by_weight = [facts for facts in rates if units_in(facts.heading).per not in MILLIMETRES]
    if not any(len(facts.texts) == len(facts.cells) for facts in layout.used(Role.PRICE)):
        layout.give(Role.PRICE_BY_MEASURE, by_weight if is_slit else rates)
    if not is_slit:
        find_weight_per_length(layout)
    is_priced_so = set(by_weight) & set(layout.used(Role.PRICE_BY_MEASURE))
    is_needed = is_priced_so and layout.is_open(Role.WEIGHT_PER_LENGTH)
    if is_slit or layout.hints.is_by_weight or is_needed:
        named = [f for f in layout.free if _is_of_one(f.heading) and f.texts]
        layout.give(Role.WEIGHT, narrowed(named, lambda facts: facts.meaning.exact)[:1])


def units_of(table: Table, column: int) -> Units:
    """Those that a column's header names, in either of its rows."""
    below = units_in(None if table.unit_row is None else table.cell(table.unit_row, column))
    return below if below.weight else units_in(table.heading(column))


def has_weights(stock: Table) -> bool:
    return any(_is_of_one(stock.heading(c)) and stock.sample(c) for c in stock.span)


def _is_said(layout: Layout) -> bool:
    return bool(layout.hints.slitting or layout.hints.has_stock_weight)


def _runs_along(facts: Facts) -> bool:
    unit = facts.own_unit
    return (
        unit in ("m", "ft") and facts.typical * convert(MILLIMETRES[unit], "mm", "m") > _LONGEST_BAR
    )


def _words(heading: object) -> set[str]:
    return set(name_of(heading).split())


def _is_of_one(heading: object) -> bool:
    """Of one bar or coil, in the stock."""
    is_whole = units_in(heading).per not in MILLIMETRES and not _words(heading) & qualifiers(
        "total"
    )
    return is_whole and meaning_of(heading).any(Term.WEIGHT) and not is_price_by_measure(heading)


def _is_in_weight(facts: Facts) -> bool:
    """`Qty (kg)`, or `500 kg` under Quantity. A `t` with no brackets is more often a thickness."""
    unit = units_in(facts.heading).weight
    is_named = unit in ("kg", "lb") or (unit and re.search(r"[(\[]", str(facts.heading)))
    return bool(is_named) or facts.mostly(lambda text: text[0].isdigit() and units_in(text).weight)


def _ordered(layout: Layout) -> list[Facts]:
    """The columns that could hold the weight of a whole order."""
    return [
        facts
        for facts in layout.free
        if facts.texts
        and (facts.meaning.any(Term.WEIGHT) or (facts.holds_numbers and _is_in_weight(facts)))
        and not facts.meaning.any(Term.PRICE, Term.APART, Term.RESULT)
        and units_in(facts.heading).per is None
        and not _words(facts.heading) & (qualifiers("each") | qualifiers("limit"))
    ]


def _give_up_quantity(layout: Layout, is_slit: bool) -> None:
    count = layout.count
    is_meant = is_slit or layout.hints.stock_has_weights
    if count and is_meant and _is_in_weight(count) and not layout.is_chosen(count):
        layout.withdraw(count, "")
        layout.give(Role.WEIGHT, [count], "its quantities are weights")
        layout.columns[Role.QUANTITY] = ()


def _is_ordered(layout: Layout, facts: Facts, is_slit: bool) -> bool:
    """Elsewhere a Weight only tells what the pieces weigh."""
    if not layout.is_open(Role.WEIGHT):
        return False
    if (count := layout.count) is not None:
        return (is_slit or not count.texts) and _fills_gaps(layout, facts, count)
    if _is_said(layout) or (is_slit and layout.hints.stock_has_weights):
        return True
    is_of_pieces = goes_with(facts.numbers, layout.length.numbers, layout.materials)
    if is_slit:
        return not (is_of_pieces and len(set(layout.length.given)) >= _TELLING)
    rows = Counter(layout.materials)
    can_tell = len(rows) == 1 or max(rows.values(), default=0) > 1
    return layout.hints.stock_has_weights and can_tell and not is_of_pieces


def _fills_gaps(layout: Layout, weight: Facts, count: Facts) -> bool:
    cell = layout.table.cell
    rows = (row for row in layout.table.body if cell(row, count.index) is None)
    return any(cell(row, weight.index) and is_numeric(layout.length_cell(row)) for row in rows)


def is_per_length(layout: Layout, facts: Facts) -> bool:
    units = units_of(layout.table, facts.index)
    is_a_weight = units.weight or facts.meaning.any(Term.WEIGHT)
    if is_a_weight and (units.per in MILLIMETRES or name_of(facts.heading) == "weight per length"):
        return bool(facts.texts)
    return facts.meaning.any(Term.WEIGHT) and facts.mostly(lambda t: units_in(t).per in MILLIMETRES)


def is_steady(layout: Layout, facts: Facts) -> bool:
    weights: dict[tuple[str, ...], list[float]] = defaultdict(list)
    for material, weight in zip(layout.materials, facts.numbers, strict=True):
        weights[material] += [weight] if weight else []
    return all(max(each) <= min(each) * ROUNDING for each in weights.values() if each)
