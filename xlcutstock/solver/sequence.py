"""The cutting order: few orders open at once, and then few knives to move.

Both problems are NP-hard, and neither changes a plan's cost, so both get a quick heuristic.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, reduce
from itertools import accumulate, pairwise
from operator import or_

from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.settings import Settings

STARTS = 8_000  # divided by the square of the number of lengths: how many first orders are tried
MOST_PERMUTED = 6  # lengths in a pattern; beyond this, only the neighbours' own orders are tried
MOST_KNIVES = 500  # no machine has more, so a longer pattern is cut piece by piece

Block = tuple[int, int]  # the pieces of one length: their span, and how many


def sequenced(patterns: Sequence[Pattern], settings: Settings) -> tuple[Pattern, ...]:
    by_repeats = sorted(patterns, key=lambda pattern: -pattern.repeat)
    ordered = _order_patterns(by_repeats) if patterns else []
    if any(pattern.pieces > MOST_KNIVES for pattern in patterns):
        return tuple(ordered)
    return _place_pieces(ordered, settings) if patterns else ()


def _order_patterns(patterns: list[Pattern]) -> list[Pattern]:
    """Finish one order after another, next always the one that opens the fewest others.

    Sets of lengths are held as bits.
    """
    lengths = dict.fromkeys(cut.length for pattern in patterns for cut in pattern.cuts)
    numbers = {length: number for number, length in enumerate(lengths)}
    holds = [sum(1 << numbers[cut.length] for cut in pattern.cuts) for pattern in patterns]
    users: list[list[int]] = [[] for _ in lengths]
    for p, pattern in enumerate(patterns):
        for cut in pattern.cuts:
            users[numbers[cut.length]].append(p)
    companions = [reduce(or_, (holds[p] for p in each)) for each in users]

    def starting_with(length: int) -> list[int]:
        order: dict[int, None] = {}
        waiting, unopened = set(range(len(users))), -1
        while True:
            waiting.remove(length)
            for p in sorted(users[length], key=lambda p: (holds[p] & unopened).bit_count()):
                order.setdefault(p)
            unopened &= ~companions[length]
            if len(order) == len(patterns):
                return list(order)
            length = min(waiting, key=lambda each: (companions[each] & unopened).bit_count())

    def most_open(order: list[int]) -> int:
        begun = accumulate((holds[p] for p in order), or_)
        to_come = list(accumulate((holds[p] for p in reversed(order)), or_))[::-1]
        stacks: list[int] = [past & future for past, future in zip(begun, to_come, strict=True)]
        return max(each.bit_count() for each in stacks)

    firsts = sorted(range(len(users)), key=lambda each: companions[each].bit_count())
    orders = [starting_with(first) for first in firsts[: 1 + STARTS // len(users) ** 2]]
    return [patterns[p] for p in min([list(range(len(patterns))), *orders], key=most_open)]


def _place_pieces(patterns: list[Pattern], settings: Settings) -> tuple[Pattern, ...]:
    """Arrange each pattern in turn to share the most cuts with its two neighbours."""
    lengths = {cut.length for pattern in patterns for cut in pattern.cuts}
    scale = math.lcm(settings.kerf.denominator, *(length.denominator for length in lengths))
    spans = {length: int((length + settings.kerf) * scale) for length in lengths}
    bars = [tuple((spans[cut.length], cut.pieces) for cut in p.cuts) for p in patterns]

    def changes(arranged: list[tuple[Block, ...]]) -> int:
        return sum(len(_knives(b) - _knives(a)) for a, b in pairwise(arranged))

    # What a pattern shares with the next goes first, where the next can match it.
    hopeful = [
        tuple(sorted(bar, key=lambda block: block[0] not in dict(following)))
        for bar, following in zip(bars, [*bars[1:], ()], strict=True)
    ]
    for at in [*range(1, len(bars)), *range(len(bars) - 2, -1, -1)]:
        hopeful[at] = _arrange(hopeful[at], hopeful[max(0, at - 1) : at] + hopeful[at + 1 : at + 2])

    length_of = {span: length for length, span in spans.items()}
    return tuple(
        replace(pattern, cuts=tuple(Cut(length_of[span], pieces) for span, pieces in bar))
        for pattern, bar in zip(patterns, min(bars, hopeful, key=changes), strict=True)
    )


def _knives(bar: tuple[Block, ...]) -> set[int]:
    return set(accumulate(span for span, pieces in bar for _ in range(pieces)))


def _arrange(bar: tuple[Block, ...], neighbours: list[tuple[Block, ...]]) -> tuple[Block, ...]:
    set_already = [_knives(neighbour) for neighbour in neighbours]

    def matches(cuts: set[int] | range) -> int:
        return sum(len(knives.intersection(cuts)) for knives in set_already)

    def like(neighbour: tuple[Block, ...]) -> tuple[Block, ...]:
        places = {span: at for at, (span, _) in enumerate(neighbour)}
        return tuple(sorted(bar, key=lambda block: places.get(block[0], len(places))))

    @cache
    def best(rest: tuple[Block, ...], start: int) -> tuple[int, tuple[Block, ...]]:
        """Where the rest begins does not depend on the order of what came before it."""
        most, order = -1 if rest else 0, rest
        for at, (span, pieces) in enumerate(rest):
            end = start + span * pieces
            later, tail = best(rest[:at] + rest[at + 1 :], end)
            if (shared := later + matches(range(start + span, end + 1, span))) > most:
                most, order = shared, (rest[at], *tail)
        return most, order

    if len(bar) <= MOST_PERMUTED:
        return best(tuple(sorted(bar, reverse=True)), 0)[1]  # among equals, longest first
    return max(
        [tuple(sorted(bar, reverse=True)), bar, *map(like, neighbours)],
        key=lambda each: matches(_knives(each)),
    )
