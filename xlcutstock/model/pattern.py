"""A way to cut one bar, and how often it is run."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from xlcutstock.model.problem import Supply
from xlcutstock.model.settings import Settings


class Cut(NamedTuple):
    length: Fraction
    pieces: int


@dataclass(frozen=True)
class Pattern:
    """One setup. `cuts` names each length once, in order from the start of the bar."""

    stock: Supply
    repeat: int
    cuts: tuple[Cut, ...]

    @property
    def pieces(self) -> int:
        return sum(cut.pieces for cut in self.cuts)

    @cached_property
    def waste(self) -> Fraction:
        """Of one bar: kerf, trim and the end left over."""
        return self.stock.length - sum(cut.length * cut.pieces for cut in self.cuts)

    def end(self, settings: Settings) -> Fraction:
        """The end left over. Freeing it takes one more cut."""
        return max(Fraction(0), self.waste - settings.trims - settings.kerf * self.pieces)

    def offcut(self, settings: Settings) -> Fraction:
        """The end, if it is long enough to go back to the rack; else 0."""
        if settings.min_offcut is None or self.end(settings) < settings.min_offcut:
            return Fraction(0)
        return self.end(settings)


def produced(patterns: Iterable[Pattern]) -> Counter[Fraction]:
    """How many pieces of each length the patterns cut."""
    pieces: Counter[Fraction] = Counter()
    for pattern in patterns:
        for cut in pattern.cuts:
            pieces[cut.length] += cut.pieces * pattern.repeat
    return pieces
