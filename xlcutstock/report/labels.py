"""Deal the rows that the solver merged back: orders onto the pieces, and stock onto the bars."""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from xlcutstock.model.job import Order, Stock
from xlcutstock.model.pattern import produced
from xlcutstock.model.problem import Supply, most_of
from xlcutstock.model.result import Plan
from xlcutstock.model.shape import Size


class Share(NamedTuple):
    """The pieces that go to one order row, or to none if they are surplus."""

    order: Order | None
    pieces: int


class Pull(NamedTuple):
    """The bars to take from the stock rows of one length, price and label."""

    supply: Supply
    label: str
    bars: int
    available: int | None  # None: unlimited


def deal(plan: Plan) -> list[dict[Size, list[Share]]]:
    """For each pattern and size, whose the pieces are, over all the pattern's bars.

    Rows are filled one after another, so each is finished as early as it can be.
    """
    waiting = {
        item.size: deque(Share(order, order.quantity) for order in item.orders)
        for item in plan.problem.items
    }
    return [
        {
            cut.size: list(_take(waiting[cut.size], cut.pieces * pattern.repeat))
            for cut in pattern.cuts
        }
        for pattern in plan.patterns
    ]


def _take(waiting: deque[Share], pieces: int) -> Iterator[Share]:
    while pieces and waiting:
        order, wanted = waiting.popleft()
        if wanted > pieces:
            waiting.appendleft(Share(order, wanted - pieces))
        yield Share(order, min(wanted, pieces))
        pieces -= min(wanted, pieces)
    if pieces:
        yield Share(None, pieces)


def produced_by_order(plan: Plan) -> Iterator[Share]:
    """What each order row gets in all. Surplus goes to the first rows that allow it."""
    left, overrun = produced(plan.patterns), plan.problem.settings.allowed_overrun
    for item in plan.problem.items:
        surplus = max(0, left[item.size] - item.quantity)
        for order in item.orders:
            most = most_of(order, overrun)
            extra = surplus if most is None else min(surplus, most - order.quantity)
            pieces = min(left[item.size], order.quantity + extra)
            surplus -= extra
            left[item.size] -= pieces
            yield Share(order, pieces)


def unfilled_by_order(plan: Plan) -> Iterator[tuple[Order, int]]:
    """The order rows that are left short, and by how many pieces."""
    for order, made in produced_by_order(plan):
        if order and made < order.quantity:
            yield order, order.quantity - made


def deal_stock(plan: Plan) -> list[Counter[str]]:
    """For each pattern, the labels of the stock rows that its bars come from, and how many.

    What is on the rack goes before what has to be bought.
    """
    waiting = {supply: deque(_rack_first(supply)) for supply in plan.problem.supplies}
    return [_draw(waiting[pattern.stock], pattern.repeat) for pattern in plan.patterns]


def _rack_first(supply: Supply) -> list[Stock]:
    return sorted(supply.rows, key=lambda row: row.quantity is None)


def _draw(rows: deque[Stock], bars: int) -> Counter[str]:
    drawn: Counter[str] = Counter()
    while bars and rows:
        row = rows.popleft()
        taken = bars if row.quantity is None else min(bars, row.quantity)
        if row.quantity != taken:
            rows.appendleft(replace(row, quantity=row.quantity and row.quantity - taken))
        drawn[row.label] += taken
        bars -= taken
    return drawn + Counter({"": bars})


def pulls(plan: Plan) -> list[Pull]:
    """The stock to pull or buy: unlimited stock first, then the rack's from the longest down."""
    taken: Counter[tuple[Supply, str]] = Counter()
    for pattern, drawn in zip(plan.patterns, deal_stock(plan), strict=True):
        taken.update({(pattern.stock, label): bars for label, bars in drawn.items()})
    found = [Pull(*row, bars, _available(*row)) for row, bars in taken.items()]
    return sorted(found, key=lambda pull: (pull.available is not None, -pull.supply.length))


def _available(supply: Supply, label: str) -> int | None:
    counts = [row.quantity for row in supply.rows if row.label == label]
    return None if None in counts else sum(filter(None, counts))
