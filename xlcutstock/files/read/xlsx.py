""".xlsx and .xlsm (ECMA-376, part 1, chapter 18), streamed in one pass.

Libraries give a formula or its stored value, never both at once, and when they stream they leave
out which rows are hidden. The reader needs all three to lose nothing in silence.
"""

import datetime
import io
import posixpath
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse
from zipfile import BadZipFile, ZipFile

from xlcutstock.files.read.limits import CELLS, ROWS, UNPACKED_BYTES, past_limit, refusal
from xlcutstock.model.errors import InputError
from xlcutstock.model.lengths import Measure, exact, unit_named
from xlcutstock.tables.grid import NOT_STORED, CellError, Grid, Percent

Format = Callable[[float], object]  # what a cell's number format makes of its number

_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_PERCENT_FORMATS = {9, 10}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?![hms]+\])[^\]]*\]')
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d+)")
_DAMAGE = (BadZipFile, ParseError, zlib.error, EOFError, LookupError, ValueError, RuntimeError)


def grids(data: bytes) -> list[Grid]:
    try:
        with ZipFile(io.BytesIO(data)) as package:
            return list(_sheets(package))
    except InputError:
        raise
    except _DAMAGE:
        raise refusal(
            "The workbook is damaged, or is not a workbook.", "Open it in Excel and save it again."
        ) from None


def _sheets(package: ZipFile) -> Iterator[Grid]:
    if sum(part.file_size for part in package.infolist()) > UNPACKED_BYTES:
        raise past_limit(f"{UNPACKED_BYTES // 10**6} MB unpacked")
    if {"content.xml", "xl/workbook.bin"} & set(package.namelist()):
        raise refusal("This is an .ods or .xlsb workbook.", "Save it as .xlsx.")
    main = dict(_related(package, "").values())["officeDocument"]
    workbook, related = fromstring(package.read(main)), _related(package, main)
    parts = dict(related.values())
    in_1904 = any(e.get("date1904") in ("1", "true") for e in workbook.iterfind("{*}workbookPr"))
    strings = parts.get("sharedStrings")
    book = _Book(
        package,
        [_text(item) for item in _stream(package, strings, "si")] if strings else [],
        _formats(package, parts.get("styles"), in_1904),
    )
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        kind, part = related[next(v for k, v in sheet.items() if k.endswith("}id"))]
        if kind == "worksheet":
            yield book.grid(sheet.attrib["name"], part, sheet.get("state", "visible") != "visible")


@dataclass
class _Book:
    package: ZipFile
    strings: list[str]
    formats: dict[str, Format]  # by style; plain numbers have none
    cells: int = 0

    def grid(self, name: str, part: str, hidden: bool) -> Grid:
        rows: list[list[object]] = []
        hidden_rows, number = set(), 0
        for element in _stream(self.package, part, "row", "mergeCell"):
            if element.tag.endswith("mergeCell"):
                _fill_down(rows, element.attrib["ref"])
                continue
            number = int(element.get("r", number + 1))
            if not (cells := self._row(element)):
                continue
            self.cells += len(cells)
            if number > ROWS or self.cells > CELLS:
                raise past_limit(f"{ROWS:,} rows or {CELLS:,} cells")
            rows += [[]] * (number - len(rows))
            rows[number - 1] = cells
            if element.get("hidden") in ("1", "true"):
                hidden_rows.add(number)
        return Grid(name, rows, hidden_rows=frozenset(hidden_rows), hidden=hidden)

    def _row(self, row: Element) -> list[object]:
        cells: list[object] = []
        column = 0
        for cell in row:
            address = cell.get("r")
            column = _column(address.rstrip("0123456789")) if address else column + 1
            if len(cell) and (value := self._value(cell)) is not None:
                cells += [None] * (column - len(cells))
                cells[column - 1] = value
        return cells

    def _value(self, cell: Element) -> object:
        kind, namespace = cell.get("t", "n"), cell.tag[:-1]
        if kind == "inlineStr" and (inline := cell.find(namespace + "is")) is not None:
            return _text(inline) or None
        stored = cell.findtext(namespace + "v")
        if not stored:
            is_empty_text = kind == "str" and stored is not None
            return None if is_empty_text or cell.find(namespace + "f") is None else NOT_STORED
        match kind:
            case "s":
                return self.strings[int(stored)]
            case "e":
                return CellError(stored)
            case "b":
                return stored in ("1", "true")
            case "d":
                return datetime.datetime.fromisoformat(stored)
            case "n":
                number = int(stored) if stored.isdigit() else float(stored)
                formatted = self.formats.get(cell.get("s", "0"))
                return formatted(number) if formatted else number
        return _unescaped(stored)


