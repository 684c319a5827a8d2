"""Underrun, fillers, the free rack and pieces that are too long, on jobs worked by hand."""

import random
from dataclasses import replace
from fractions import Fraction as F

import pytest

from tests.solver.jobs import job, plan
from xlcutstock.model.cost import filler_of
from xlcutstock.model.job import Order
from xlcutstock.model.pattern import Cut, by_length, produced
from xlcutstock.model.result import Status
from xlcutstock.model.shape import Shape
from xlcutstock.solver import solve, trade_off


def with_fillers(base, fillers):
    rows = (Order(F(length), 0, max_quantity=most) for length, most in fillers.items())
    return replace(base, orders=(*base.orders, *rows))


def made(found):
    return {size.length: pieces for size, pieces in produced(found.patterns).items()}


def test_underrun_saves_a_bar_and_falls_no_shorter_than_it_must():
    found = plan({250: 21}, 1000, underrun=F(1, 5))
    assert (found.bars, made(found), found.status) == (5, {250: 20}, Status.OPTIMAL)


def test_the_order_beats_both_a_shortfall_and_a_surplus():
    loose = {"underrun": F(1, 2), "overrun": "any"}
    assert made(plan({100: 4, 150: 2}, 1000, **loose)) == {100: 4, 150: 2}
    assert made(plan({100: 4}, 1000, waste_cost=1, **loose)) == {100: 4}


@pytest.mark.parametrize("rates", [{}, {"waste_cost": 1}, {"waste_cost": 1, "surplus_cost": 500}])
def test_filler_buys_no_bar_though_two_would_leave_no_waste(rates):
    (found,) = solve(with_fillers(job({400: 2}, 1000, **rates), {600: 2, 150: 5})).plans
    assert (found.bars, made(found)) == (1, {400: 2, 150: 1})
    assert (found.cost.total, found.cost.of("surplus")) == (50 if rates else 1000, 0)


def test_filler_buys_no_setup():
    (found,) = solve(with_fillers(job({800: 3}, 1000), {200: 2})).plans
    assert (found.setups, made(found)) == (1, {800: 3})


def test_filler_of_an_ordered_size_buys_no_setup_by_way_of_its_underrun():
    plain = job({60: 9, 10: 10}, 100, waste_cost=1, setup_cost=15, underrun=F(1, 10))
    assert solve(with_fillers(plain, {10: 22})).plans[0].setups == 1


def test_a_filler_that_is_not_cut_breaks_no_plan_by_its_mitre():
    plain = job({5000: 1}, 6000, kerf=4, min_offcut=990, max_waste=100)
    steep = Order(F(2000), 0, max_quantity=1, shape=Shape(F(70), F(70), F(50)))
    (found,) = solve(replace(plain, orders=(*plain.orders, steep))).plans
    assert found.patterns[0].offcut(plain.settings) == 996


def test_sparing_the_rack_buys_no_more_bars():
    orders = {1530: 28, 1400: 18, 1260: 9, 1040: 27, 2715: 11}
    rack = (3700, 10), (2400, 3), (3400, 6)
    found = plan(orders, (6000, None, 40), *rack, kerf=3, setup_cost=40)
    assert found.cost.total <= found.bound + 2 * 40


def test_filler_keeps_waste_within_its_limit():
    (found,) = solve(with_fillers(job({700: 2}, 1000, max_waste=20), {290: 2, 100: 1})).plans
    assert (found.status, made(found)) == (Status.OPTIMAL, {700: 2, 290: 2})


def test_no_filler_is_left_out_that_would_fit_on_a_larger_job():
    rng = random.Random(0)
    plain = job({rng.randint(900, 2800): rng.randint(1, 30) for _ in range(25)}, 6000, kerf=3)
    plain = replace(plain, settings=replace(plain.settings, effort="quick"))
    (found,) = solve(with_fillers(plain, {120: 1000, 350: 1000})).plans
    assert found.bars == solve(plain).plans[0].bars
    assert filler_of(found.problem, found.patterns)
    assert all(pattern.end(plain.settings) < 120 for pattern in found.patterns)


@pytest.mark.parametrize("rates", [{}, {"setup_cost": 100}])
@pytest.mark.parametrize("method", ["anneal", "exact"])
def test_no_free_bar_is_spent_on_a_setup(rates, method):
    """One pattern, 2 × 300 + 200, would take three bars."""
    found = plan({300: 6, 200: 3}, (1200, 9), (6000, None, 500), method=method, **rates)
    assert (found.bars, found.setups, found.cost.of("stock")) == (2, 2, 0)
    assert bool(found.warnings) == bool(rates)


def test_free_bars_are_spent_to_keep_to_max_setups():
    found = plan({300: 6, 200: 3}, (1200, 9), (6000, None, 500), max_setups=1, setup_cost=100)
    assert (found.bars, found.setups, found.status) == (3, 1, Status.OPTIMAL)


def test_the_trade_off_shows_what_free_bars_would_save():
    (curve,) = trade_off(job({300: 5}, (1000, 9), (1700, None, 10))).curves
    assert [(each.setups, each.free_bars) for each in curve] == [(1, 5), (2, 2)]


def test_pieces_that_are_too_long_are_left_unfilled_and_the_rest_is_planned():
    skipping = job({1500: 2, 500: 4}, 1000, too_long="skip")
    (found,) = solve(skipping).plans
    assert (found.status, found.rest, found.bars) == (Status.SHORT, Status.OPTIMAL, 2)
    assert (found.unfilled, found.more_stock) == ((Cut(1500, 2),), ())
    assert [len(curve) for curve in trade_off(skipping).curves] == [1]


def test_a_job_may_skip_all_that_it_has():
    skipping = with_fillers(job({1500: 2}, 1000, too_long="skip"), {100: 3})
    for (found,) in (solve(skipping).plans, trade_off(skipping).result.plans):
        assert (found.status, by_length(found.unfilled)) == (Status.SHORT, {1500: 2})
