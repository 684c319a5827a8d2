from collections import Counter
from dataclasses import replace
from fractions import Fraction as F

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.report.results import first_fit, small
from xlcutstock.model.cost import filler_of, surplus_of
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.problem import least_of, problems_of
from xlcutstock.model.result import Plan, Status
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import Shape
from xlcutstock.report.labels import (
    deal,
    deal_stock,
    pulls,
    shortfall_by_order,
    tallies,
    unfilled_by_order,
)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from([20, 30, 45]), st.integers(1, 9)), min_size=1))
def test_each_row_gets_its_quantity_and_each_piece_one_row(rows):
    orders = tuple(Order(F(length), pieces, str(n)) for n, (length, pieces) in enumerate(rows))
    (plan,) = first_fit(Job(orders, (Stock(F(100)),))).plans
    got = Counter()
    for pattern, dealt in zip(plan.patterns, deal(plan), strict=True):
        for cut in pattern.cuts:
            assert sum(share.pieces for share in dealt[cut.size]) == cut.pieces * pattern.repeat
            for order, count in dealt[cut.size]:
                assert order.length == cut.length
                got[order] += count
    assert got == {order: order.quantity for order in orders}


def test_surplus_bears_no_label_and_counts_for_the_rows_that_allow_it():
    exact, loose = Order(F(50), 1, "exact"), Order(F(50), 1, "loose", max_quantity=3)
    (plan,) = first_fit(Job((exact, loose), (Stock(F(100)),), Settings())).plans
    plan = replace(plan, patterns=(replace(plan.patterns[0], repeat=2),))
    assert deal(plan) == [{exact.size: [(exact, 1), (loose, 1), (None, 2)]}]
    assert [(row.order, row.produced) for row in tallies(plan)] == [(exact, 1), (loose, 3)]


def test_a_shortage_falls_on_the_last_rows():
    (plan,) = small().plans
    rows = tallies(replace(plan, patterns=plan.patterns[:1]))
    assert [(row.order.label, row.produced) for row in rows] == [("A", 3), ("B", 1), ("C", 2)]


def cutting(pieces, *orders, **given):
    """A plan of so many pieces of the orders' one size, each from a bar of its own."""
    (problem,) = problems_of(Job(orders, (Stock(F(100)),), Settings(**given)))
    (item,) = problem.items
    pattern = Pattern(problem.supplies[0], pieces, (Cut(item.length, 1, item.shape),))
    return Plan(problem, Status.FEASIBLE, (pattern,))


def test_every_row_gets_its_least_before_any_gets_its_quantity():
    a, b, c = Order(F(50), 10, "A"), Order(F(50), 10, "B"), Order(F(50), 10, "C", min_quantity=9)
    plan = cutting(26, a, b, c, underrun=F(1, 5))
    assert deal(plan) == [{a.size: [(a, 9), (b, 8), (c, 9)]}]
    assert shortfall_by_order(plan) == [(a, 1), (b, 2), (c, 1)]
    assert unfilled_by_order(plan) == []


def test_filler_comes_after_the_orders_and_before_surplus():
    filler, order = Order(F(50), 0, "Stock", max_quantity=2), Order(F(50), 3, "A", max_quantity=5)
    assert deal(cutting(3, filler, order)) == [{order.size: [(order, 3)]}]
    assert deal(cutting(6, filler, order)) == [{order.size: [(order, 3), (filler, 2), (None, 1)]}]


def test_rows_whose_shapes_turn_into_each_other_share_their_pieces():
    left = Order(F(50), 1, "left", shape=Shape(F(45), F(0), turn=True))
    right = Order(F(50), 2, "right", shape=Shape(F(0), F(-45), turn=True))
    assert deal(cutting(3, left, right)) == [{left.size: [(left, 1), (right, 2)]}]


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(1, 4)), min_size=1, max_size=5), st.data())
def test_the_rows_add_up_to_what_the_model_counts(rows, data):
    assume(any(quantity for quantity, _ in rows))
    orders = [Order(F(50), n, str(at), max_quantity=n + more) for at, (n, more) in enumerate(rows)]
    pieces = data.draw(st.integers(1, sum(order.max_quantity for order in orders)))
    plan = cutting(pieces, *orders, underrun=F(1, 3))
    problem, got = plan.problem, list(tallies(plan))
    assert sum(row.produced for row in got) == pieces
    assert sum(row.surplus for row in got) == sum(surplus_of(problem, plan.patterns).values())
    filler = sum(row.produced for row in got if row.order.is_filler)
    assert filler == sum(filler_of(problem, plan.patterns).values())
    assert sum(row.unfilled for row in got) == sum(cut.pieces for cut in plan.unfilled)
    assert all(row.produced <= row.order.max_quantity for row in got)
    assert plan.unfilled or all(r.produced >= least_of(r.order, problem.settings) for r in got)


@given(
    st.lists(st.tuples(st.sampled_from([70, 100]), st.integers(1, 3)), max_size=8),
    st.integers(1, 20),
)
def test_no_stock_row_gives_more_bars_than_it_has_and_the_rack_goes_first(rack, pieces):
    rows = [Stock(F(length), bars, label=f"R{n}") for n, (length, bars) in enumerate(rack)]
    (plan,) = first_fit(Job((Order(F(45), pieces),), (Stock(F(100), label="new"), *rows))).plans
    assert [drawn.total() for drawn in deal_stock(plan)] == [p.repeat for p in plan.patterns]
    pulled = {pull.label: pull.bars for pull in pulls(plan)}
    assert sum(pulled.values()) == plan.bars
    assert all(pulled.get(row.label, 0) <= row.quantity for row in rows)
    if "new" in pulled:
        assert all(pulled[row.label] == row.quantity for row in rows if row.length == 100)
