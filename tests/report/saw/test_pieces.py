from collections import Counter
from fractions import Fraction as F
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import Polygon, affinity

from tests.report.results import first_fit, shop
from tests.report.saw.plans import coils, frames, laid_out, mitred
from xlcutstock.model.errors import InputError
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.pattern import Placed
from xlcutstock.model.problem import problems_of
from xlcutstock.model.result import Plan, Result, Status
from xlcutstock.report.labels import deal
from xlcutstock.report.saw import cut_list
from xlcutstock.report.saw.pieces import bars_of, runs_of, turn_of
from xlcutstock.report.sheets.cut_list import cut_list_sheet

ANGLES = st.sampled_from([0, 30, -30, 45, -45])


def listed(result):
    header, rows = cut_list.table(result)
    return [dict(zip(header, row, strict=True)) for row in rows]


@given(
    st.lists(st.integers(1, 9), min_size=1, max_size=5),
    st.lists(
        st.tuples(st.sampled_from([300, 400]), st.sampled_from([45, -45])), min_size=1, max_size=9
    ),
    st.integers(1, 6),
)
def test_cut_plan_counts_the_very_pieces_that_the_cut_list_names(quantities, lies, repeat):
    orders = {
        length: [mitred(length, n, 45, 45, f"{length}/{row}") for row, n in enumerate(quantities)]
        for length in (300, 400)
    }
    job = Job((*orders[300], *orders[400]), (Stock(F(6000)),))
    (problem,) = problems_of(job)
    pattern = laid_out(problem, repeat, *((orders[length][0], a, a) for length, a in lies))
    plan = Plan(problem, Status.SHORT, (pattern,))
    places = zip(*(bar.pieces for bar in bars_of(Result(job, (plan,)))), strict=True)
    for run in runs_of(pattern, deal(plan)[0], job.settings):
        named = [piece for place in islice(places, len(run.pieces)) for piece in place]
        assert {placed for placed, _ in named} == set(run.pieces)
        assert Counter(order for _, order in named) == dict(run.shares)
    assert next(places, None) is None


def outline(left, right):
    top, bottom = (max(0, left), 500 - max(0, right)), (max(0, -left), 500 - max(0, -right))
    return Polygon([(bottom[0], 0), (top[0], 40), (top[1], 40), (bottom[1], 0)])


@given(ANGLES, ANGLES)
def test_turning_a_piece_as_it_is_said_gives_the_way_that_it_lies(left, right):
    mirrors = {None: (1, 1), "rolled_over": (1, -1), "end_for_end": (-1, 1)}
    order = mitred(500, 1, left, right)
    for lie in order.shape.lies:
        turn = turn_of(Placed(order.size, F(0), *lie), order)
        turned = affinity.scale(outline(left, right), *mirrors.get(turn, (-1, -1)))
        assert turned.equals(outline(*map(int, lie)))
        assert (turn is None) == (lie == (left, right))


def test_the_cut_list_of_a_known_plan():
    rows = listed(frames(square="90", language="fr"))
    assert len(rows) == 19
    assert rows[12] == {
        "Bar": 3,
        "Material": "SHS 40",
        "Pattern": 2,
        "Stock": 6000,
        "From": None,
        "Position": 3,
        "Start": 1943.4858,
        "End": 2668.4858,
        "Length": 725,
        "Left angle": 90,
        "Right angle": 120,
        "Turned": "rolled over, end for end",
        "Label": "Strebe",
        "Note": None,
        "Code": "B3-3",
    }


@pytest.mark.parametrize(("result", "short"), [(frames(), {}), (shop(), {"Post": 3})])
def test_each_order_gets_its_pieces_and_each_piece_its_own_code(result, short):
    rows = listed(result)
    wanted = {order.label: order.quantity for order in result.job.orders}
    assert Counter(row["Label"] for row in rows) == wanted | short
    assert len({row["Code"] for row in rows}) == len(rows)
    assert rows[-1]["Bar"] == sum(plan.bars for plan in result.plans)


def test_fillers_and_the_racks_bars_are_named():
    first_roll = [(row["Label"], row["Note"]) for row in listed(coils())[2:6]]
    assert first_roll == [("A", None), ("Band", "filler"), ("Band", "filler"), (None, "filler")]
    assert {row["Bar"] for row in listed(shop()) if row["From"] == "Rack 3"} == {1, 2}


def test_the_sheet_leaves_out_empty_columns_and_warns_of_a_plan_that_is_short():
    sheet = cut_list_sheet(coils())
    assert sheet.rows[sheet.title_row - 1 :][:2] == [
        [
            "Roll",
            "Pattern",
            "Stock (mm)",
            "Position",
            "Start (mm)",
            "End (mm)",
            "Width (mm)",
            "Label",
            "Note",
            "Code",
        ],
        [1, 1, 1200, 1, 7, 307, 300, "A", None, "B1-1"],
    ]
    assert "wider than" in sheet.rows[3][0]


def test_a_list_too_long_for_a_sheet_is_refused_with_the_cure():
    result = first_fit(Job((Order(F(1), 100_001),), (Stock(F(6000)),)))
    with pytest.raises(InputError, match=r"100,001 pieces.*--cut-list"):
        cut_list_sheet(result)
