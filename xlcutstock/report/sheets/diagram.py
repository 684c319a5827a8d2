"""One bar, drawn to scale in a row of narrow cells.

Pieces are light boxes that bear their lengths, and waste is dark, so it reads in black and white.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from xlcutstock.cells.sheet import Cell, Style
from xlcutstock.model.pattern import Pattern
from xlcutstock.model.settings import Settings
from xlcutstock.report.saw.languages import Speech

COLUMNS = 140
COLUMN_WIDTH = 5  # pixels

PIECE = Style(size=9, align="across", fill="DCE8F5", box="000000")
OFFCUT = Style(size=9, align="across", italic=True, fill="FFFFFF", box="000000")
WASTE = Style(fill="4A4F55", box="000000")

_DIGIT_WIDTH = 6  # pixels


class _Stretch(NamedTuple):
    """A part of the bar: where it stops, and what may be written on it, best first."""

    stop: Fraction
    style: Style
    captions: tuple[str, ...] = ()


def diagram(pattern: Pattern, settings: Settings, longest: Fraction, say: Speech) -> list[Cell]:
    """`COLUMNS` columns, which a bar of length `longest` would fill."""
    scale = COLUMNS / longest
    cells, drawn = [], 0
    for stretch in _stretches(pattern, settings, scale, say):
        span = round(stretch.stop * scale) - drawn
        if span > 0:
            cells.append(captioned(stretch.captions, stretch.style, span))
            drawn += span
    return [*cells, Cell(None, None, COLUMNS - drawn)] if drawn < COLUMNS else cells


def _stretches(
    pattern: Pattern, settings: Settings, scale: Fraction, say: Speech
) -> Iterator[_Stretch]:
    """A kerf is too thin to draw, so it goes with the piece before it."""
    last = pattern.stock.length - settings.trim_end
    at = settings.trim_start
    yield _Stretch(at, WASTE)
    for length, pieces, _ in pattern.cuts:
        caption, pitch = say.digits(length), length + settings.kerf
        together = f"{pieces} × {caption}"
        if _fits(caption, int(pitch * scale)) or pieces == 1:
            for piece in range(1, pieces + 1):
                yield _Stretch(min(at + piece * pitch, last), PIECE, (caption,))
        else:
            yield _Stretch(min(at + pieces * pitch, last), PIECE, (together, f"{pieces}×"))
        at += pieces * pitch
    if offcut := pattern.offcut(settings):
        yield _Stretch(last, OFFCUT, offcut_captions(offcut, say))
    yield _Stretch(pattern.stock.length, WASTE)


def offcut_captions(offcut: Fraction, say: Speech) -> tuple[str, ...]:
    return f"{say('offcut')} {say.digits(offcut)}", say("offcut")


def captioned(captions: Sequence[str], style: Style, span: int) -> Cell:
    """With the first caption that fits."""
    caption = next((text for text in captions if _fits(text, span)), None)
    # Left as it is, a box with no caption would be taken into its neighbour's centring.
    return Cell(caption, style if caption else replace(style, align="left"), span)


def _fits(text: str, columns: int) -> bool:
    return len(text) * _DIGIT_WIDTH < columns * COLUMN_WIDTH
