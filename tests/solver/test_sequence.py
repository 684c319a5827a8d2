import random
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from xlcutstock.model.handling import knife_moves, open_orders
from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.problem import Supply
from xlcutstock.model.settings import Settings
from xlcutstock.solver.sequencing.patterns import sequenced

BAR, SETTINGS = Supply(Fraction(10_000), None, None), Settings(kerf=Fraction(1, 8))


def pattern(counts, repeat=1):
    return Pattern(BAR, repeat, tuple(Cut(Fraction(n), pieces) for n, pieces in counts.items()))


@given(st.permutations(range(1, 9)))
def test_a_chain_of_orders_is_cut_with_two_open_at_a_time(shuffled):
    patterns = [pattern({100 * n: 1, 100 * n + 100: 1}) for n in shuffled]
    assert open_orders(sequenced(patterns, SETTINGS)) == 2


def test_shared_lengths_go_first_so_that_only_one_knife_moves():
    patterns = [pattern({900: 1, 310: 2, 170: 1}), pattern({170: 1, 800: 1, 310: 2})]
    assert knife_moves(patterns, SETTINGS) == 4
    assert knife_moves(sequenced(patterns, SETTINGS), SETTINGS) == 1


@given(st.lists(st.dictionaries(st.integers(20, 32), st.integers(1, 3), min_size=1), max_size=8))
def test_the_plan_stays_the_same_and_no_more_orders_are_open(counts):
    patterns = [pattern(each, 20 - at) for at, each in enumerate(counts)]
    ordered = sequenced(patterns, SETTINGS)
    assert {p.repeat: set(p.cuts) for p in ordered} == {p.repeat: set(p.cuts) for p in patterns}
    assert open_orders(ordered) <= open_orders(patterns)


def test_like_patterns_are_cut_one_after_the_other():
    counts = [{900: 2, 310: 3}, {900: 1, 800: 2, 310: 1}, {900: 2, 310: 2}]
    ordered = sequenced([pattern(each, 9 - at) for at, each in enumerate(counts)], SETTINGS)
    assert len(ordered[1].cuts) == 2


def test_a_long_chain_is_still_cut_in_order_in_a_hurry():
    patterns = [pattern({n: 1, n + 1: 1}) for n in random.Random(0).sample(range(1, 4001), 4000)]
    assert open_orders(sequenced(patterns, SETTINGS, hurried=True)) == 2
