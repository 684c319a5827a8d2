from dataclasses import replace
from fractions import Fraction as F

import pytest

from tests.model.plans import pattern_of, problem_of
from xlcutstock.model.job import Stock
from xlcutstock.model.result import Plan, Stage, Status
from xlcutstock.model.verify import InvalidPlanError, verify

GOOD = [(2, {40: 1, 30: 2}), (1, {40: 2})]


def plan_of(runs=GOOD, **settings):
    problem = problem_of({40: 4, 30: 4}, **settings)
    patterns = tuple(pattern_of(problem, *run) for run in runs)
    return Plan(problem, Status.FEASIBLE, patterns, bound=F(0))


def test_a_plan_that_just_meets_every_limit_passes():
    limits = {"max_pieces": 3, "max_distinct": 2, "max_waste": F(20), "max_setups": 2}
    plan = plan_of(stock=Stock(F(100), 3), **limits)
    assert verify(plan) is plan


def test_a_usable_offcut_is_not_held_against_max_waste():
    assert verify(plan_of(max_waste=F(0), min_offcut=F(20))).bars == 3


@pytest.mark.parametrize(
    ("length", "pieces", "bar", "kerf"), [("2.4", 5, 12, 0), ("100", 1, 100, 9), ("49", 2, 100, 2)]
)
def test_an_exact_fit_passes(length, pieces, bar, kerf):
    problem = problem_of({length: pieces}, Stock(F(bar)), kerf=F(kerf))
    patterns = (pattern_of(problem, 1, {length: pieces}),)
    assert verify(Plan(problem, Status.OPTIMAL, patterns, bound=F(bar))).bars == 1


@pytest.mark.parametrize(
    ("plan", "breach"),
    [
        (plan_of(kerf=F(1, 1000)), "does not fit"),
        (plan_of(trim_end=F(1)), "does not fit"),
        (plan_of(max_pieces=2), "max_pieces"),
        (plan_of(max_distinct=1), "max_distinct"),
        (plan_of(max_waste=F(19)), "max_waste"),
        (plan_of(max_setups=1), "max_setups"),
        (plan_of(stock=Stock(F(100), 2)), "not in stock"),
        (plan_of(GOOD[:1]), "1 lengths unfilled"),
        (plan_of([*GOOD, (1, {30: 1})]), "5 pieces of 30"),
        (plan_of([*GOOD, (1, {7: 1})], overrun="any"), "1 pieces of 7"),
        (plan_of([*GOOD, (0, {30: 1})]), "cuts nothing"),
        (plan_of([*GOOD, (1, {30: 2, 40: 1})], overrun="any"), "listed twice"),
        (replace(plan_of(), bound=F(301)), "bound is above"),
        (replace(plan_of(), bound=None), "bound of None"),
        (replace(plan_of(), status=Status.OPTIMAL), "bound is not met"),
        (replace(plan_of(), status=Status.LEAST_STOCK), "bound is not met"),
        (replace(plan_of(), status=Status.SHORT, bound=None), "0 lengths unfilled"),
    ],
)
def test_a_broken_rule_withholds_the_plan(plan, breach):
    with pytest.raises(InvalidPlanError, match=breach):
        verify(plan)


def test_the_stages_are_checked_too():
    overfull = Stage("start", plan_of([(1, {40: 3})]).patterns)
    with pytest.raises(InvalidPlanError, match="start: pattern 1 does not fit"):
        verify(replace(plan_of(), stages=(overfull,)))
