"""Cut Rack is the next job's Stock."""

from fractions import Fraction as F

from hypothesis import given
from hypothesis import strategies as st

from tests.report.results import first_fit
from tests.report.trades import coils
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import Settings
from xlcutstock.report import records
from xlcutstock.report.rack import rack_after
from xlcutstock.report.sheets import report


def test_used_bars_are_struck_and_offcuts_added_and_all_else_is_kept():
    stock = (
        Stock(F(900), None, F(20), "Oak", "New"),
        Stock(F(1000), 1, F(5), "Oak", "Bay 1"),
        Stock(F(1000), 3, F(5), "Oak", "Bay 2"),
        Stock(F(400), 1, F(0), "Oak", "Offcut"),
        Stock(F(2000), 7, None, "Ash", "Bay 3"),
    )
    job = Job((Order(F(600), 2, material="Oak"),), stock, Settings(min_offcut=F(100)))
    rows = [
        (900, None, 20, "Oak", "New"),
        (1000, 2, 5, "Oak", "Bay 2"),
        (400, 3, 0, "Oak", "Offcut"),
        (2000, 7, None, "Ash", "Bay 3"),
    ]
    assert records.rack(first_fit(job)).rows == rows
    assert list(map(tuple, report(first_fit(job))[4].rows[4:])) == rows


def test_coils_bear_their_own_weights():
    assert report(coils())[4].rows[3:] == [
        ["Width (mm)", "Quantity", "Price", "Material", "Label", "Weight (kg)"],
        [1200, 1, 4000, "DX51", None, 6000],
        [120, 2, 0, "DX51", "Offcut", 600],
    ]


@given(
    st.lists(st.tuples(st.sampled_from([60, 100]), st.integers(1, 3), st.sampled_from("AB"))),
    st.lists(st.tuples(st.integers(10, 100), st.integers(1, 5)), min_size=1, max_size=4),
)
def test_with_no_losses_the_rack_shrinks_by_just_what_is_cut(rack, wanted):
    stock = (Stock(F(100), 1), *(Stock(F(length), n, label=label) for length, n, label in rack))
    orders = tuple(Order(F(length), pieces) for length, pieces in wanted)
    result = first_fit(Job(orders, stock, Settings(min_offcut=F(1))))
    cut = sum(row[1] * row[4] for row in records.orders(result).rows)
    before, after = (
        sum(r.length * r.quantity for r in rows) for rows in (stock, rack_after(result))
    )
    assert before - after == cut
    assert all(row.quantity > 0 for row in rack_after(result))
