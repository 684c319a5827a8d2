"""A piece that is longer than the stock, as segments that are joined."""

from collections.abc import Iterable
from fractions import Fraction


def segments(
    length: Fraction, rooms: Iterable[Fraction], lap: Fraction, shortest: Fraction
) -> list[Fraction] | None:
    """The fewest segments that make `length`, each joint taking `lap` more. None if none do.

    `rooms` are the longest that each segment in turn may be: above `lap`, and `shortest` or more.
    All but the last segment fill their rooms, unless the last needs some of their length.
    """
    parts: list[Fraction] = []
    left = length
    for room in rooms:
        if left <= room:
            return _evened([*parts, left], shortest)
        parts.append(room)
        left -= room - lap
    return None


def _evened(parts: list[Fraction], shortest: Fraction) -> list[Fraction] | None:
    """More segments would not help: each brings one more lap, which is less than it needs."""
    for giver in reversed(range(len(parts) - 1)):
        moved = max(Fraction(0), min(shortest - parts[-1], parts[giver] - shortest))
        parts[giver] -= moved
        parts[-1] += moved
    return parts if parts[-1] >= shortest else None
