"""Patterns for the lengths that the least-waste patterns leave out.

Those patterns favour the same few lengths, which a plan then cuts far beyond their orders. So a
missing length shares its bar with lengths that are scarce in the pool, and are still wanted.
"""

import time
from collections.abc import Iterator, Sequence
from itertools import islice

from xlcutstock.model.problem import Problem
from xlcutstock.solver.classic.patterns import Counts, maximal_patterns
from xlcutstock.solver.classic.tariff import Tariff

COMPANIONS = 10
MOST_TRIED = 2_000

Cuts = dict[int, int]  # pieces, by the index of their length


def repairs(
    problem: Problem, pool: Sequence[Counts], tariff: Tariff, deadline: float
) -> Iterator[Counts]:
    """For each missing length, the pattern that fills the most scarce orders for its cost."""
    every = range(len(problem.items))
    holders = [sum(1 for counts in pool if counts[i]) for i in every]
    worth = [float(problem.items[i].length) / (1 + holders[i]) for i in every]
    wanted = [item.quantity for item in problem.items]

    def repeats(missing: int, cuts: Cuts) -> int:
        return -(-wanted[missing] // cuts[missing])

    def merit(missing: int, cuts: Cuts) -> float:
        run = max(1, repeats(missing, cuts))
        filled = sum(worth[i] * min(wanted[i], run * a) for i, a in cuts.items())
        cost = tariff.setup + run * (
            tariff.bar + sum(tariff.pieces[i] * a for i, a in cuts.items())
        )
        return filled / max(1, cost)

    for missing in (i for i in every if not holders[i]):
        scarce = sorted(every, key=lambda i: (not wanted[i], holders[i]))[:COMPANIONS]
        tries = MOST_TRIED if time.monotonic() < deadline else 1
        candidates = islice(_holding(problem, missing, scarce), tries)
        best = max(candidates, key=lambda cuts: merit(missing, cuts))
        run = repeats(missing, best)
        for i, pieces in best.items():
            wanted[i] = max(0, wanted[i] - run * pieces)
        yield tuple(best.get(i, 0) for i in every)


def _holding(problem: Problem, missing: int, companions: Sequence[int]) -> Iterator[Cuts]:
    """The patterns of one missing piece and companions. The shortest length makes them maximal."""
    settings, items = problem.settings, problem.items
    rest = problem.supplies[0].length - settings.trims - items[missing].length - settings.kerf
    if rest < items[-1].length:
        yield {missing: 1}
    chosen = sorted({missing, *companions, len(items) - 1})
    for counts in maximal_patterns([items[i].length for i in chosen], rest, settings.kerf):
        cuts = {i: pieces for i, pieces in zip(chosen, counts, strict=True) if pieces}
        yield cuts | {missing: cuts.get(missing, 0) + 1}
