"""Every claim that a plan makes, held against the true optimum of a tiny job."""

from dataclasses import replace

import pytest
from hypothesis import given, settings

from tests.solver.brute_force import optimum
from tests.solver.strategies import jobs, plain_jobs
from xlcutstock.model.cost import stock_used, surplus_of
from xlcutstock.model.result import Status
from xlcutstock.solver import solve, trade_off


def amended(job, **changes):
    return replace(job, settings=replace(job.settings, **changes))


def ordered_length_cut(plan):
    ordered = sum(item.length * item.quantity for item in plan.problem.items)
    return ordered - sum(cut.length * cut.pieces for cut in plan.unfilled)


def check_claims(job):
    """`solve` has verified the plan itself."""
    (plan,), best = solve(job).plans, optimum(job)
    if plan.status.complete:
        assert best.complete
        assert plan.bound <= best.cost <= plan.cost.total
    elif plan.status != Status.NOT_FOUND:
        assert not best.complete
    if plan.status in (Status.OPTIMAL, Status.LEAST_STOCK):
        assert plan.cost.total == best.cost
        assert plan.setups_bound <= best.setups
    if plan.status == Status.OPTIMAL and job.settings.rates is None:
        surplus = sum(surplus_of(plan.problem, plan.patterns).values())
        assert (plan.setups, surplus) == (best.setups, best.surplus)
    if plan.status == Status.INFEASIBLE:
        assert plan.binding
        assert all(getattr(job.settings, name) is not None for name in plan.binding)
    return plan, best


@settings(max_examples=100)
@given(plain_jobs())
def test_plain_jobs_claim_only_what_is_true(job):
    plan, _ = check_claims(job)
    assert plan.status.complete


@settings(max_examples=150)
@given(jobs())
def test_jobs_with_every_feature_claim_only_what_is_true(job):
    check_claims(job)


@settings(max_examples=150)
@given(jobs(method="exact"))
def test_exact_proves_the_optimum_or_that_there_is_none(job):
    plan, best = check_claims(job)
    if best.complete:
        assert plan.status == Status.OPTIMAL
    else:
        assert plan.status in (Status.SHORT, Status.INFEASIBLE)


@given(jobs(always=["rates"], effort="normal"))
def test_between_equal_costs_less_stock_wins(job):
    plan, best = check_claims(job)
    if best.complete:
        assert (plan.cost.total, stock_used(plan.patterns)) == (best.cost, best.stock)


@settings(max_examples=100)
@given(jobs(always=["limited_stock"], effort="normal"))
def test_a_short_plan_cuts_the_most_that_can_be_and_the_stock_it_asks_for_is_enough(job):
    plan, best = check_claims(job)
    if plan.status == Status.SHORT:
        assert ordered_length_cut(plan) == best.ordered_length_cut
        more = [replace(supply.rows[0], quantity=bars) for supply, bars in plan.more_stock]
        assert optimum(replace(job, stock=(*job.stock, *more))).complete


@pytest.mark.parametrize("limit", ["max_waste", "max_setups"])
def test_infeasible_names_a_limit_whose_removal_gives_a_plan(limit):
    @settings(max_examples=30)
    @given(jobs(["kerf", "overrun", "several_stock", "max_pieces"], always=[limit]))
    def check(job):
        plan, _ = check_claims(job)
        for name in plan.binding:
            assert optimum(amended(job, **{name: None})).complete

    check()


@settings(max_examples=30)
@given(jobs(["kerf", "overrun", "several_stock", "max_pieces", "max_distinct"], effort="normal"))
def test_the_trade_off_is_the_optimum_at_each_number_of_setups(job):
    (curve,) = trade_off(job).curves
    truth = {}
    for most in range(1, curve[-1].setups + 1):
        if (best := optimum(amended(job, max_setups=most))).complete:
            truth.setdefault(best.cost, most)
    assert {plan.cost.total: plan.setups for plan in curve} == truth
