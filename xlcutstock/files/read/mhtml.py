"""A single-file web page (MHTML, RFC 2557): a MIME message with a page for each sheet."""

import email
import html
import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from dataclasses import replace
from email.message import Message
from urllib.parse import unquote

from xlcutstock.cells.grid import Grid
from xlcutstock.files.read import encoding, web
from xlcutstock.files.read.sheets import Sheets

_SHEET = re.compile(
    r"""<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef=["']?([^"'>]*?)["']?\s*/?>""",
    re.IGNORECASE,
)


def grids(data: bytes) -> list[Grid]:
    message = email.message_from_bytes(data.removeprefix(BOM_UTF8).lstrip())
    if message.defects:  # it is cut short, and rows would be missing
        raise ValueError(message.defects)
    parts = list(message.walk())
    styles = "\n".join(_text(p).text for p in parts if p.get_content_type() == "text/css")
    pages = [part for part in parts if part.get_content_type() == "text/html"]
    sheets = Sheets()
    return [
        replace(grid, name=name or grid.name)
        for name, page in _named(pages)
        for grid in web.grids(_text(page), sheets, styles)
    ]


def _named(pages: list[Message]) -> Iterator[tuple[str, Message]]:
    """Excel's first page lists the sheets. What it leaves out, such as the row of tabs, is none."""
    listed = _SHEET.findall(_text(pages[0]).text)
    if not listed or len(pages) == 1:
        yield from ((f"Page {n}" if pages[1:] else "", page) for n, page in enumerate(pages, 1))
        return
    by_name = {
        _file_name(str(page[header])): page
        for page in pages
        for header in ("Content-Location", "Content-ID")
    }
    yield from ((html.unescape(name), by_name[_file_name(link)]) for name, link in listed)


def _file_name(link: str) -> str:
    return re.split(r"[/\\:]", unquote(link).strip("<> "))[-1].lower()


def _text(part: Message) -> encoding.Decoded:
    data = part.get_payload(decode=True)
    assert isinstance(data, bytes)
    return encoding.decoded(data, part.get_content_charset())
