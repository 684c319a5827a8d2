"""From the LP to whole repeats with the least stock: fix a few runs, solve again, and so on."""

import random
from collections import Counter
from collections.abc import Iterator

import numpy as np

from xlcutstock.solver.effort import SECOND
from xlcutstock.solver.greedy import first_fit
from xlcutstock.solver.instance import Column, Instance, Runs
from xlcutstock.solver.relaxation import Relaxation, Relaxed

WHOLE = 1e-6


def dives(
    relaxation: Relaxation, root: Relaxed, target: float, until: int, rng: random.Random
) -> Iterator[Runs]:
    """Yield plans, each cheaper than the last, until the relaxation's work reaches `until`.

    The first dive is bold. Each later one frees some of the runs that the one before had fixed
    while its LP could still beat the best plan, and gives up as soon as its own cannot.
    """
    instance = relaxation.instance
    step = float(instance.rules["grain"]) or 1.0
    tolerance = 1e-7 * relaxation.scale
    best, bold = np.inf, True
    fixed: Runs = Counter()
    promising: Runs = Counter()
    relaxed = root
    while True:
        grown = _fix(instance, fixed, relaxed, bold, rng)
        plan = first_fit(instance, grown)
        if (cost := instance.material_cost(plan)) < best or (best == np.inf and grown == fixed):
            best = cost
            yield plan
        if (
            (relaxation.work >= until and not bold)
            or relaxation.work >= until + SECOND
            or relaxation.clock.is_up()
        ):
            return
        aim = min(best - step, PENALTY_SHARE * relaxation.scale + target)
        stuck = grown == fixed or not (instance.remaining(grown) > 0).any()
        if not stuck:
            fixed = grown
            relaxed = relaxation.solve(
                fixed, until + SECOND * bold, root.cost + tolerance, aim + tolerance
            )
            if relaxed.cost <= (target if len(instance.stocks) == 1 and bold else aim) + tolerance:
                promising = fixed
            stuck = relaxed.cost > aim + tolerance
        if stuck:
            fixed = promising = _loosen(promising, rng)
            relaxed, bold = relaxation.solve(fixed, until, root.cost + tolerance), False


PENALTY_SHARE = 100


def _fix(instance: Instance, fixed: Runs, relaxed: Relaxed, bold: bool, rng: random.Random) -> Runs:
    """Take the LP's whole repeats; if it has none, round some up."""
    repeats = relaxed.repeats
    wanted = {column: int(x + WHOLE) for column, x in repeats.items() if x + WHOLE >= 1}
    if not bold:
        # Hold back a bar of each: the LP's whole part is not always part of an optimum.
        wanted = {c: n - 1 for c, n in wanted.items() if n > 1} or wanted
    if repeats and (
        not wanted
        or (
            not bold
            and rng.random() < 0.5
            and max(wanted.values()) == 1
            and any(x % 1 > WHOLE for x in repeats.values())
        )
    ):
        noise = 0.0 if bold else 0.6
        order = sorted(repeats, key=lambda c: -min(1, repeats[c]) - noise * rng.random())
        wanted = dict.fromkeys(order[: 1 + (len(order) // 12 if bold else 0)], 1)

    grown: Runs = Counter(fixed)
    room = (
        instance.remaining(fixed) + instance.items["allowance"] * instance.rules["pads"]
    ).tolist()
    left = instance.left(fixed).tolist()
    for column, count in wanted.items():
        count = min(count, left[column.stock], *(room[i] // pieces for i, pieces in column.cuts))
        if count > 0:
            grown[column] += count
            left[column.stock] -= count
            for item, pieces in column.cuts:
                room[item] -= pieces * count
    return grown


def _loosen(runs: Runs, rng: random.Random) -> Runs:
    """Free a bar or two from some of the runs: mostly from a few, now and then from all."""
    share = 0.08 ** rng.random() + 3 / (len(runs) + 3)
    return runs - Counter({c: rng.randint(1, 3) for c in runs if rng.random() < share})
