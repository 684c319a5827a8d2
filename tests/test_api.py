import json
import subprocess
import sys
from collections import Counter
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest

import xlcutstock

ORDERS = {600: 3, 400: 3}  # three bars of 1000, in one pattern


def solve(orders=ORDERS, stock=1000, **settings):
    return xlcutstock.solve(orders, stock, effort="quick", **settings)


@pytest.fixture(scope="module")
def result():
    return solve([(600, 3, "<rail>", "<Oak>"), (400, 3, "post", "<Oak>"), (500, 4, "", "Ash")])


@pytest.mark.parametrize(
    "orders",
    [
        ORDERS,
        Counter([600, 400] * 3),
        zip(["600", Decimal(400)], [3, 3], strict=True),
        np.array([[600, 3], [400, 3]]),
        [{"length": 600, "qty": 3}, {"length": 400, "qty": 3, "label": "post"}],
        pd.Series(ORDERS),
        pd.DataFrame([(600, 3), (400, 3)]),
        pd.DataFrame({"Qty": [3, 3, None], "Length": [600, 400, None], "Label": [None, "a", None]}),
        pd.DataFrame({"Length": [600, 400, 400], "Qty": [3, 1, 2]}).groupby("Length").sum(),
    ],
)
def test_orders_in_any_form(orders):
    (pattern,) = solve(orders).plans[0].patterns
    assert (pattern.stock, pattern.repeat, pattern.cuts) == (1000, 3, {600: 1, 400: 1})


@pytest.mark.parametrize("form", ["records", "list", "split"])
def test_the_blanks_of_a_dataframe_stay_blank_in_its_rows(form):
    frame = pd.DataFrame([(600, 1, "a", None, None), (400, 0, None, None, 1)])
    frame.columns = ["Length", "Quantity", "Label", "Material", "Max quantity"]
    orders = frame.to_dict(form)
    (pattern,) = solve(orders["data"] if form == "split" else orders).plans[0].patterns
    assert pattern.cuts == {600: 1, 400: 1}


@pytest.mark.parametrize(
    ("stock", "cost"),
    [
        ([1000], 3000),
        (np.array([1000.0]), 3000),
        ({1000: 5}, 3000),
        ("1000::2.5", 7.5),
        ([(1000, None, 2.5)], 7.5),
        (pd.DataFrame({"Length": [1000], "Quantity": [None], "Price": [2.5]}), 7.5),
    ],
)
def test_stock_in_any_form(stock, cost):
    assert solve(stock=stock).cost == cost


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"orders": {600: 3, 1200: 1}}, "orders, row 2: A piece of 1200 is longer"),
        ({"orders": {600: 2.5}}, "orders, row 1: Quantity is 2.5"),
        ({"orders": [600, 400]}, "600 is not an order"),
        ({"orders": None}, "None is not an order"),
        ({"orders": {}}, "no orders"),
        ({"stock": None}, "No stock length"),
        ({"stock": (1000, 5)}, r"Write \[1000, 5\] or \[\(1000, 5\)\]"),
        ({"kref": 3}, "Did you mean kerf"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(xlcutstock.InputError, match=words):
        solve(**arguments)


def test_totals_and_tables(result):
    assert [(plan.material, plan.bars) for plan in result.plans] == [("<Oak>", 3), ("Ash", 2)]
    assert (result.bars, result.setups, result.cost, result.bound) == (5, 2, 5000, 5000)
    assert (result.status, result.complete, result.warnings) == ("optimal", True, ())
    assert result.patterns.Repeat.sum() == result.stock.Bars.sum() == 5
    assert result.orders.Produced.sum() == result.pieces.Pieces.sum() == 10
    assert result.costs.Cost.sum() == result.stages.groupby("Material").Cost.min().sum() == 5000
    assert json.loads(json.dumps(result.to_dict()))["plans"][1]["bars"] == 2


def test_it_shows_itself(result):
    assert "Ash: 2 bars" in repr(result)
    assert "Repeat" in repr(result)
    assert "<td>&lt;Oak&gt;</td>" in result._repr_html_()


def test_a_saved_workbook_solves_again(result, tmp_path):
    result.save(tmp_path / "plan.xlsx")
    again = xlcutstock.solve(tmp_path / "plan.xlsx")
    assert again.plans == result.plans
    again.save(tmp_path / "again.xlsx")
    assert {"Cut Plan", "Orders"} <= {*openpyxl.load_workbook(tmp_path / "again.xlsx").sheetnames}
    with pytest.raises(xlcutstock.InputError, match="xlsx"):
        result.save(tmp_path / "plan.csv")


def test_the_import_is_light():
    code = "import sys, xlcutstock; xlcutstock.solve; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numba", "openpyxl", "pandas", "scipy"} & set(loaded)


def test_orders_may_be_a_mapping_of_columns():
    columns = {"Length": [400, 300], "Qty": [2, 1], "Mark": ["A"]}
    orders = xlcutstock.solve(columns, 1200, effort="quick").orders
    assert orders[["Length", "Ordered"]].to_numpy().tolist() == [[400, 2], [300, 1]]
