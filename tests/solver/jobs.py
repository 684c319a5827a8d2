"""Jobs written the short way."""

from fractions import Fraction

from xlcutstock.model.cost import surplus_of
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.pattern import produced
from xlcutstock.model.settings import VOCABULARY, Kind, Settings
from xlcutstock.solver import solve


def exact(number):
    return None if number is None else Fraction(str(number))


def job(orders, *stock, **settings):
    """`orders` maps lengths to quantities. A stock is a length, or (length, quantity[, price])."""
    rows = [(*row, None)[:3] if isinstance(row, tuple) else (row, None, None) for row in stock]
    for name, value in settings.items():
        if VOCABULARY[name].kind in (Kind.LENGTH, Kind.RATE):
            settings[name] = exact(value)
    return Job(
        tuple(Order(exact(length), quantity) for length, quantity in orders.items()),
        tuple(Stock(exact(length), quantity, exact(price)) for length, quantity, price in rows),
        Settings(**settings),
    )


def free_bars(found):
    return 0 if found.problem.settings.waste_cost else found.free_bars


def pieces_off(found):
    """Its surplus and its shortfall."""
    cut = produced(found.patterns)
    lacking = sum(max(0, item.quantity - cut[item.size]) for item in found.problem.items)
    return lacking + sum(surplus_of(found.problem, found.patterns).values())


def plan(*arguments, **settings):
    (only,) = solve(job(*arguments, **settings)).plans
    return only