def _related(package: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one points to, by its id."""
    folder, name = posixpath.split(part)
    links = fromstring(package.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    paths = {path.lower(): path for path in package.namelist()}  # a part's name has no case
    related = {}
    for link in links:
        target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        kind = link.attrib["Type"].rpartition("/")[2]
        related[link.attrib["Id"]] = kind, paths.get(target.lower(), "")
    return related


def _stream(package: ZipFile, part: str, *names: str) -> Iterator[Element]:
    """The elements of these names, each emptied once it has been used."""
    endings = tuple("}" + name for name in names)
    with package.open(part) as xml:
        for _, element in iterparse(xml):
            if element.tag.endswith(endings):
                yield element
                element.clear()


def _text(item: Element) -> str:
    """Plain or rich text, without its phonetic guide."""
    runs = (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))
    return _unescaped("".join(run.text or "" for run in runs))


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    return re.sub(r"_x([0-9A-Ca-c][0-9A-Fa-f]{3})_", lambda code: chr(int(code[1], 16)), text)


def _formats(package: ZipFile, part: str | None, in_1904: bool) -> dict[str, Format]:
    if not part:
        return {}
    styles = fromstring(package.read(part))
    codes = {
        int(each.attrib["numFmtId"]): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    epoch = datetime.datetime(1904, 1, 1) if in_1904 else datetime.datetime(1899, 12, 30)
    numbers = (int(style.get("numFmtId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    formats = {str(style): _format(n, codes.get(n), epoch) for style, n in enumerate(numbers)}
    return {style: each for style, each in formats.items() if each}


def _format(number: int, code: str | None, epoch: datetime.datetime) -> Format | None:
    def date(days: float) -> object:
        return epoch + datetime.timedelta(days) if 0 <= days < 2_900_000 else CellError("#####")

    if code is None:
        return date if number in _DATE_FORMATS else Percent if number in _PERCENT_FORMATS else None
    symbols = _LITERAL.sub("", code).lower()
    if re.search("[dmyhs]", symbols) and not re.search("[#?]|^0|general", symbols):
        return date
    if "%" in symbols:
        return Percent
    # Under the format 0.0 "m" the user sees 2.4 m, and that is the cell's own unit.
    literals = "".join(
        quoted or escaped for quoted, escaped in _LITERAL.findall(code.split(";")[0])
    )
    if (unit := unit_named(literals)) and not symbols.rstrip().endswith(","):
        return lambda amount: Measure(exact(amount), unit)
    return None


def _fill_down(rows: list[list[object]], merged: str) -> None:
    """Text merged down one column, as a material often is, belongs to each of its rows."""
    corners = _ADDRESS.findall(merged)
    (left, top), (right, bottom) = corners[0], corners[-1]
    column, block = _column(left) - 1, rows[int(top) - 1 : int(bottom)]
    if left != right or not block or len(block[0]) <= column:
        return
    text = block[0][column]
    if isinstance(text, str) and not text[:1].isdigit():
        for row in filter(None, block[1:]):
            row += [None] * (column + 1 - len(row))
            row[column] = text


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"{letters!r} is not a column")
    return sum(26**power * (ord(letter) - 64) for power, letter in enumerate(reversed(letters)))
