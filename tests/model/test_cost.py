from fractions import Fraction as F

import pytest

from tests.model.plans import pattern_of, problem_of
from xlcutstock.model.cost import cost_of
from xlcutstock.model.job import Stock


@pytest.mark.parametrize(
    ("price", "settings", "breakdown"),
    [
        (None, {}, (300, 0, 0, 0)),
        (F(7), {}, (21, 0, 0, 0)),
        (None, {"method": "classic"}, (0, 1200, 100, 10)),
        (F(7), {"setup_cost": F(5)}, (21, 0, 5, 0)),
        (None, {"waste_cost": F(2), "surplus_cost": F(9)}, (0, 240, 0, 9)),
        (None, {"waste_cost": F(2)}, (0, 2 * (120 + 30), 0, 0)),
        (None, {"waste_cost": F(2), "kerf": F(1), "min_offcut": F(38)}, (0, 12 + 114 + 60, 0, 0)),
        (None, {"waste_cost": F(2), "kerf": F(1), "min_offcut": F(39)}, (0, 300, 0, 0)),
    ],
)
def test_three_bars_that_each_waste_40_with_one_surplus_piece(price, settings, breakdown):
    problem = problem_of({30: 5}, Stock(F(100), price=price), overrun="any", **settings)
    cost = cost_of(problem, [pattern_of(problem, 3, {30: 2})])
    assert tuple(map(cost.of, ("stock", "waste", "setup", "surplus"))) == breakdown
    assert cost.total == sum(breakdown)


@pytest.mark.parametrize(("length", "end"), [(90, 5), (97, 0), (98, 0)])
def test_freeing_the_end_takes_one_more_cut(length, end):
    problem = problem_of({length: 1}, kerf=F(3), trim_start=F(2))
    assert pattern_of(problem, 1, {length: 1}).end(problem.settings) == end
