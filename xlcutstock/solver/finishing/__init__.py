"""The aims that come after cost and setups. Each is a short search from the best plan."""

import math

from xlcutstock.model.problem import Problem
from xlcutstock.solver.finishing.rack import spared
from xlcutstock.solver.finishing.topping import topped_up
from xlcutstock.solver.form.instance import Instance, Runs
from xlcutstock.solver.form.scaling import instance_of
from xlcutstock.solver.state import Search


def finished_runs(problem: Problem, search: Search) -> Runs:
    """They are kept until the plan is bettered, so that `exact` cannot lose them to its clock."""
    rank = search.instance.rank(search.best.runs)
    if search.finish is None or rank.beats(search.finish[0]):
        search.finish = rank, _finish(search.instance, search)
    if len(search.finish[1]) > (problem.settings.max_setups or math.inf):
        return _finish(instance_of(problem), search)  # until now the limit did not bind
    return search.finish[1]


def _finish(instance: Instance, search: Search) -> Runs:
    return topped_up(instance, spared(instance, search.best.runs, search.means), search.means)
