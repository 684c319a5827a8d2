"""Cut Rack is the next job's Stock."""

import json
from fractions import Fraction as F
from typing import NamedTuple

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlcutstock
from tests.cli.test_solve import run
from tests.reading.sheets import read
from tests.report.results import first_fit
from tests.report.trades import coils, planned
from xlcutstock.excel import formulas
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import Shape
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


def test_so_they_do_where_no_row_of_the_list_happens_to_give_a_weight():
    orders = [("Length", "Quantity", "Weight (kg)"), (1000, 1, None)]
    stock = {"Stock": [("Length", "Quantity", "Weight (kg)"), (1000, 5, 5000)]}
    job = read(orders, more=stock, columns="quantity=B; weight=C", slitting=False, unit="mm")
    header, (row,) = records.rack(first_fit(job))
    assert (header[-1], row[-1]) == ("Weight (kg)", 5000)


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


@pytest.mark.parametrize(
    ("unit", "bar", "listed"), [("mm", 6000, "2996"), ("m", 6, "2.996"), ("in", 240, "119.8125")]
)
def test_a_mitred_offcut_is_rounded_down_to_what_a_tape_shows(unit, bar, listed):
    order = Order(F(bar, 2), 1, shape=Shape(F(0), F(30)))
    settings = Settings(unit=unit, kerf=F(bar, 2000), min_offcut=F(1))
    result = planned(Job((order,), (Stock(F(bar), 1),), settings), (1, order))
    assert [row.length for row in rack_after(result)] == [F(listed)]


class Shop(NamedTuple):
    """Its sheets as they are typed. Each job takes stock from the rack, and leaves an offcut."""

    orders: list[tuple]
    stock: list[tuple]
    settings: dict[str, object]
    weight: float  # of one unit of length


SHOPS = {
    "sections": Shop(
        [("Length (mm)", "Quantity", "Material"), (2300, 3, "IPE 200"), (700, 2, "IPE 200")],
        [
            ("Length (mm)", "Quantity", "Price", "Material", "Label", "kg/m"),
            (6000, 9, 150, "IPE 200", "Bay 1", 22.4),
            (2500, 1, 0, "IPE 200", "007", 22.4),
            (7500, 4, 99.5, "SHS 100", "Bay 2", 14.4),
        ],
        {"kerf": 3, "trim_start": 10, "min_offcut": 500},
        0.0224,
    ),
    "inches": Shop(
        [("Length (in)", "Quantity", "Left angle", "Right angle"), ("41 3/8", 3, 0, 30)],
        [("Length (in)", "Quantity", "lb/ft"), (240, 5, 2.4)],
        {"kerf": 0.125, "depth": 2, "min_offcut": 12},
        0.2,
    ),
    "coils": Shop(
        [("Width (mm)", "Weight (kg)"), (310, 2500), (95, 900)],
        [("Width (mm)", "Quantity"), (1250, 4)],
        {"stock_weight": "7 t", "trim": 5, "min_offcut": 100},
        5.6,
    ),
}


def typed(path, shop, stock):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (
        ("Orders", shop.orders),
        ("Stock", stock),
        ("Settings", shop.settings.items()),
    ):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def held(stock):
    return sum(row[0] * row[1] for row in stock)


@pytest.mark.parametrize("name", SHOPS)
def test_the_sheet_feeds_the_next_job_twice_running_and_length_is_conserved(name, tmp_path):
    shop = SHOPS[name]
    stock, before, offcuts_taken = shop.stock, held(shop.stock[1:]), 0
    for _ in range(3):
        done = run(
            "solve", path := typed(tmp_path / "job.xlsx", shop, stock), "--in-place", "--json"
        )
        assert done.exit_code == 0, done.stderr
        result = json.loads(done.stdout)
        (plan,) = result["plans"]
        assert result["warnings"] == []
        assert plan["weights"]["stock"] == pytest.approx(
            shop.weight * sum(pull["length"] * pull["count"] for pull in plan["stock"])
        )
        stock = list(openpyxl.load_workbook(path)["Cut Rack"].values)
        gone = (plan["weights"]["produced"] + plan["weights"]["scrap"]) / shop.weight
        assert held(stock[4:]) == pytest.approx(before - gone)
        before = held(stock[4:])
        offcuts_taken += sum(pull["label"] == "Offcut" for pull in plan["stock"])
    assert offcuts_taken


@pytest.mark.parametrize("name", SHOPS)
def test_so_does_the_data_frame(name):
    shop = SHOPS[name]
    orders, stock = (pd.DataFrame(t[1:], columns=t[0]) for t in (shop.orders, shop.stock))
    for _ in range(3):
        result = xlcutstock.solve(orders, stock, **shop.settings)
        assert result.complete and not result.warnings
        gone = result.weights[["Produced", "Scrap"]].to_numpy().sum() / shop.weight
        assert held(result.rack.to_numpy()) == pytest.approx(held(stock.to_numpy()) - gone)
        stock = result.rack


def test_a_rerun_does_not_take_it_for_the_stock(tmp_path):
    shop = SHOPS["sections"]
    path = typed(tmp_path / "job.xlsx", shop, shop.stock)
    first, second = (run("solve", path, "--in-place", "--json").stdout for _ in range(2))
    assert json.loads(first)["rack"] and first == second


def test_a_formula_takes_the_whole_sheet_and_an_empty_rack_is_no_stock():
    def bars_from_rack(stocked):
        job = Job((Order(F(950), 2),), (Stock(F(1000), stocked),), Settings(min_offcut=F(100)))
        sheet = report(first_fit(job))[4].block()
        return formulas.cutbars([[900, 1]], sheet, [[None]], [[None]], "////")[0][0]

    assert bars_from_rack(3) == 1
    assert "No stock length is given" in bars_from_rack(2)
