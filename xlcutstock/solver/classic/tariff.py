"""What running a pattern costs, in whole numbers."""

from operator import mul
from typing import NamedTuple

from xlcutstock.model.problem import Problem
from xlcutstock.model.settings import CLASSIC_MODEL
from xlcutstock.solver.classic.patterns import Counts, whole_numbers


class Tariff(NamedTuple):
    """The cost of a plan, less a constant, in parts of which `scale` make one unit of money.

    A bar is charged as if it were all waste, and each piece as if it were surplus instead. The
    pieces that were ordered are overcharged, but by the same sum in every plan that meets demand.
    """

    scale: int
    setup: int
    bar: int
    pieces: tuple[int, ...]

    def bar_cost(self, counts: Counts) -> int:
        return self.bar + sum(map(mul, counts, self.pieces))


def tariff_of(problem: Problem) -> Tariff:
    rates, (supply,) = problem.settings.rates or CLASSIC_MODEL, problem.supplies
    scale, setup, bar, *pieces = whole_numbers(
        [
            1,
            rates.setup,
            (supply.price or 0) + rates.waste * supply.length,
            *(
                0 if rates.surplus is None else rates.surplus - rates.waste * item.length
                for item in problem.items
            ),
        ]
    )
    return Tariff(scale, setup, bar, tuple(pieces))
