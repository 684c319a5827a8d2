"""The aims that come after cost and setups. Each is a short search from the best plan."""

import math
from fractions import Fraction
from functools import partial

from xlcutstock.model.cost import cost_of
from xlcutstock.model.problem import Problem
from xlcutstock.solver.finishing.again import search_again
from xlcutstock.solver.finishing.rack import spared
from xlcutstock.solver.finishing.topping import topped_up
from xlcutstock.solver.form.instance import Instance, Rank, Runs
from xlcutstock.solver.form.scaling import instance_of
from xlcutstock.solver.state import Search


def finished_runs(problem: Problem, search: Search) -> Runs:
    """The search keeps them: a plan that is better before finishing need not be better after."""
    instance, rank = search.instance, search.instance.rank(search.best.runs)
    if search.finish is None:
        search.finish = rank, _finish(instance, search)
    elif rank.beats(search.finish[0]):
        both = search.finish[1], _finish(instance, search)
        search.finish = rank, min(both, key=partial(_standing, instance))
    if len(search.finish[1]) > (problem.settings.max_setups or math.inf):
        return _finish(instance_of(problem), search)  # until now the limit did not bind
    return search.finish[1]


def filler_bound(problem: Problem, search: Search) -> Fraction:
    """No plan costs less, not even one that spends bars and setups on filler to save waste."""
    if search.filler_bound is None:
        instance = instance_of(problem.amended(max_setups=None), filler_pays=True)
        best = search_again(instance, finished_runs(problem, search), search.means)
        cost = cost_of(problem, instance.patterns(best.runs)).total
        search.filler_bound = best.bound_below(cost)
    return search.filler_bound


def _finish(instance: Instance, search: Search) -> Runs:
    return topped_up(instance, spared(instance, search.best.runs, search.means), search.means)


def _standing(instance: Instance, runs: Runs) -> tuple[Fraction, Rank]:
    return cost_of(instance.problem, instance.patterns(runs)).total, instance.rank(runs)
