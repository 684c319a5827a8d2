"""Which way up, and which way round, a mitred bar is cut: so that few of its pieces are turned."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlcutstock.model.pattern import Layout, Pattern, Placed
from xlcutstock.model.problem import Problem


def least_turned(patterns: Sequence[Pattern], problem: Problem) -> tuple[Pattern, ...]:
    if not problem.is_mitred:
        return tuple(patterns)
    shapes = {item.size: item.ordered_shape for item in problem.items}

    def turned(pieces: Sequence[Placed]) -> int:
        return sum((each.left, each.right) != shapes[each.size].lies[0] for each in pieces)

    def best(pattern: Pattern) -> Pattern:
        if pattern.layout is None:
            return pattern
        pieces = min(_images(pattern.layout.pieces), key=turned)
        cuts = {cut.size: cut for cut in pattern.cuts}
        along = tuple(cuts[size] for size in dict.fromkeys(piece.size for piece in pieces))
        return replace(pattern, cuts=along, layout=Layout(pieces, pattern.layout.rest))

    return tuple(map(best, patterns))


def _images(pieces: tuple[Placed, ...]) -> Iterator[tuple[Placed, ...]]:
    """The row itself, end for end, and each of those rolled over, as far as its pieces allow."""
    ends = pieces[0].start + pieces[-1].stop
    backwards = tuple(Placed(p.size, ends - p.stop, p.right, p.left) for p in reversed(pieces))
    for row in (pieces, backwards):
        for image in (row, tuple(Placed(p.size, p.start, -p.left, -p.right) for p in row)):
            if all((p.left, p.right) in p.size.shape.lies for p in image):
                yield image
