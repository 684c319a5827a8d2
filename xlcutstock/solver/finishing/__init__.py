"""The aims that come after cost and setups. Each is a short search from the best plan."""

from xlcutstock.solver.finishing.rack import spared
from xlcutstock.solver.finishing.topping import topped_up
from xlcutstock.solver.form.instance import Runs
from xlcutstock.solver.state import Search


def finished_runs(search: Search) -> Runs:
    """They are kept until the plan is bettered, so that `exact` cannot lose them to its clock."""
    instance, runs, means = search.instance, search.best.runs, search.means
    rank = instance.rank(runs)
    if search.finish is None or rank.beats(search.finish[0]):
        search.finish = rank, topped_up(instance, spared(instance, runs, means), means)
    return search.finish[1]
