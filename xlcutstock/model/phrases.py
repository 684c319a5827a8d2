"""Counts, lists and the trade's nouns, as a sentence has them."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol


class Nouns(NamedTuple):
    """What a trade calls one unit of its stock, and the measure that it cuts to."""

    bar: str
    length: str

    @property
    def bars(self) -> str:
        return f"{self.bar}s"


class Trade(Protocol):
    """A job, or one material's share of it."""

    @property
    def slitting(self) -> bool: ...


def nouns(of: Trade) -> Nouns:
    return Nouns("roll", "width") if of.slitting else Nouns("bar", "length")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = 12) -> str:
    """`4, 7 and 9`, or the first few and how many more."""
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
