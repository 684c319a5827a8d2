"""The fixed pool of patterns, and what a plan over it costs."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from operator import mul
from typing import Literal

from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.problem import Problem
from xlcutstock.model.result import Stage
from xlcutstock.solver.classic.patterns import Counts, maximal_patterns, whole_numbers
from xlcutstock.solver.classic.repair import repairs
from xlcutstock.solver.classic.tariff import Tariff, tariff_of

MOST_ENUMERATED = 20_000
PATTERNS_PER_LENGTH = 3

Repeats = Sequence[int]  # a plan: how often each pattern of the pool is run


@dataclass(frozen=True)
class Pool:
    problem: Problem
    patterns: tuple[Counts, ...]
    tariff: Tariff

    def __len__(self) -> int:
        return len(self.patterns)

    @cached_property
    def demands(self) -> tuple[int, ...]:
        return tuple(item.quantity for item in self.problem.items)

    @cached_property
    def cuts(self) -> tuple[dict[int, int], ...]:
        """For each pattern, its pieces by the index of their length."""
        return tuple({i: a for i, a in enumerate(counts) if a} for counts in self.patterns)

    @cached_property
    def bar_costs(self) -> tuple[int, ...]:
        return tuple(map(self.tariff.bar_cost, self.patterns))

    @cached_property
    def upper_bounds(self) -> tuple[int, ...]:
        """The repeats at which a pattern alone fills the orders for all its lengths."""
        return tuple(self.repeats_to_cover(j, self.demands) for j in range(len(self)))

    def repeats_to_cover(self, j: int, shortfall: Sequence[int]) -> int:
        """How many more repeats pattern `j` needs for its own lengths: below 0 if it has spare."""
        return max([-(-shortfall[i] // pieces) for i, pieces in self.cuts[j].items()])

    def shortfall(self, repeats: Repeats) -> list[int]:
        """Ordered less produced, per length: negative where there is surplus."""
        missing = list(self.demands)
        for cuts, repeat in zip(self.cuts, repeats, strict=True):
            for i, pieces in cuts.items():
                missing[i] -= pieces * repeat
        return missing

    def run_cost(self, j: int, repeat: int) -> int:
        return self.bar_costs[j] * repeat + self.tariff.setup if repeat else 0

    def cost(self, repeats: Repeats) -> int:
        return sum(self.run_cost(j, repeat) for j, repeat in enumerate(repeats))

    def stage(
        self, name: Literal["start", "anneal", "exact"], repeats: Repeats | None, note: str
    ) -> Stage:
        if repeats is None:
            return Stage(name, None, note)
        used = [j for j, repeat in enumerate(repeats) if repeat]
        patterns = tuple(self._pattern(j, repeats[j]) for j in used)
        return Stage(name, patterns, note, tuple(j + 1 for j in used))

    def _pattern(self, j: int, repeat: int) -> Pattern:
        cuts = (Cut(self.problem.items[i].length, pieces) for i, pieces in self.cuts[j].items())
        return Pattern(self.problem.supplies[0], repeat, tuple(cuts))


def pool_of(problem: Problem, deadline: float = math.inf) -> Pool:
    """The patterns of least waste, and then one for each length that they miss."""
    tariff, patterns = tariff_of(problem), least_waste_patterns(problem)
    added = dict.fromkeys(repairs(problem, patterns, tariff, deadline))
    return Pool(problem, (*patterns, *added), tariff)


def least_waste_patterns(problem: Problem) -> list[Counts]:
    settings, lengths = problem.settings, [item.length for item in problem.items]
    room, sizes = problem.supplies[0].length - settings.trims, whole_numbers(lengths)
    enumerated = islice(maximal_patterns(lengths, room, settings.kerf), MOST_ENUMERATED)
    return heapq.nlargest(  # stable: equal wastes keep the order of the enumeration
        PATTERNS_PER_LENGTH * len(lengths),
        enumerated,
        key=lambda counts: sum(map(mul, counts, sizes)),
    )
