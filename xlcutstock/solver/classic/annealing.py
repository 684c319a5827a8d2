"""Simulated annealing over the repeats of the pool's patterns."""

import math
import time
from collections.abc import Iterator
from random import Random

from xlcutstock.model.settings import Settings
from xlcutstock.solver.classic.moves import MOVES, Walk
from xlcutstock.solver.classic.pool import Pool, Repeats


def anneal(pool: Pool, start: Repeats, settings: Settings, deadline: float) -> tuple[Repeats, bool]:
    """The best plan met, and whether the deadline stopped the search."""
    if _has_one_plan(pool):
        return start, False
    move, rng = MOVES[settings.neighbour], Random(settings.seed)
    best, best_rank = start, (pool.cost(start), sum(start))
    for temperature in temperatures(settings):
        walk = Walk(pool, best)
        for _ in range(settings.trials):
            if time.monotonic() >= deadline:
                return best, True
            change = move(walk, rng)
            rise = walk.extra_cost(change) / pool.tariff.scale
            if rise <= 0 or rng.random() < math.exp(-rise / temperature):
                walk.take(change)
                rank = (walk.cost, sum(walk.repeats))  # between equal costs, fewer bars
                if rank < best_rank:
                    best, best_rank = tuple(walk.repeats), rank
    return best, False


def temperatures(settings: Settings) -> Iterator[float]:
    temperature = settings.t_start
    while temperature >= settings.t_end:
        yield temperature
        temperature *= settings.cooling


def _has_one_plan(pool: Pool) -> bool:
    """Whether every pattern must run at its bound, so that no move can change anything."""
    fullest = Walk(pool, pool.upper_bounds)
    return all(fullest.least_repeats(j) == bound for j, bound in enumerate(pool.upper_bounds))
