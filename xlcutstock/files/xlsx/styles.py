"""Append our styles to a workbook's. What is there keeps its index, and is used again if equal."""

from collections.abc import Iterable

from xlcutstock.cells.sheet import FONT, Style
from xlcutstock.files.xlsx.markup import Document, tag
from xlcutstock.model.errors import Fault, InputError

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_BUILT_IN_FORMATS = {"General": 0, "0": 1, "0.00": 2, "#,##0": 3, "#,##0.00": 4, "@": 49}
_FIRST_CUSTOM_FORMAT = 164
# Of cells and of the user's named styles together, in a file ([MS-OI29500], on cellXfs).
_MOST_FORMATS = 65_430

# What a style sheet must start with: Excel reserves the first two fills.
_PLAIN = {"numFmtId": 0, "fontId": 0, "fillId": 0, "borderId": 0}
_REQUIRED = {
    "fonts": [tag("font", tag("sz", val=11) + tag("name", val=FONT))],
    "fills": [tag("fill", tag("patternFill", patternType=kind)) for kind in ("none", "gray125")],
    "borders": [tag("border", "<left/><right/><top/><bottom/><diagonal/>")],
    "cellStyleXfs": [tag("xf", **_PLAIN)],
    "cellXfs": [tag("xf", **_PLAIN, xfId=0)],
}
NORMAL = tag("cellStyles", tag("cellStyle", name="Normal", xfId=0, builtinId=0), count=1)

# A style, and the sides on which its cell lies at the edge of a box: some of "lrtb".
Format = tuple[Style, str]


def add_formats(styles: Document, formats: Iterable[Format]) -> dict[Format, int]:
    """Return the index by which a cell names each format."""
    for name, required in _REQUIRED.items():
        _append(styles, name, required[len(_list(styles, name)) :])
    formats = list(dict.fromkeys(formats))
    numbers = _number_formats(styles, [style.number_format for style, _ in formats])
    fonts = _indexes(styles, "fonts", [_font(style) for style, _ in formats])
    fills = _indexes(styles, "fills", [_fill(style) for style, _ in formats])
    borders = _indexes(styles, "borders", [_border(*each) for each in formats])
    records = [
        _record(style, numbers[style.number_format], font, fill, border)
        for (style, _), font, fill, border in zip(formats, fonts, fills, borders, strict=True)
    ]
    before = _count(styles)
    indexes = _indexes(styles, "cellXfs", records)
    if (after := _count(styles)) > max(before, _MOST_FORMATS):
        cause = (
            f"The workbook has {before:,} cell formats. The result sheets need {after - before} "
            f"more, and Excel opens no file with over {_MOST_FORMATS:,}."
        )
        raise InputError([Fault(cause, "Paste the job, as values, into a workbook of its own.")])
    return dict(zip(formats, indexes, strict=True))


def _count(styles: Document) -> int:
    """The formats that count towards Excel's limit."""
    lists = {each.name: each.children for each in styles.root.children}
    built_in = sum("builtinId" in style.attributes for style in lists.get("cellStyles", ()))
    return len(lists["cellXfs"]) + len(lists["cellStyleXfs"]) - built_in


def _list(styles: Document, name: str) -> list[object]:
    return [child.meaning() for child in styles.child(name, after=_before(name)).children]


def _before(name: str) -> tuple[str, ...]:
    return _ORDER[: _ORDER.index(name)]


def _append(styles: Document, name: str, entries: list[str]) -> None:
    if entries:
        parent = styles.child(name, after=_before(name))
        styles.append(parent, "".join(entries), count=len(parent.children) + len(entries))


def _indexes(styles: Document, name: str, entries: list[str]) -> list[int]:
    """Where each entry is in the list `name`, once those that were missing are appended."""
    present = _list(styles, name)
    index = {meaning: position for position, meaning in enumerate(present)}
    meanings = {entry: Document(entry.encode()).root.meaning() for entry in entries}
    missing = [entry for entry, meaning in meanings.items() if meaning not in index]
    index |= {meanings[entry]: position for position, entry in enumerate(missing, len(present))}
    _append(styles, name, missing)
    return [index[meanings[entry]] for entry in entries]


def _number_formats(styles: Document, codes: list[str]) -> dict[str, int]:
    listed = styles.root.find("numFmts")
    custom = [each.attributes for each in listed.children] if listed else []
    ids = {each["formatCode"]: int(each["numFmtId"]) for each in custom} | _BUILT_IN_FORMATS
    # Conditional formats number theirs in the same series.
    in_use = [int(each["numFmtId"]) for each in custom]
    for rule in (rule for rules in styles.root.all("dxfs") for rule in rules.children):
        in_use += (int(each.attributes["numFmtId"]) for each in rule.all("numFmt"))
    missing = [code for code in dict.fromkeys(codes) if code not in ids]
    first = max([_FIRST_CUSTOM_FORMAT - 1, *in_use]) + 1
    ids |= {code: number for number, code in enumerate(missing, first)}
    _append(styles, "numFmts", [tag("numFmt", numFmtId=ids[c], formatCode=c) for c in missing])
    return ids


def _font(style: Style) -> str:
    emphasis = "<b/>" * style.bold + "<i/>" * style.italic
    face = tag("name", val=FONT) + tag("family", val=2)
    return tag("font", emphasis + tag("sz", val=style.size) + _colour("color", style.colour) + face)


def _fill(style: Style) -> str:
    if style.fill is None:
        return _REQUIRED["fills"][0]
    return tag("fill", tag("patternFill", _colour("fgColor", style.fill), patternType="solid"))


def _border(style: Style, edges: str) -> str:
    lines = {side: style.box if side[0] in edges else None for side in ("left", "right", "top")}
    lines["bottom"] = style.box if "b" in edges else style.rule
    lines["diagonal"] = None
    if style.stroke:
        lines[style.stroke if style.stroke in lines else "diagonal"] = "000000"
    sides = (
        tag(side, _colour("color", colour), style="thin") if colour else tag(side)
        for side, colour in lines.items()
    )
    slopes = {"diagonalUp": style.stroke == "up", "diagonalDown": style.stroke == "down"}
    return tag("border", "".join(sides), **slopes)


def _record(style: Style, number_format: int, font: int, fill: int, border: int) -> str:
    alignment = tag(
        "alignment",
        horizontal="centerContinuous" if style.align == "across" else style.align,
        vertical="center",
        wrapText=style.wrap,
        indent=style.indent or None,
    )
    ids = {"numFmtId": number_format, "fontId": font, "fillId": fill, "borderId": border, "xfId": 0}
    applied = {f"apply{a}": 1 for a in ("NumberFormat", "Font", "Fill", "Border", "Alignment")}
    return tag("xf", alignment, **ids, **applied)


def _colour(name: str, colour: str) -> str:
    return tag(name, rgb=f"FF{colour}")
