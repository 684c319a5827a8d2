"""What the order of the patterns, and of the pieces in them, asks of the operator."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from xlcutstock.model.pattern import Pattern
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import Size


def positions(pattern: Pattern, settings: Settings) -> list[Fraction]:
    """Where each piece ends, measured from the start of the bar with trim and kerf included."""
    return [piece.stop for piece in pattern.placed(settings)]


def knife_moves(patterns: Sequence[Pattern], settings: Settings) -> int:
    """The cuts, after the first pattern's, at which the pattern before has no knife."""
    knives = [set(positions(pattern, settings)) for pattern in patterns]
    return sum(len(after - before) for before, after in pairwise(knives))


def open_orders(patterns: Sequence[Pattern]) -> int:
    """The most sizes that are begun and not finished at one time: the stacks at the saw."""
    last = {cut.size: at for at, pattern in enumerate(patterns) for cut in pattern.cuts}
    stacks: set[Size] = set()
    most = 0
    for at, pattern in enumerate(patterns):
        stacks.update(cut.size for cut in pattern.cuts)
        most = max(most, len(stacks))
        stacks.difference_update(cut.size for cut in pattern.cuts if last[cut.size] == at)
    return most
