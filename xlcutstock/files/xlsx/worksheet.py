"""A `Sheet` as a worksheet part. Elements come in the schema's order, which Excel insists on."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby
from xml.sax.saxutils import escape

from xlcutstock.cells.sheet import (
    ROW_HEIGHT,
    Area,
    Prompt,
    Sheet,
    Value,
    address,
    clipped,
    column_letters,
)
from xlcutstock.files.xlsx.markup import DECLARATION, tag
from xlcutstock.files.xlsx.styles import Format

_DIGIT_WIDTH = 7  # pixels: widths are stored in digits of the workbook's default font

# What XML cannot hold is written _xHHHH_, and so is the first _ of text that looks like that.
_UNWRITABLE = re.compile(
    r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}[_\x00-\x08\x0b-\x1f])"
)

Formats = list[tuple[Area, Format]]


def formats_of(sheet: Sheet) -> Formats:
    """A file knows borders only cell by cell, so a box is split into its edges and its inside."""
    formats: Formats = []
    for area, style in sheet.styled:
        if not style.box:
            formats.append((area, (style, "")))
            continue
        for top, bottom, level in _thirds(area.top, area.bottom, "t", "b"):
            for left, right, side in _thirds(area.left, area.right, "l", "r"):
                formats.append((Area(top, left, bottom, right), (style, side + level)))
    return formats


def _thirds(first: int, last: int, opening: str, closing: str) -> list[tuple[int, int, str]]:
    if first == last:
        return [(first, last, opening + closing)]
    inside = [(first + 1, last - 1, "")] if last - first > 1 else []
    return [(first, first, opening), *inside, (last, last, closing)]


def worksheet(
    sheet: Sheet,
    formats: Formats,
    ids: Mapping[Format, int],
    namespace: str,
    *,
    active: bool,
    drawing: str = "",
) -> str:
    """`drawing` is the element that links to the sheet's charts, if it has any."""
    used = Area(1, 1, max(1, len(sheet.rows)), max([1, *map(len, sheet.rows)]))
    footer = tag("oddFooter", escape(f"&L&8&F: &A&R&8{sheet.footer}"))
    orientation = "landscape" if sheet.landscape else "portrait"
    elements = (
        tag("sheetPr", tag("pageSetUpPr", fitToPage=True)),
        tag("dimension", ref=used),
        tag("sheetViews", _view(sheet, active)),
        tag("sheetFormatPr", defaultRowHeight=ROW_HEIGHT),
        _listing("cols", list(_columns(sheet, ids)), counted=False),
        tag("sheetData", "".join(_rows(sheet, formats, ids))),
        _listing("dataValidations", [_validation(prompt) for prompt in sheet.prompts]),
        tag("pageMargins", left=0.4, right=0.4, top=0.4, bottom=0.6, header=0.2, footer=0.3),
        tag("pageSetup", orientation=orientation, fitToWidth=1, fitToHeight=0),
        tag("headerFooter", footer),
        _page_breaks(sheet),
        tag("ignoredErrors", tag("ignoredError", sqref=used, numberStoredAsText=True)),
        drawing,
    )
    return DECLARATION + tag("worksheet", "".join(elements), xmlns=namespace)


def _listing(name: str, entries: list[str], *, counted: bool = True) -> str:
    """Nothing if there are no entries: an empty list makes Excel offer a repair."""
    return tag(name, "".join(entries), count=len(entries) if counted else None) if entries else ""


def _view(sheet: Sheet, active: bool) -> str:
    pane = ""
    if rows := sheet.frozen_rows:
        below = address(rows + 1, 1)
        pane = tag("pane", ySplit=rows, topLeftCell=below, activePane="bottomLeft", state="frozen")
        pane += tag("selection", pane="bottomLeft", activeCell=below, sqref=below)
    gridlines = int(sheet.gridlines)
    return tag("sheetView", pane, showGridLines=gridlines, tabSelected=active, workbookViewId=0)


def _columns(sheet: Sheet, ids: Mapping[Format, int]) -> Iterator[str]:
    looks = [(width, sheet.column_styles.get(n)) for n, width in enumerate(sheet.widths, 1)]
    first = 1
    for (pixels, style), alike in groupby(looks):
        last = first + len(list(alike)) - 1
        width, style_id = round(pixels / _DIGIT_WIDTH, 4), ids[style, ""] if style else None
        yield tag("col", min=first, max=last, width=width, style=style_id, customWidth=True)
        first = last + 1


def _rows(sheet: Sheet, formats: Formats, ids: Mapping[Format, int]) -> Iterator[str]:
    by_row: dict[int, dict[int, int]] = defaultdict(dict)
    for area, each in formats:
        for row in range(area.top, area.bottom + 1):
            by_row[row] |= dict.fromkeys(range(area.left, area.right + 1), ids[each])
    for row, values in enumerate(sheet.rows, 1):
        styles = by_row[row]
        cells = (
            _cell(f"{column_letters(column)}{row}", value, styles.get(column, 0))
            for column, value in enumerate(values, 1)
            if value is not None or column in styles
        )
        height = sheet.heights.get(row)
        yield tag("row", "".join(cells), r=row, ht=height, customHeight=height is not None)


def _cell(where: str, value: Value, style: int) -> str:
    if value is None or value == "":
        return f'<c r="{where}" s="{style}"/>'
    if isinstance(value, str):
        # Inline, so that the user's table of shared strings need not change.
        text = escape(_UNWRITABLE.sub(lambda m: f"_x{ord(m[0]):04X}_", clipped(value)))
        content = f'<is><t xml:space="preserve">{text}</t></is>'
        return f'<c r="{where}" s="{style}" t="inlineStr">{content}</c>'
    if isinstance(value, bool):  # it passes for an int, and would be written as a word
        return f'<c r="{where}" s="{style}" t="b"><v>{value:d}</v></c>'
    return f'<c r="{where}" s="{style}"><v>{value!r}</v></c>'


def _validation(prompt: Prompt) -> str:
    choices = tag("formula1", escape(f'"{",".join(prompt.choices)}"')) if prompt.choices else ""
    return tag(
        "dataValidation",
        choices,
        type="list" if choices else None,
        allowBlank=True,
        showInputMessage=True,
        showErrorMessage=bool(choices),
        prompt=prompt.hint,
        sqref=prompt.area,
    )


def _page_breaks(sheet: Sheet) -> str:
    breaks = [tag("brk", id=row - 1, max=16_383, man=True) for row in sheet.page_breaks]
    counts = {"count": len(breaks), "manualBreakCount": len(breaks)}
    return tag("rowBreaks", "".join(breaks), **counts) if breaks else ""
