"""The default method on jobs too large for brute force."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.solver.jobs import job, plan
from xlcutstock.model import cutgen
from xlcutstock.model.cost import cost_of
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.pattern import Cut
from xlcutstock.model.result import Status
from xlcutstock.model.settings import Settings
from xlcutstock.solver import solve, trade_off, tradeoff
from xlcutstock.solver.form.scaling import instance_of
from xlcutstock.solver.search import begin

CLASSIC_MODEL = Settings(
    waste_cost=Fraction(10), setup_cost=Fraction(100), surplus_cost=Fraction(10)
)

# From Wikipedia's "Cutting stock problem": 73 rolls of 5600, and no fewer than 10 setups at that.
PAPER_MILL = dict(
    zip(
        (1380, 1520, 1560, 1710, 1820, 1880, 1930, 2000, 2050, 2100, 2140, 2150, 2200),
        (22, 25, 12, 14, 18, 18, 20, 10, 12, 14, 16, 18, 20),
        strict=True,
    )
)


def test_the_paper_mill_reaches_its_published_optimum():
    result = plan(PAPER_MILL, 5600)
    assert (result.bars, result.setups, result.status) == (73, 10, Status.LEAST_STOCK)
    assert [stage.name for stage in result.stages] == ["start", "anneal", "exact"]


def test_c3p1_costs_far_less_than_the_classic_pools_2220():
    (result,) = solve(cutgen.instance("C3P1").job(CLASSIC_MODEL)).plans
    assert result.cost.total <= 800
    assert result.status == Status.FEASIBLE


def test_exact_proves_a_classic_instance_that_annealing_only_bounds():
    instance = cutgen.instance("C1P1")
    quick = replace(CLASSIC_MODEL, effort="quick")
    (annealed,) = solve(instance.job(quick)).plans
    (proved,) = solve(instance.job(replace(quick, method="exact"))).plans
    assert annealed.bound < proved.bound == proved.cost.total == 800
    assert proved.status == Status.OPTIMAL


def test_the_plan_depends_on_the_seed_but_not_on_the_cores():
    def patterns(seed, threads):
        settings = Settings(effort="quick", seed=seed)
        return solve(cutgen.instance("C4P1").job(settings), threads=threads).plans[0].patterns

    assert patterns(0, threads=1) == patterns(0, threads=2) == patterns(0, threads=5)
    assert patterns(0, threads=1) != patterns(1, threads=1)


@pytest.mark.parametrize("method", ["anneal", "exact", "classic"])
def test_with_no_time_at_all_there_is_still_a_plan_and_a_warning(method):
    result = solve(job(PAPER_MILL, 5600, method=method, time_limit=1e-9))
    assert result.complete
    assert result.plans[0].timed_out
    assert any("time_limit" in warning for warning in result.warnings)


def test_each_plan_of_the_trade_off_is_the_one_that_max_setups_gives():
    mill = job(PAPER_MILL, 5600, overrun="any", effort="quick")
    (curve,) = trade_off(mill).curves
    assert len(curve) >= 3
    assert [each.bars for each in curve] == sorted({each.bars for each in curve}, reverse=True)
    for point in curve:
        assert (
            solve(replace(mill, settings=point.problem.settings)).plans[0].patterns
            == point.patterns
        )


def test_a_job_gets_the_plan_of_a_row_of_its_trade_off_that_beats_its_own(monkeypatch):
    def left_at_its_start(problem, means):
        return begin(instance_of(problem), means)

    monkeypatch.setattr(tradeoff, "search_freely", left_at_its_start)
    both = trade_off(job(PAPER_MILL, 5600, effort="quick"))
    (own,), leanest = both.result.plans, both.curves[0][-1]
    assert (own.bars, own.setups) == (leanest.bars, leanest.setups)
    assert own.problem.settings.max_setups is None
    assert own.stages[-1].note == "found under a lower limit on setups"


def test_rates_that_waste_stock_are_warned_of():
    result = solve(job({60: 10, 40: 3}, (100, None, 1), setup_cost=100, overrun="any"))
    assert not result.warnings
    result = solve(job({50: 20, 10: 1}, (100, None, 1), setup_cost=100, overrun="any"))
    assert result.plans[0].bars == 20
    assert "more stock than is needed" in result.warnings[0]


def test_unpriced_stock_on_the_rack_is_free_and_warned_of():
    result = solve(job({40: 3}, (100, None, 5), (90, 1)))
    assert result.plans[0].cost.total == 5
    assert "costs 0" in result.warnings[0]


def test_between_equal_plans_the_waste_is_gathered_into_one_offcut():
    result = plan({41: 1, 33: 1, 29: 1, 26: 1, 12: 1}, 100, min_offcut=50)
    ends = sorted(pattern.end(result.problem.settings) for pattern in result.patterns)
    assert ends == [0, 59]


def test_each_material_has_its_own_plan_and_its_own_rack():
    orders = [Order(Fraction(40), 4, material=name) for name in ("oak", "ash")]
    stock = [Stock(Fraction(80), 2, material="oak"), Stock(Fraction(80), 1, material="ash")]
    oak, ash = solve(Job(tuple(orders), tuple(stock))).plans
    assert (oak.status, oak.bars) == (Status.OPTIMAL, 2)
    assert (ash.status, ash.unfilled, ash.more_stock[0][1]) == (Status.SHORT, (Cut(40, 2),), 1)


@pytest.mark.parametrize("seed", range(25))
def test_a_job_built_from_a_plan_is_never_called_impossible(seed):
    """The stock and limits are exactly those that a random plan needs, so the plan is a witness."""
    rng = random.Random(seed)
    lengths, orders, stock, wastes = rng.sample(range(150, 2000), 12), {}, [], []
    for _ in range(7):
        pieces, repeats = rng.choices(lengths, k=rng.randint(2, 5)), rng.randint(1, 9)
        wastes.append(3 * (len(pieces) - 1) + rng.randint(0, 60))
        stock.append((sum(pieces) + wastes[-1], repeats))
        for length in pieces:
            orders[length] = orders.get(length, 0) + repeats
    limits = {"max_pieces": 5, "max_waste": max(wastes), "max_setups": 12, "min_offcut": 300}
    chosen = {name: value for name, value in limits.items() if rng.random() < 0.5}
    result = plan(orders, *stock, kerf=3, effort="quick", **chosen)
    assert result.status not in (Status.SHORT, Status.INFEASIBLE)
    assert (result.bound or 0) <= sum(length * bars for length, bars in stock)


def test_a_rate_with_a_dozen_digits_proves_nothing_false():
    orders, rates = (
        {1075: 40, 2809: 3, 2212: 29, 2862: 7, 2571: 39},
        {"setup_cost": 5, "surplus_cost": 3},
    )
    rounded = plan(orders, 6000, waste_cost=0.0069, **rates)
    result = plan(orders, 6000, waste_cost=0.00691666666667, **rates)
    assert result.bound <= cost_of(result.problem, rounded.patterns).total


# Three runs cut this, of 53, 49 and 46 bars: far more than the least stock.
THREE_RUNS = {575: 257, 1267: 53, 822: 53, 541: 99, 1314: 98, 429: 49, 1077: 46, 1220: 92}


def test_a_limit_on_setups_is_met_far_above_the_least_stock():
    assert plan(THREE_RUNS, 6000, max_setups=3).setups == 3


@pytest.mark.parametrize("effort", ["quick", "normal"])
def test_too_little_stock_is_not_blamed_on_a_limit(effort):
    result = plan(THREE_RUNS, (6000, 20), max_setups=3, effort=effort)
    assert (result.status, result.bars) == (Status.SHORT, 20)


def test_free_stock_is_spared_between_plans_of_equal_setups():
    assert plan({10: 8}, (100, 8), (110, None, 5)).bars == 1


@pytest.mark.parametrize("name", ["type08P1", "type09P1"])  # the first ends in the ladder's proof
def test_the_plan_is_the_same_whichever_of_ladder_and_annealing_is_quicker(name):
    one, many = (solve(cutgen.instance(name).job(), threads=n).plans[0] for n in (1, 3))
    assert one == many
