"""The oracle against cases worked by hand, and against a search that is plainer still."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction as F
from itertools import combinations_with_replacement, product

import pytest
from hypothesis import given

from tests.solver.brute_force import optimum
from tests.solver.jobs import free_bars, pieces_off
from tests.solver.strategies import jobs, mixed_job
from xlcutstock.model.cost import stock_used
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.problem import problems_of
from xlcutstock.model.result import Plan, Status
from xlcutstock.model.settings import Settings
from xlcutstock.model.verify import InvalidPlanError, verify

BAR = (Stock(F(10)),)


def best(orders, stock=BAR, **settings):
    rows = tuple(Order(F(length), quantity) for length, quantity in orders.items())
    return optimum(Job(rows, stock, Settings(**settings)))


def checked(problem, patterns):
    """The verified plan of these patterns."""
    plan = Plan(problem, Status.SHORT, tuple(patterns))
    return verify(plan if plan.unfilled else replace(plan, status=Status.FEASIBLE, bound=F(0)))


@pytest.mark.parametrize(
    ("orders", "settings", "cost", "setups", "surplus"),
    [
        ({5: 4}, {}, 20, 1, 0),
        ({5: 4}, {"kerf": F(1)}, 40, 1, 0),
        ({10: 1}, {"kerf": F(3)}, 10, 1, 0),
        ({5: 2}, {"trim_end": F(1)}, 20, 1, 0),
        ({5: 3}, {}, 20, 2, 0),
        ({5: 3}, {"overrun": "any"}, 20, 1, 1),
        ({5: 3}, {"overrun": F("0.33")}, 20, 2, 0),
        ({5: 3}, {"max_setups": 1}, 30, 1, 0),
        ({2: 4}, {"max_pieces": 2}, 20, 1, 0),
        ({6: 1, 4: 1}, {"max_distinct": 1}, 20, 2, 0),
        ({5: 3}, {"waste_cost": F(1), "setup_cost": F(100)}, 115, 1, 0),
        ({5: 3}, {"waste_cost": F(1), "overrun": "any"}, 5, 1, 1),
        ({5: 3}, {"method": "classic"}, 110, 1, 1),
        ({5: 1}, {"waste_cost": F(2), "kerf": F(1), "min_offcut": F(4)}, 6, 1, 0),
    ],
)
def test_cases_worked_by_hand(orders, settings, cost, setups, surplus):
    found = best(orders, **settings)
    assert found.complete
    assert (found.cost, found.setups, found.off) == (cost, setups, surplus)


def test_stock_on_the_rack_is_free_once_other_stock_is_priced():
    assert best({5: 3}, (Stock(F(10), price=F(7)), Stock(F(5), 1))).cost == 7


def test_short_stock_cuts_the_most_ordered_length():
    found = best({7: 2, 5: 2}, (Stock(F(10), 2),))
    assert (found.complete, found.ordered_length_cut) == (False, 17)


def test_a_limit_can_rule_out_every_plan():
    assert not best({5: 3}, max_waste=F(4)).complete
    assert best({5: 3}, max_waste=F(4), min_offcut=F(5)).complete


@given(jobs())
def test_the_model_accepts_the_optimum_and_costs_it_alike(job):
    (problem,), found = problems_of(job), optimum(job)
    supplies = {(supply.length, supply.price): supply for supply in problem.supplies}
    patterns = [
        Pattern(
            supplies[run.stock, run.price],
            run.repeat,
            tuple(Cut(kind.length, n) for kind, n in run.cuts.items()),
        )
        for run in found.runs
    ]
    plan = checked(problem, patterns)
    assert plan.status.complete == found.complete
    assert (plan.cost.total, stock_used(patterns)) == (found.cost, found.stock)
    assert pieces_off(plan) == found.off


def every_plan(problem, bars):
    """Each valid plan of up to this many bars, judged by the verifier alone."""

    def valid(choices):
        for choice in choices:
            try:
                patterns = [Pattern(bar, n, cuts) for (bar, cuts), n in Counter(choice).items()]
                yield checked(problem, patterns)
            except InvalidPlanError:
                continue

    lengths = [item.length for item in problem.items]
    singles = valid(
        [(supply, tuple(Cut(n, a) for n, a in zip(lengths, counts, strict=True) if a))]
        for supply in problem.supplies
        for counts in product(*(range(supply.length // length + 1) for length in lengths))
    )
    ways = [(plan.patterns[0].stock, plan.patterns[0].cuts) for plan in singles]
    for count in range(bars + 1):
        yield from valid(combinations_with_replacement(ways, count))


@pytest.mark.parametrize("seed", range(60))
def test_no_list_of_bars_beats_the_optimum(seed):
    job = mixed_job(random.Random(seed))
    orders = zip(job.orders, (2, 1), strict=False)  # three pieces never need a fourth bar
    job = replace(job, orders=tuple(replace(o, quantity=min(o.quantity, n)) for o, n in orders))
    (problem,), found = problems_of(job), optimum(job)
    ordered = sum(order.length * order.quantity for order in job.orders)

    def rank(plan):
        cut = ordered - sum(each.length * each.pieces for each in plan.unfilled)
        off = pieces_off(plan)
        return (
            -cut,
            plan.cost.total,
            free_bars(plan),
            stock_used(plan.patterns),
            plan.setups,
            off,
        )

    expected = (
        -found.ordered_length_cut,
        found.cost,
        found.free_bars,
        found.stock,
        found.setups,
        found.off,
    )
    assert min(map(rank, every_plan(problem, bars=3))) == expected
