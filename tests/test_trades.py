"""Mitres, weights, fillers and splices, by each way in."""

import csv
import json
from typing import NamedTuple

import pandas as pd
import pytest

import xlcutstock
from tests.cli.test_solve import run
from xlcutstock.excel import formulas


class Case(NamedTuple):
    rows: list[list[object]]
    stock: object
    settings: dict[str, object]
    bars: int


MITRED = ["Length", "Quantity", "Left angle", "Right angle"]
CASES = {
    # Six sides of 1030 are 6180, and five joints each nest by 40.
    "nested": Case([MITRED, [1030, 6, 45, 45]], 6000, {"depth": 40, "turn": "yes"}, 1),
    "not turned": Case([MITRED, [1030, 6, 45, 45]], 6000, {"depth": 40}, 2),
    "90 is square": Case([MITRED, [1030, 6, 45, 135]], 6000, {"depth": 40}, 1),
    "by weight": Case([["Width", "Weight (kg)"], [400, 6100]], 1200, {"stock_weight": "6t"}, 2),
    "underrun": Case(
        [["Width", "Weight (kg)"], [400, 6100]], 1200, {"stock_weight": "6t", "underrun": "2%"}, 1
    ),
    "fillers": Case([["Width", "Qty", "Max qty"], [700, 1, 1], [250, 0, 9]], 1200, {}, 1),
    "spliced": Case(
        [["Length", "Quantity"], [15000, 3]], 12000, {"too_long": "splice", "lap": 600}, 4
    ),
}
every_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES)


def saved(case, folder):
    with (path := folder / "job.csv").open("w", newline="") as file:
        csv.writer(file).writerows(case.rows)
    flags = (f"--{name.replace('_', '-')}={value}" for name, value in case.settings.items())
    return path, f"--stock={case.stock}", *flags


@every_case
def test_flags_and_the_workbook_that_they_give(case, tmp_path):
    written = tmp_path / "plan.xlsx"
    first = run("solve", *saved(case, tmp_path), "--effort=quick", "--json", "-o", written)
    plans = json.loads(first.stdout)["plans"]
    assert [plan["bars"] for plan in plans] == [case.bars]
    again = json.loads(run("solve", written, "--json").stdout)["plans"]
    assert again[0]["patterns"] == plans[0]["patterns"]


@pytest.mark.parametrize(("flags", "bars"), [("--turn", 1), ("--turn yes", 1), ("--turn no", 2)])
def test_a_switch_takes_yes_or_no_or_nothing(flags, bars, tmp_path):
    done = run("solve", *flags.split(), *saved(CASES["not turned"], tmp_path), "--json")
    assert json.loads(done.stdout)["plans"][0]["bars"] == bars


@every_case
def test_formulas(case):
    text = "; ".join(f"{name}={value}" for name, value in case.settings.items())
    job = case.rows, [[case.stock]], [[None]], [[f"effort=quick; {text}"]], "////"
    assert formulas.cutbars(*job) == [[case.bars]]
    assert len(formulas.cutplan(*job)) > 1


def test_a_batch(tmp_path):
    path, *flags = saved(CASES["underrun"], tmp_path)
    done = run("batch", path, *flags, "--effort=quick", "-o", tmp_path / "out")
    assert done.exit_code == 0, done.output
    (written,) = (tmp_path / "out").glob("job*.xlsx")
    assert xlcutstock.solve(written).bars == CASES["underrun"].bars


@every_case
def test_python(case):
    header, *rows = case.rows
    records = [dict(zip(header, row, strict=True)) for row in rows]
    for orders in (records, pd.DataFrame(records), pd.DataFrame(records).to_dict("list")):
        result = xlcutstock.solve(orders, case.stock, effort="quick", **case.settings)
        assert result.bars == case.bars


def test_a_row_in_python_goes_on_with_its_shape():
    row = 1030, 6, "side", None, None, 45, 45, 40, True
    assert xlcutstock.solve([row], 6000, effort="quick").bars == 1


def test_a_coils_weight_in_a_stock_frame():
    stock = pd.DataFrame({"Width": [1200], "Weight (t)": [6]})
    assert xlcutstock.solve([{"Length": 400, "kg": 6100}], stock, effort="quick").bars == 2


def test_cutcheck_says_how_the_angles_were_read_and_cutpatterns_takes_none():
    rows = CASES["90 is square"].rows
    checked = formulas.cutcheck(rows, [[6000]], [[None]], [["effort=quick"]], "////")
    assert any(row[1] == "Angles" and row[5].startswith("90 is a square cut") for row in checked)
    assert "square cuts only" in formulas.cutpatterns(rows, [[6000]], [[None]], "///")[0][0]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("90 is square", "6 × 1030 (45°/135°)"),
        ("by weight", "By weight: 1 row, in 4 strips"),
        ("fillers", "1 × 700 and up to 9 × 250"),
        ("spliced", "3 × 12000 and 3 × 3600"),
    ],
)
def test_read_shows_them(name, words, tmp_path):
    assert words in run("read", *saved(CASES[name], tmp_path)).stdout
