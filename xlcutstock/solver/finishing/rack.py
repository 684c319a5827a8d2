"""Giving back the free bars that a `setup_cost` has spent, since to it they look like a bargain."""

from dataclasses import replace

import numpy as np

from xlcutstock.solver.finishing.again import search_again
from xlcutstock.solver.form.instance import Counts, Instance, Runs
from xlcutstock.solver.form.scaling import priced
from xlcutstock.solver.running.effort import Means


def spared(instance: Instance, runs: Runs, means: Means) -> Runs:
    """A plan that takes no more free bars than its bought ones make necessary."""
    if instance.rack is None or not instance.rules["setup_cost"]:
        return runs
    free = instance.rack.money.stocks["cost"] == 0
    if not instance.used(runs) @ free:
        return runs
    lean = _leanest(instance, runs, free, means)
    if instance.used(lean) @ free >= instance.used(runs) @ free:
        return runs
    # Held to its bought bars too, the plan cannot pay for the setups with more of those instead.
    narrow = instance.copy()
    narrow.stocks["left"] = np.where(free, instance.used(lean), instance.used(runs))
    return search_again(narrow, lean, means).runs


def _leanest(instance: Instance, runs: Runs, free: Counts, means: Means) -> Runs:
    """With the fewest free bars beside the bought ones of `runs`, whatever its setups cost."""
    counting = replace(instance.copy(), rack=None)
    counting.stocks["left"] = np.where(free, instance.stocks["left"], instance.used(runs))
    counting.stocks["cost"], counting.rules["setup_cost"] = free, 0
    counting.items["surplus_cost"] = counting.items["steeper"] = 0
    return search_again(priced(counting), runs, means).runs
