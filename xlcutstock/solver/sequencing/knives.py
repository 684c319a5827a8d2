"""The order of the pieces on each bar, so that few knives move from one pattern to the next."""

import math
from dataclasses import replace
from functools import cache
from itertools import accumulate, pairwise

from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.settings import Settings

MOST_PERMUTED = 6  # lengths in a pattern; beyond this, only the neighbours' own orders are tried
MOST_KNIVES = 500  # a pattern of more pieces is cut one by one, whatever their order

Block = tuple[int, int]  # the pieces of one length: their span, and how many


def place_pieces(patterns: list[Pattern], settings: Settings) -> tuple[Pattern, ...]:
    """Arrange each pattern in turn to share the most cuts with its two neighbours."""
    if any(pattern.pieces > MOST_KNIVES for pattern in patterns):
        return tuple(patterns)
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
