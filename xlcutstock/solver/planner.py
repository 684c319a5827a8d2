"""One material's plan, with an honest status, whether or not the orders can be met."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from xlcutstock.model.cost import bars_used, cost_of, stock_used
from xlcutstock.model.pattern import Pattern, produced
from xlcutstock.model.problem import Problem, Supply
from xlcutstock.model.result import Plan, Status
from xlcutstock.model.settings import LIMITS
from xlcutstock.solver import classic
from xlcutstock.solver.bounds import fewest_setups
from xlcutstock.solver.effort import EFFORTS, Means
from xlcutstock.solver.instance import instance_of
from xlcutstock.solver.search import Search, begin, improve

MUCH_MORE_STOCK = Fraction(105, 100)


def plan_for(problem: Problem, means: Means) -> Plan:
    if problem.settings.method == "classic":
        plan = _classic(problem, means)
    else:
        plan = conclude(problem, within_setups(problem, search_freely(problem, means)))
    return replace(plan, warnings=_warn_of_stock(plan, means))


def amend(problem: Problem, **settings: Any) -> Problem:
    return replace(problem, settings=replace(problem.settings, **settings))


def search_freely(problem: Problem, means: Means, given: tuple[Pattern, ...] = ()) -> Search:
    """Search with no limit on setups."""
    instance = instance_of(amend(problem, max_setups=None))
    search = begin(instance, means, instance.runs(given))
    best = search.best
    if not best.valid and best.floor < np.inf:
        covering = _cover(search)
        best.offer(covering.best.runs)
        if covering.best.bound > 0:
            best.floor = np.inf
    search.record("start", "LP over all patterns, made whole")
    if best.valid:
        improve(search)
    return search


def within_setups(problem: Problem, free: Search) -> Search:
    """The free search if it keeps to `max_setups`; else one that goes on from it."""
    most = problem.settings.max_setups
    if most is None or not free.best.valid or len(free.best.runs) <= most:
        return free
    search = free.under(instance_of(problem))
    search.record("start", "has too many setups")
    improve(search)
    return search


def conclude(problem: Problem, search: Search) -> Plan:
    best = search.best
    if not best.valid:
        return (
            _explain(problem, search) if best.bound == np.inf else Plan(problem, Status.NOT_FOUND)
        )
    patterns = search.instance.patterns(best.runs)
    bound = best.bound_below(cost_of(problem, patterns).total)
    most = problem.settings.max_setups or np.inf
    stages = [
        s if len(s.patterns or ()) <= most else replace(s, patterns=None) for s in search.stages
    ]
    return Plan(problem, best.status, patterns, bound, best.fewest_setups, tuple(stages))


def _cover(search: Search) -> Search:
    """Cut as much ordered length as can be, at any cost."""
    covering = begin(search.instance.for_coverage(), search.means, search.best.runs)
    if not covering.best.finished:
        improve(covering)
    return covering


def _explain(problem: Problem, search: Search) -> Plan:
    """There is no complete plan. It is `short` if more stock would give one, else `infeasible`."""
    means = search.means
    limits = [name for name in LIMITS if getattr(problem.settings, name) is not None]
    more_stock: tuple[tuple[Supply, int], ...] = ()
    # The other limits always allow one piece a bar.
    if "max_waste" in limits or "max_setups" in limits:
        endless = {replace(s, quantity=None): s for s in problem.supplies}
        patterns = None
        if any(supply.quantity is not None for supply in problem.supplies):
            patterns = _any_plan(replace(problem, supplies=tuple(endless)), means)
        if patterns is None:
            binding = [n for n in limits if _any_plan(amend(problem, **{n: None}), means)]
            return Plan(problem, Status.INFEASIBLE, binding=tuple(binding or limits))
        used = [(endless[supply], bars) for supply, bars in bars_used(patterns).items()]
        more_stock = tuple(
            (s, n - s.quantity) for s, n in used if s.quantity is not None and n > s.quantity
        )

    plan = Plan(problem, Status.SHORT, _part_of(problem, search))
    return replace(plan, more_stock=more_stock or _stock_to_finish(plan, means))


def _part_of(problem: Problem, search: Search) -> tuple[Pattern, ...]:
    """The most ordered length that the stock can give, cut as cheaply as can be."""
    covering = _cover(search)
    if len(covering.best.runs) > (problem.settings.max_setups or np.inf):
        covering = covering.under(instance_of(problem).for_coverage())
        longest = covering.best.runs.most_common(problem.settings.max_setups)
        covering.best.runs = type(covering.best.runs)(dict(longest))
        improve(covering)
    patterns = covering.instance.patterns(covering.best.runs)
    cut = produced(patterns)
    items = [
        item
        if cut[item.length] >= item.quantity
        else replace(item, quantity=cut[item.length], most=cut[item.length])
        for item in problem.items
        if cut[item.length]
    ]
    if not items:
        return ()
    part = replace(problem, items=tuple(items))
    tidied = within_setups(part, search_freely(part, search.means, patterns))
    return tidied.instance.patterns(tidied.best.runs) if tidied.best.valid else patterns


def _stock_to_finish(plan: Plan, means: Means) -> tuple[tuple[Supply, int], ...]:
    """How many more of the longest bars would cut what is unfilled."""
    problem, lacking = plan.problem, dict(plan.unfilled)
    items = [
        replace(item, quantity=lacking[item.length], most=lacking[item.length])
        for item in problem.items
        if item.length in lacking
    ]
    longest = replace(problem.supplies[0], quantity=None, price=None)
    rest = instance_of(_unrated(replace(problem, items=tuple(items), supplies=(longest,))))
    return ((problem.supplies[0], begin(rest, means).best.runs.total()),)


def _any_plan(problem: Problem, means: Means) -> tuple[Pattern, ...] | None:
    search = within_setups(problem, search_freely(problem, means))
    return search.instance.patterns(search.best.runs) if search.best.valid else None


def _unrated(problem: Problem) -> Problem:
    return amend(problem, method="anneal", waste_cost=None, setup_cost=None, surplus_cost=None)


def _classic(problem: Problem, means: Means) -> Plan:
    """The classic method's best stage, held against the bound over all patterns."""
    instance = instance_of(problem)
    best = begin(instance, replace(means, effort=EFFORTS["quick"])).best
    best.fewest_setups = fewest_setups(instance, means.clock, int(EFFORTS["quick"].diving))
    means.clock.doing = "Annealing"
    stages, timed_out = classic.stages(problem, means.clock.deadline)
    means.clock.struck |= timed_out
    patterns = min(
        (stage.patterns for stage in stages if stage.patterns is not None),
        key=lambda patterns: (cost_of(problem, patterns).total, stock_used(patterns)),
    )
    best.runs = instance.runs(patterns)
    bound = best.bound_below(cost_of(problem, patterns).total)
    return Plan(problem, best.status, patterns, bound, best.fewest_setups, stages)


def _warn_of_stock(plan: Plan, means: Means) -> tuple[str, ...]:
    if plan.problem.settings.rates is None or not plan.status.complete:
        return ()
    instance = instance_of(_unrated(amend(plan.problem, max_setups=None)))
    lean = begin(instance, replace(means, effort=EFFORTS["quick"].share(0.2))).best
    used, needed = stock_used(plan.patterns), stock_used(instance.patterns(lean.runs))
    if not lean.valid or used <= MUCH_MORE_STOCK * needed:
        return ()
    more = f"{float(used / needed - 1):.0%} more stock" if needed else "more stock"
    return (
        f"At these rates the plan uses {more} than is needed: {plan.bars} bars, where "
        f"{lean.runs.total()} would do. Give the stock a price, or raise it, to use less.",
    )
