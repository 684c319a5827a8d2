"""Maximal patterns, in the order of Suliman's enumeration (IJPE 74, 2001, 293–301)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm

Counts = tuple[int, ...]  # pieces of each length


def maximal_patterns(
    lengths: Sequence[Fraction], room: Fraction, kerf: Fraction
) -> Iterator[Counts]:
    """Every pattern that has no room for one more piece. `lengths` are longest first."""
    # With a kerf added to each piece and one to the bar, the last piece needs no cut.
    *sizes, free = whole_numbers([length + kerf for length in (*lengths, room)])
    if not sizes or sizes[-1] > free:
        return
    counts = [0] * len(sizes)
    lowered = -1
    while True:
        for i in range(lowered + 1, len(sizes)):
            counts[i], free = divmod(free, sizes[i])
        yield tuple(counts)

        lowered = next((i for i in reversed(range(len(sizes) - 1)) if counts[i]), -1)
        if lowered < 0:
            return
        counts[lowered] -= 1
        free += sizes[lowered] + counts[-1] * sizes[-1]


def whole_numbers(numbers: Sequence[Fraction | int]) -> list[int]:
    """The numbers over their common denominator."""
    scale = lcm(*(number.denominator for number in numbers))
    return [int(number * scale) for number in numbers]
