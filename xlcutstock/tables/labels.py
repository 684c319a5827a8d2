"""Deal the order rows, which the solver merged by length, back onto the pieces."""

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from xlcutstock.model.job import Order
from xlcutstock.model.pattern import produced
from xlcutstock.model.problem import most_of
from xlcutstock.model.result import Plan


class Share(NamedTuple):
    """The pieces that go to one order row, or to none if they are surplus."""

    order: Order | None
    pieces: int


def deal(plan: Plan) -> list[dict[Fraction, list[Share]]]:
    """For each pattern and length, whose the pieces are, over all the pattern's bars.

    Rows are filled one after another, so each is finished as early as it can be.
    """
    waiting = {
        item.length: deque(Share(order, order.quantity) for order in item.orders)
        for item in plan.problem.items
    }
    return [
        {
            cut.length: list(_take(waiting[cut.length], cut.pieces * pattern.repeat))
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
        surplus = max(0, left[item.length] - item.quantity)
        for order in item.orders:
            most = most_of(order, overrun)
            extra = surplus if most is None else min(surplus, most - order.quantity)
            pieces = min(left[item.length], order.quantity + extra)
            surplus -= extra
            left[item.length] -= pieces
            yield Share(order, pieces)
