"""Rows that may fall short, and rows that nobody ordered."""

from fractions import Fraction as F

import pytest

from tests.reading.sheets import HEAD, pairs, read, refused, warned

HEADER = (*HEAD, "Max quantity", "Material")


@pytest.mark.parametrize("value", ["5%", 0.05, "5 %"])
def test_underrun_is_a_share(value):
    assert read([HEAD, (100, 40)], stock=600, underrun=value).settings.underrun == F(1, 20)


@pytest.mark.parametrize("value", ["any", "100%", "-1%", 5])
def test_underrun_is_below_the_whole(value):
    assert "underrun is" in refused([HEAD, (100, 40)], stock=600, underrun=value)["underrun"]


def test_a_quantity_of_0_is_a_filler_only_with_a_maximum():
    job = read(
        [HEADER, (100, 0, 8), (50, 0, 8), (150, 0, 8), (469, 1), (70, 0), (60, 0, 0)], stock=600
    )
    assert pairs(job.orders) == [(100, 0), (50, 0), (150, 0), (469, 1)]
    assert job.warnings == ("Skipped for a quantity of 0: List rows 6 and 7.",)


@pytest.mark.parametrize("too_long", ["refuse", "skip", "splice"])
def test_fillers_that_cannot_be_cut_are_left_out(too_long):
    rows = [HEADER, (400, 1, None, "A"), (595, 0, 2, "A"), (100, 0, 2, "B"), (590, 0, 2, "A")]
    job = read(rows, stock=600, trim=5, too_long=too_long)
    assert pairs(job.orders) == [(400, 1), (590, 0)]
    assert warned(job, "too long to cut: List!A3") and warned(job, "no order: List!A4")


def test_fillers_alone_are_refused():
    assert "Nothing is ordered" in refused([HEADER, (100, 0, 8)], stock=600)["List!A2"]


@pytest.mark.parametrize(
    ("cells", "labels"),
    [
        (("M01", "M02", "M03"), ["M01", "M02", "M03"]),
        (("M01", "M02", "M03", "M01"), [""] * 4),
        (("M8", "M12", "M20"), [""] * 3),
        ((1, 2, 3), [""] * 3),
    ],
)
def test_marks_that_count_up_name_the_rows_under_any_header(cells, labels):
    rows = [(cell, 290 - 17 * n, 0 if n else 1, 8) for n, cell in enumerate(cells)]
    job = read([("Matriz", "Width", "Qty", "Max qty"), *rows], stock=1200)
    assert [order.label for order in job.orders] == labels
