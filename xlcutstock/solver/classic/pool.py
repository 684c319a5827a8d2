"""The fixed pool of patterns, and what a plan over it costs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice
from operator import mul
from typing import Literal

from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.problem import Problem
from xlcutstock.model.result import Stage
from xlcutstock.model.settings import CLASSIC_MODEL
from xlcutstock.solver.classic.patterns import Counts, maximal_patterns, whole_numbers

MOST_ENUMERATED = 20_000
PATTERNS_PER_LENGTH = 3
MOST_TRIED_PER_REPAIR = 1_000

Repeats = Sequence[int]  # a plan: how often each pattern of the pool is run


@dataclass(frozen=True)
class Pool:
    """Patterns with their costs, in whole numbers of which `scale` make one unit of money.

    Once demand is met, surplus is what is cut less what is ordered. So each bar is charged as if
    all its pieces were surplus, and the ordered ones, a constant, are left out of comparisons.
    """

    problem: Problem
    patterns: tuple[Counts, ...]
    bar_costs: tuple[int, ...]
    setup_cost: int
    scale: int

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
    def upper_bounds(self) -> tuple[int, ...]:
        """The repeats at which a pattern alone fills the orders for all its lengths."""
        return tuple(self.repeats_to_cover(j, self.demands) for j in range(len(self)))

    def repeats_to_cover(self, j: int, shortfall: Sequence[int]) -> int:
        """The fewest repeats of pattern `j` that make up the shortfall of its own lengths."""
        return max(0, *(-(-shortfall[i] // pieces) for i, pieces in self.cuts[j].items()))

    def shortfall(self, repeats: Repeats) -> list[int]:
        """Ordered less produced, per length: negative where there is surplus."""
        missing = list(self.demands)
        for cuts, repeat in zip(self.cuts, repeats, strict=True):
            for i, pieces in cuts.items():
                missing[i] -= pieces * repeat
        return missing

    def run_cost(self, j: int, repeat: int) -> int:
        return self.bar_costs[j] * repeat + self.setup_cost if repeat else 0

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


def pool_of(problem: Problem) -> Pool:
    settings, (bar,) = problem.settings, problem.supplies
    lengths = [item.length for item in problem.items]
    patterns = least_waste_patterns(lengths, bar.length - settings.trims, settings.kerf)
    rates = settings.rates or CLASSIC_MODEL

    def bar_cost(counts: Counts) -> Fraction:
        price = bar.price or Fraction(0)
        if rates.surplus is None:  # surplus is charged as waste
            return price + rates.waste * bar.length
        used = sum(length * a for length, a in zip(lengths, counts, strict=True) if a)
        return price + rates.waste * (bar.length - used) + rates.surplus * sum(counts)

    scale, setup_cost, *bar_costs = whole_numbers(
        [Fraction(1), rates.setup, *map(bar_cost, patterns)]
    )
    return Pool(problem, tuple(patterns), tuple(bar_costs), setup_cost, scale)


def least_waste_patterns(
    lengths: Sequence[Fraction], room: Fraction, kerf: Fraction
) -> list[Counts]:
    """Three patterns per length, least waste first; then one for each length that they miss."""
    sizes = whole_numbers(lengths)

    def used(counts: Counts) -> int:
        return sum(map(mul, counts, sizes))

    enumerated = islice(maximal_patterns(lengths, room, kerf), MOST_ENUMERATED)
    ranked = sorted(enumerated, key=used, reverse=True)  # stable: ties keep their order
    pool = ranked[: PATTERNS_PER_LENGTH * len(lengths)]

    repairs = []
    for i in range(len(lengths)):
        if not any(counts[i] for counts in pool):
            # The enumeration may have stopped before it came to this length.
            best_ranked = islice((counts for counts in ranked if counts[i]), 1)
            repairs.append(max(chain(_led_by(i, lengths, room, kerf), best_ranked), key=used))
    return [*pool, *dict.fromkeys(repairs)]


def _led_by(
    i: int, lengths: Sequence[Fraction], room: Fraction, kerf: Fraction
) -> Iterator[Counts]:
    """The first maximal patterns whose longest piece is length `i`."""
    for counts in islice(maximal_patterns(lengths[i:], room, kerf), MOST_TRIED_PER_REPAIR):
        if not counts[0]:
            return
        yield (0,) * i + counts
