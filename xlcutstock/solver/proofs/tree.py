"""Trying every plan with so many setups, from a list of the runs that it could have."""

from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np

from xlcutstock.solver.form.incumbent import Incumbent
from xlcutstock.solver.form.instance import Runs
from xlcutstock.solver.kernels.jit import COMPILED
from xlcutstock.solver.proofs.catalogue import Found
from xlcutstock.solver.proofs.certificate import Certificate, starts_of
from xlcutstock.solver.proofs.kernels.exhaust import LEVEL, NEED, PROGRESS, Tree, exhaust
from xlcutstock.solver.running.effort import Means
from xlcutstock.solver.running.threads import side_by_side

LANES = 2  # on any number of cores, so that the plan does not depend on it
SLICES = 20  # of the work allowed; between them the lanes share their best cost
LONGEST_SLICE = 40_000_000 if COMPILED else 50_000  # work between two looks at the clock


class Outcome(NamedTuple):
    runs: Runs  # the cheapest plan found; empty if there was none
    complete: bool
    work: int


def try_all(
    best: Incumbent,
    certificate: Certificate,
    found: Found,
    setups: int,
    material: float,
    means: Means,
    work: float,
) -> Outcome:
    """Seek the cheapest plan within `setups` and `material`."""
    found = found._replace(options=found.options[np.argsort(-found.options["load"], kind="stable")])
    trees = [_plant(best, certificate, found, setups, material, lane) for lane in range(LANES)]
    growing, done, runs = trees, 0, Runs()
    while growing and done < work and not means.clock.is_up():
        each = int(min(LONGEST_SLICE, work / SLICES / LANES)) + 1
        over = side_by_side([partial(exhaust, tree, each) for tree in growing], means.threads)
        growing = [tree for tree, ended in zip(growing, over, strict=True) if not ended]
        done = sum(int(tree.progress["work"]) for tree in trees)
        leader = min(trees, key=lambda tree: tree.progress["most_material"])
        if leader.progress["most_material"] < material:
            runs, material = _plan(leader, found), leader.progress["most_material"]
            for tree in trees:
                tree.progress["most_material"] = material
    return Outcome(runs, not growing, done + 200 * len(found.options))


def _plan(tree: Tree, found: Found) -> Runs:
    runs: Runs = Counter()
    for column, repeats in map(found.run, tree.best[: tree.progress["found"]]):
        runs[column] += repeats
    return runs


def _plant(
    best: Incumbent, certificate: Certificate, found: Found, setups: int, material: float, lane: int
) -> Tree:
    instance, count = best.instance, len(found.options)
    needs = np.zeros(len(instance.items), NEED)
    for name in ("span", "remaining", "allowance", "leeway", "surplus_cost", "steeper"):
        needs[name] = instance.items[name]
    needs["value"], needs["start"] = best.surplus_losses, starts_of(instance)[:-1]
    progress = np.zeros(1, PROGRESS)[0]
    progress["lane"], progress["lanes"] = lane, LANES
    progress["most_material"], progress["floor"] = material, best.floor
    progress["grain"] = instance.rules["grain"] or 1
    progress["gap_at_0"], progress["slack_at_0"] = best.gap(0), certificate.slack(setups, 0)
    progress["material_price"] = certificate.tariff.material
    levels, lists = np.zeros(setups + 2, LEVEL), np.empty((setups + 2, count), np.int32)
    levels["length"][0], lists[0] = count, np.arange(count)
    return Tree(
        progress,
        needs,
        instance.stocks.copy(),
        found.options,
        found.cuts,
        certificate.least,
        levels,
        lists,
        best=np.zeros(setups, np.int64),
    )
