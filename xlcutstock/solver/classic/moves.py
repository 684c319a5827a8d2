"""The two ways to a neighbouring plan. Each gives a change after which demand is still met."""

from collections.abc import Callable
from itertools import compress
from random import Random

from xlcutstock.solver.classic.pool import Pool, Repeats

Change = dict[int, int]  # new repeats, by pattern


class Walk:
    """The plan that the annealing stands on."""

    def __init__(self, pool: Pool, repeats: Repeats) -> None:
        self.pool = pool
        self.repeats = list(repeats)
        self.shortfall = pool.shortfall(repeats)
        self.cost = pool.cost(repeats)

    def shortfall_after(self, change: Change) -> list[int]:
        shortfall = self.shortfall.copy()
        for j, repeat in change.items():
            for i, pieces in self.pool.cuts[j].items():
                shortfall[i] -= pieces * (repeat - self.repeats[j])
        return shortfall

    def meets_demand(self, change: Change) -> bool:
        return max(self.shortfall_after(change)) <= 0

    def extra_cost(self, change: Change) -> int:
        cost = self.pool.run_cost
        return sum(cost(j, repeat) - cost(j, self.repeats[j]) for j, repeat in change.items())

    def least_repeats(self, j: int) -> int:
        """The fewest repeats of pattern `j` that meet the demand for its own lengths."""
        return max(0, self.repeats[j] + self.pool.repeats_to_cover(j, self.shortfall))

    def take(self, change: Change) -> None:
        self.shortfall = self.shortfall_after(change)
        self.cost += self.extra_cost(change)
        for j, repeat in change.items():
            self.repeats[j] = repeat


def pair(walk: Walk, rng: Random) -> Change:
    """Give two patterns random repeats; if that misses demand, redraw the first alone."""
    bounds = walk.pool.upper_bounds
    while True:
        j, k = rng.sample(range(len(bounds)), 2)
        change = {j: rng.randint(0, bounds[j]), k: rng.randint(0, bounds[k])}
        if not walk.meets_demand(change):
            change = {j: rng.randint(walk.least_repeats(j), bounds[j])}
        if any(walk.repeats[pattern] != repeat for pattern, repeat in change.items()):
            return change


def window(walk: Walk, rng: Random) -> Change:
    """Drop a pattern in use for the best of the four around a random place in the pool."""
    pool, repeats = walk.pool, walk.repeats
    k = rng.choice(list(compress(range(len(pool)), repeats)))
    shortfall = walk.shortfall_after({k: 0})
    unmet = {i for i in pool.cuts[k] if shortfall[i] > 0}
    middle = rng.randrange(len(pool))
    redrawn, swaps = [], []
    for offset in (-2, -1, 1, 2):
        j = (middle + offset) % len(pool)
        least = (0 if j == k else repeats[j]) + pool.repeats_to_cover(j, shortfall)
        repeat = rng.randint(max(0, least), pool.upper_bounds[j])
        redrawn.append({j: repeat})
        if unmet <= pool.cuts[j].keys():
            swaps.append({k: 0, j: repeat})
    # A redrawn pattern covers its own lengths, so with nothing dropped demand is always met.
    return min(swaps or redrawn, key=walk.extra_cost)


MOVES: dict[str, Callable[[Walk, Random], Change]] = {"pair": pair, "window": window}
