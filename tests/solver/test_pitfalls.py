"""Kinds of job that other cutting tools are reported to get wrong."""

from fractions import Fraction

import pytest

from tests.solver.brute_force import optimum
from tests.solver.jobs import job, plan
from xlcutstock.model.cost import bars_used
from xlcutstock.model.pattern import produced
from xlcutstock.solver import solve

KINDS = {
    "cheap stock runs out": job({240: 7}, (700, 2, 3), (690, 9, 7), kerf=1),
    "a huge count stands for unlimited": job({92: 3, 51: 4, 26: 2}, (400, 2**31 - 1, 4), kerf=1),
    "many stock lengths": job({176: 3, 96: 2, 77: 1}, *range(90, 460, 50), kerf=1),
    "a piece fits only the longer stock": job({335: 2, 149: 2, 29: 1}, 300, 700, kerf=1),
    "equal stock rows": job({25: 4, 18: 3}, (69, 5, 69), (19, 1, 7), (19, 1, 7), (44, 1, 18)),
    "covering would cut extra pieces": job({13: 5, 17: 4, 22: 5}, 60),
    "two pieces on the dearer bar pay": job({11: 2, 6.5: 4}, (10, None, 1), (14, None, 1.7)),
    "like with like wastes a bar": job({12: 2, 40: 2}, 65, kerf=1),
    "the short piece runs out first": job({33: 3, 10: 2}, 60),
    "the LP is fractional": job({4: 3, 3: 3, 1: 4}, 6),
    "one bar of two is enough": job({1: 1, 11: 1}, (3, 1), (17, 1)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_least_cost_in_exact_quantities(kind):
    (result,) = solve(KINDS[kind]).plans
    assert result.cost.total == optimum(KINDS[kind]).cost
    assert produced(result.patterns) == {o.size: o.quantity for o in KINDS[kind].orders}
    assert all(bars <= (s.quantity or bars) for s, bars in bars_used(result.patterns).items())


@pytest.mark.parametrize("kerf", [0, 3, 2000])
def test_a_piece_as_long_as_the_bar_fits_whatever_the_kerf(kerf):
    assert plan({1500: 2}, 1500, kerf=kerf).bars == 2


def test_decimals_add_up_exactly():
    assert plan({2.4: 5}, 12).bars == 1
    assert plan({2.4: 4, 2.400001: 1}, 12).bars == 2


def test_quantities_beyond_32_bits():
    result = plan({30: 6 * 10**9, 20: 10**10}, 100, effort="quick")
    assert result.bars == result.bound / 100 == 38 * 10**8


def test_a_perfect_fit_in_three_decimals_is_found():
    thirds = [Fraction(3000 + 137 * n) + Fraction(211 * n % 1000, 1000) for n in range(1, 13)]
    pairs = zip(thirds[:6], thirds[6:], strict=True)
    lengths = [each for a, b in pairs for each in (a, b, 12000 - a - b)]
    assert plan({float(length): 5 for length in lengths}, 12000).bars == 30
