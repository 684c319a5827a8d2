"""Searching again from a plan, with another aim or with less stock."""

from dataclasses import replace

from xlcutstock.solver.fewer_setups import improve
from xlcutstock.solver.form.incumbent import Incumbent
from xlcutstock.solver.form.instance import Instance, Runs
from xlcutstock.solver.running.effort import Means
from xlcutstock.solver.search import begin

AGAIN = 0.3  # of the effort: the plan to start from is a good one


def search_again(instance: Instance, runs: Runs, means: Means) -> Incumbent:
    search = begin(instance, replace(means, effort=means.effort.share(AGAIN)), runs)
    search.best.offer(runs)  # the least material may have come with too many setups
    improve(search)
    return search.best
