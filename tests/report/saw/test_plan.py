"""Cut Plan with mitres, fillers and pieces that are not cut."""

from dataclasses import replace
from fractions import Fraction as F

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.files.packages import assert_sound
from tests.office import convert
from tests.report.saw.plans import coils, frames, one_bar
from xlcutstock.files.write import new_workbook
from xlcutstock.report.saw.languages import Speech
from xlcutstock.report.sheets import diagram, mitres, page
from xlcutstock.report.sheets.plan import plan_sheet

ANGLES = st.sampled_from([0, 0, 30, -30, 45, -45])
SIGNS = {"up": "/", "down": "\\", "left": "[", "right": "]"}


def filled(result):
    rows = ([value for value in row if value is not None] for row in plan_sheet(result).rows)
    return [row for row in rows if row]


def drawn(result, longest=None):
    """The captions, and each row with a sign for a column: # is waste."""
    (pattern,), settings = result.plans[0].patterns, result.job.settings
    longest = longest or pattern.stock.length
    captions, *rows = cells = mitres.drawing(pattern, settings, F(longest), Speech(settings))
    assert all(sum(cell.span for cell in row) == diagram.COLUMNS for row in cells)
    assert all(cell.span > 0 for row in cells for cell in row)

    def sign(style):
        return SIGNS.get(style.stroke, "#" if style.fill == diagram.WASTE.fill else " ")

    lines = ["".join(sign(c.style) * c.span for c in row if c.style) for row in rows]
    return [cell.value for cell in captions if cell.value], lines


def test_nested_ends_share_a_line_and_others_leave_a_wedge():
    lies = [(600, 45, 45), (600, -45, -45), (600, 30, 45), (600, 45, 0), (400, 0, 0)]
    captions, lines = drawn(one_bar(lies, stock=3000), longest=7000)
    assert captions == ["600", "600", "600", "600", "400"]
    assert lines == [
        r"##/      \            //        \####/        ][      ]#####",
        r"#/        \          //          \##/         ][      ]#####",
        r"/          \        //            \/          ][      ]#####",
    ]


@given(st.lists(st.tuples(st.integers(90, 400), ANGLES, ANGLES), min_size=1, max_size=14))
def test_every_end_is_drawn_in_order_with_its_slope(lies):
    ends = []
    for _, left, right in lies:
        opening = "/" if left > 0 else "\\" if left < 0 else "["
        is_one_cut = ends and left and ends[-1][1] == -left
        ends += [] if is_one_cut else [(opening, left)]
        ends.append(("\\" if right > 0 else "/" if right < 0 else "]", right))
    for line in drawn(one_bar(lies), longest=12000)[1]:
        assert line.replace(" ", "").replace("#", "") == "".join(sign for sign, _ in ends)


def test_pieces_too_small_to_draw_are_drawn_as_one_run_and_listed_each():
    result = one_bar([(2000, 45, 0), *[(90, 45, 45), (90, -45, -45)] * 30])
    assert drawn(result)[0] == ["2000", "60×"]
    assert sum(row[:2] == [1, 90] for row in filled(result)) == 60


def test_pieces_are_listed_along_the_bar_with_their_angles_and_turns():
    rows = filled(frames())
    first = rows.index([1, 725, "0°", "30°  \\", "Strebe (1)", "end for end", "10 – 735"])
    assert rows[first + 1 : first + 5] == [
        [1, 1200, "45°  /", "45°  \\", "Стойка (1)", "rolled over", "739.2 – 1939.2"],
        [1, 725, "0°", "−30°  /", "Strebe (1)", "rolled over, end for end", "1943.5 – 2668.5"],
        [3, 150, "0°", "0°", "=1+1 (3)", "2672 – 2822, 2825 – 2975,"],
        ["2978 – 3128"],
    ]


def test_of_two_orders_in_one_place_only_one_may_be_turned():
    rows = filled(frames())
    shared = [1, 1200, "−45°  \\", "−45°  /", "Côté A (1)", "rolled over", "3502.7 – 4702.7"]
    assert rows[rows.index(shared) + 1] == ["Стойка (1)"]


def test_angles_and_their_key_follow_the_lists_convention():
    rows = filled(frames(square="90"))
    assert rows[3][0].startswith("90° is a square cut. Below 90° the top edge is cut back")
    angles = [row[2:4] for row in rows if len(row) > 4 and "°" in str(row[2])]
    assert angles[:2] == [["45°  /", "45°  \\"], ["135°  \\", "135°  /"]]
    assert ["60°  /", "90°"] in angles


def test_inches_are_marked_in_sixty_fourths():
    rows = filled(one_bar([(100, 30, 30), (100, -30, 0)], stock=240, unit="in"))
    assert rows[-1][-1] == "80 3/8 – 180 3/8"  # 100 + 3 / cos 30° − 40 tan 30° is 80.370


def test_fillers_shortfalls_and_pieces_too_long_are_named():
    assert [row[:4] for row in filled(coils())[-6:]] == [
        [2, 85.5, "filler: Band (6)", "992.5, 1078"],
        [1, 40, "filler (3)", "1118"],
        ["Not cut"],
        [1, 1500, "Wide", "wider than the stock"],
        ["Short of the order, within the tolerance"],
        [1, 300, "A"],
    ]


def test_a_piece_too_long_is_named_though_nothing_is_cut():
    result = coils()
    result = replace(result, plans=(replace(result.plans[0], patterns=()),))
    assert [1, 1500, "Wide", "wider than the stock"] in filled(result)


@pytest.mark.parametrize("pixels", range(60, 200, 7))
def test_a_line_never_breaks_inside_a_fraction(pixels):
    lines = page.wrapped("A piece of 38 1/2 in is not cut", pixels)
    assert any("38 1/2" in line for line in lines)


def test_the_slopes_come_through_a_file_and_libreoffice(tmp_path):
    new_workbook(path := tmp_path / "plan.xlsx", [sheet := plan_sheet(frames())])
    assert_sound(path)
    (saved,) = convert([path], "xlsx", tmp_path / "saved")
    cells = [cell for row in openpyxl.load_workbook(saved).active.iter_rows() for cell in row]
    for stroke, slope in (("up", "diagonalUp"), ("down", "diagonalDown")):
        areas = [area for area, style in sheet.styled if style.stroke == stroke]
        ours = {(a.top, column) for a in areas for column in range(a.left, a.right + 1)}
        assert ours and {(c.row, c.column) for c in cells if getattr(c.border, slope)} == ours
