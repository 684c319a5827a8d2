"""One bar with mitres, drawn in a few thin rows of narrow cells, under a row of captions.

A mitre is a line through the diagonals of one cell in each row, so every slope is drawn alike. It
runs from corner to corner of the piece, and pieces that nest share it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import groupby
from typing import NamedTuple

from xlcutstock.cells.sheet import Cell, Stroke, Style
from xlcutstock.model.pattern import Pattern, Placed
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import joint
from xlcutstock.report.saw.languages import Speech
from xlcutstock.report.sheets import diagram
from xlcutstock.report.sheets.diagram import COLUMNS
from xlcutstock.report.tape import listed_offcut

ROWS = 3
ROW_HEIGHT = 5.25  # points

_LINE = "000000"
_CAPTION = Style(size=9, align="across", rule=_LINE)
_PIECE, _OFFCUT, _WASTE = (
    Style(size=1, fill=style.fill) for style in (diagram.PIECE, diagram.OFFCUT, diagram.WASTE)
)


class _Block(NamedTuple):
    """A piece, a run of pieces too small to draw, or the offcut."""

    start: Fraction
    stop: Fraction
    captions: tuple[str, ...]  # best first
    style: Style = _PIECE
    left: Fraction = Fraction(0)
    right: Fraction = Fraction(0)
    shared: int = 0  # columns that it has in common with the block before

    @property
    def narrowest(self) -> int:
        return sum(ROWS if angle else 1 for angle in (self.left, self.right))


def drawing(
    pattern: Pattern, settings: Settings, longest: Fraction, say: Speech
) -> list[list[Cell]]:
    """The captions and `ROWS` rows, each of `COLUMNS` columns, which `longest` would fill."""
    scale = COLUMNS / longest
    blocks = _blocks(pattern, settings, scale, say)
    width = max(round(pattern.stock.length * scale), _needed(blocks))
    spans = _spans(blocks, scale, width)
    rows = [_captions(blocks, spans), *(_row(blocks, spans, width, row) for row in range(ROWS))]
    rows[0] += _blank(width - sum(cell.span for cell in rows[0]))
    return [[*row, Cell(None, None, COLUMNS - width)] if width < COLUMNS else row for row in rows]


def _blocks(pattern: Pattern, settings: Settings, scale: Fraction, say: Speech) -> list[_Block]:
    """Every piece, if there is room. Else neighbours are joined, the smallest first."""
    pieces, smallest, rest = pattern.placed(settings), 0, []
    if offcut := listed_offcut(pattern, settings):
        last = pattern.stock.length - settings.trim_end
        rest = [_Block(last - offcut, last, diagram.offcut_captions(offcut, say), _OFFCUT)]
    while _needed(blocks := [*_joined(pieces, smallest / scale, say), *rest]) > COLUMNS:
        smallest = 2 * smallest or ROWS
    return blocks


def _joined(pieces: Sequence[Placed], smallest: Fraction, say: Speech) -> Iterator[_Block]:
    before = None
    for is_small, alike in groupby(pieces, lambda piece: piece.size.length < smallest):
        for run in [list(alike)] if is_small else ([piece] for piece in alike):
            first, last = run[0], run[-1]
            caption = f"{len(run)}×" if len(run) > 1 else say.digits(first.size.length)
            ends = first.left, last.right, _shared(before, first)
            yield _Block(first.start, last.stop, (caption,), _PIECE, *ends)
            before = last


def _shared(before: Placed | None, after: Placed) -> int:
    """Ends that nest at different angles take two cuts, and are drawn with two lines."""
    if before is None or joint(before.ends[1], after.ends[0], Fraction(0)) >= 0:
        return 0
    return ROWS if before.right == -after.left else ROWS - 1


def _needed(blocks: Sequence[_Block]) -> int:
    return sum(block.narrowest - block.shared for block in blocks)


def _spans(blocks: Sequence[_Block], scale: Fraction, width: int) -> list[range]:
    """Each block's columns: to scale, as far as that leaves every block room for its ends."""
    spans, needed = [], _needed(blocks)
    at = min(round(blocks[0].start * scale), width - needed)
    for block in blocks:
        first = at - block.shared
        needed -= block.narrowest - block.shared
        at = min(max(round(block.stop * scale), first + block.narrowest), width - needed)
        spans.append(range(first, at))
    return spans


def _captions(blocks: Sequence[_Block], spans: Sequence[range]) -> list[Cell]:
    cells, drawn = _blank(spans[0].start), spans[0].start
    for block, span, shared in zip(
        blocks, spans, [*(b.shared for b in blocks[1:]), 0], strict=True
    ):
        stop = span.stop - shared // 2
        cells.append(diagram.captioned(block.captions, _CAPTION, stop - drawn))
        drawn = stop
    return cells


def _blank(columns: int) -> list[Cell]:
    return [diagram.captioned((), _CAPTION, columns)] if columns else []


def _row(blocks: Sequence[_Block], spans: Sequence[range], width: int, row: int) -> list[Cell]:
    is_last = row == ROWS - 1
    styles = [_style(_WASTE, None, is_last)] * width
    for block, span in zip(blocks, spans, strict=True):
        first, last = span[_inset(block.left, row)], span[-1 - _inset(block.right, row)]
        styles[first:last] = [_style(block.style, None, is_last)] * (last - first)
        styles[first] = _style(block.style, _stroke(block.left, "left"), is_last)
        styles[last] = _style(block.style, _stroke(-block.right, "right"), is_last)
    return [Cell(None, style, len(list(alike))) for style, alike in groupby(styles)]


def _inset(angle: Fraction, row: int) -> int:
    """The columns by which an end is cut back in this row."""
    return ROWS - 1 - row if angle > 0 else row if angle < 0 else 0


def _stroke(slope: Fraction, upright: Stroke) -> Stroke:
    return "up" if slope > 0 else "down" if slope < 0 else upright


@cache
def _style(style: Style, stroke: Stroke | None, is_last: bool) -> Style:
    return replace(style, stroke=stroke, rule=_LINE if is_last else None)
