"""CSV and its kin, in whatever encoding and with whatever separator they were saved."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from xlcutstock.files.read.limits import CELLS, ROWS, refusal, too_many_cells
from xlcutstock.tables.grid import Grid
from xlcutstock.tables.read.headers import header_of

_SEPARATORS = "\t;|,"  # the comma comes last, since it may be a decimal mark
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "mac-roman", "cp850")  # Excel's CSV for Windows, Macintosh and MS-DOS
_USUAL_SIGNS = re.compile(
    "[äöüßáàâãçéèêíîñóôõú](?:(?<=[a-zA-Z].)|(?=[a-z]))|(?<![a-z])[ÄÖÜÁÃÇÉÍÑÓÕÚ]"
    r"|(?<![^\W\d])[Øø×¼½¾°€£’”\xa0]|(?<=\b[Nn])[°º]"
)
_SAMPLE = 200  # lines
_SAMPLE_SIZE = 100_000  # characters


def grid(text: str) -> Grid:
    if "\0" in text or text.startswith("%PDF"):
        raise refusal("The file is neither a workbook nor text.", "Save the list as .xlsx or CSV.")
    text = text.rstrip("\x1a")  # the end of a file, to MS-DOS
    if declared := re.match(r'"?sep=(.)"?[ \t,;]*(\r\n|\r|\n)', text, re.IGNORECASE):
        text = text[declared.end() :]  # Excel neither shows this line nor counts it
    if text.count("\n") > ROWS or max(map(text.count, _SEPARATORS)) > CELLS:
        raise too_many_cells()  # before they take up memory
    try:
        separator = declared[1] if declared else _separator(text)
        rows = list(islice(_records(text, separator), ROWS + 1))
    except csv.Error:
        raise refusal("The text is not a table.", "Look for a quote that is not closed.") from None
    if len(rows) > ROWS or sum(map(len, rows)) > CELLS:
        raise too_many_cells()
    if '"' in text:
        _check_quotes(rows, separator)
    if '="' in text:  # an export's way to keep Excel from making a date of 3/4
        rows = [[re.sub(r'^="(.*)"$', r"\1", cell) for cell in cells] for cells in rows]
    return Grid("", rows, comma_separated=separator == ",")


def decoded(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    start = data[:200]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return max((data.decode(page, "replace") for page in _CODE_PAGES), key=_likelihood)


def _likelihood(text: str) -> int:
    """Under the wrong code page, the letters of our five languages turn into rarer signs."""
    return len(_USUAL_SIGNS.findall(text, 0, 100_000))


def _separator(text: str) -> str:
    """The one that splits the most lines into the same number of cells."""

    def agreeing_lines(separator: str) -> int:
        widths = Counter(len(cells) for cells in islice(_records(text, separator), _SAMPLE))
        return max((lines for width, lines in widths.items() if width > 1), default=0)

    def headings(separator: str) -> int:
        """A header outweighs all: in `1200,5;4` the comma splits every line as well."""
        lines = islice(_records(text, separator), _SAMPLE)
        return max((min(2, sum(map(bool, map(header_of, cells)))) for cells in lines), default=0)

    text = text[:_SAMPLE_SIZE]
    best = max(_SEPARATORS, key=lambda each: (headings(each) == 2, agreeing_lines(each)))
    return best if agreeing_lines(best) else " " if agreeing_lines(" ") else ","


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline=None)
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")


def _check_quotes(rows: list[list[str]], separator: str) -> None:
    """A quote that is never closed swallows the rows below it, which would be lost in silence."""
    for number, cells in enumerate(rows, 1):
        for cell in cells:
            if "\n" in cell and re.search(rf"\n.*\d{re.escape(separator)}\d", cell):
                raise refusal(
                    f"A quote in row {number} is not closed, so the rows below it are in one cell.",
                    "Close the quote, or remove it.",
                )
