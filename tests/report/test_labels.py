from collections import Counter
from dataclasses import replace
from fractions import Fraction as F

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.report.results import first_fit, small
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import Settings
from xlcutstock.report.labels import deal, deal_stock, produced_by_order, pulls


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
    assert list(produced_by_order(plan)) == [(exact, 1), (loose, 3)]


def test_a_shortage_falls_on_the_last_rows():
    (plan,) = small().plans
    shares = produced_by_order(replace(plan, patterns=plan.patterns[:1]))
    assert [(order.label, pieces) for order, pieces in shares] == [("A", 3), ("B", 1), ("C", 2)]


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
