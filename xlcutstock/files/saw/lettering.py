"""Text on a label: in a font that travels with the PDF, and made to fit."""

import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib import resources
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from xlcutstock.model.phrases import listed

REGULAR, BOLD = "SourceSansPro-Regular", "SourceSansPro-Bold"

_SMALLEST = 5.0  # points: 14 dots of a thermal printer
_LOOK_ALIKES = str.maketrans("⌀∅", "ØØ")
_MOST_NAMED = 5


class Lettering:
    """It keeps note of what it could not print as it was given."""

    def __init__(self, canvas: Any) -> None:
        self._canvas = canvas
        self._lacking: dict[str, None] = {}
        self._shortened: dict[str, None] = {}

    def write(
        self,
        text: str,
        font: str,
        size: float,
        x: float,
        y: float,
        room: float,
        *,
        aside: bool = False,
    ) -> float:
        """From `x`; or up to it, for an `aside`, which matters too little to be warned of.

        Return the width that it took.
        """
        printable, lacking = _printable(text)
        shown, size, width = _fitted(printable, font, size, room)
        if not aside:
            self._lacking |= dict.fromkeys(lacking)
            self._shortened |= {text: None} if shown != printable else {}
        if shown:
            self._canvas.setFont(font, size)
            self._canvas.drawString(x - width if aside else x, y, shown)
        return width

    def warnings(self) -> Iterator[str]:
        if self._lacking:
            signs = listed([f"{sign} (U+{ord(sign):04X})" for sign in self._lacking], _MOST_NAMED)
            yield f"The labels' font lacks {signs}. Each is printed as ?. The cut list has them."
        if self._shortened:
            texts = listed(list(map(repr, self._shortened)), _MOST_NAMED)
            yield f"Too long for the labels, and shortened: {texts}. Choose a wider label_size."


@cache
def load_fonts() -> frozenset[str]:
    """Return the signs that both have."""
    folder, signs = resources.files("font_source_sans_pro") / "files", []
    for name in (REGULAR, BOLD):
        with (folder / f"{name}.ttf").open("rb") as file:
            pdfmetrics.registerFont(font := TTFont(name, file))
        signs.append(frozenset(map(chr, font.face.charToGlyph)))
    return frozenset.intersection(*signs)


@lru_cache(maxsize=1024)
def _printable(text: str) -> tuple[str, str]:
    """On one line, with ? for the signs that the font lacks; and those signs."""
    known, printed, lacking = load_fonts(), "", ""
    for sign in " ".join(unicodedata.normalize("NFC", text).translate(_LOOK_ALIKES).split()):
        plainer = sign if sign in known else unicodedata.normalize("NFKC", sign)
        if known.issuperset(plainer):
            printed += plainer
        else:
            printed, lacking = printed + "?", lacking + sign
    return printed, lacking


@lru_cache(maxsize=1024)
def _fitted(text: str, font: str, size: float, room: float) -> tuple[str, float, float]:
    """Smaller, and then without its middle: marks and segments' numbers are at the ends."""

    def width(text: str) -> float:
        return float(pdfmetrics.stringWidth(text, font, size))

    if width(text) > room:
        size = max(min(size, _SMALLEST), 0.999 * size * room / width(text))
    shown, kept = text, min(len(text) // 2, int(room))
    while shown and width(shown) > room:
        shown = f"{text[:kept]}…{text[-kept:]}" if kept > 0 else ""
        kept -= 1
    return shown, size, width(shown)
