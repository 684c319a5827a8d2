"""Bytes into text, in whatever encoding they were saved."""

import codecs
import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARATION = re.compile(
    rb"""<(?:meta\s[^<>]*charset|\?xml\s[^<>]*encoding)\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE
)
# As in browsers, a standard's name stands for the larger code page that Windows made of it.
_MEANT = {
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
# Under a Western code page, Cyrillic or Chinese comes out as runs of signs and accents.
_GARBLED = re.compile("[\xa1-\xff]{4}")
_SAMPLE_SIZE = 100_000  # bytes
_CURE = "so check the labels and materials. Save the file as CSV UTF-8 to keep them."


class Decoded(NamedTuple):
    text: str
    warnings: tuple[str, ...] = ()


def decoded(data: bytes, declared: str | None = None) -> Decoded:
    """`declared` is what a message says of its part. A web page or XML may also say it itself."""
    if encoding := _unicode(data):
        return _checked(data.decode(encoding, "replace"))
    if text := _as_declared(data, declared) or _as_declared(data, _declared_in(data)):
        return Decoded(text)
    if _is_nearly_utf8(data):
        return _checked(data.decode("utf-8-sig", "replace"))
    return _guessed(data)


def _guessed(data: bytes) -> Decoded:
    from xlcutstock.files.read import code_pages  # few files come so far
    from xlcutstock.files.read.spelling import FOREIGN

    page, is_sure = code_pages.likeliest(data)
    text = _decode(data, page, "replace")
    if is_sure:
        return _checked(text)
    warning = (
        "The file does not say how its letters are coded. They were taken for "
        f"{code_pages.SCRIPTS[page]}, first in {_first(text, FOREIGN)}, {_CURE}"
    )
    return Decoded(text, (warning,))


def _unicode(data: bytes) -> str | None:
    """What the bytes themselves prove. That beats a declaration, which exports copy blindly."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    if data.isascii():
        return None if b"\x1b$" in data else "utf-8"  # Japanese mail is in 7 bits, with escapes
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8-sig"
    return None


def _declared_in(data: bytes) -> str | None:
    found = _DECLARATION.search(data, 0, _SAMPLE_SIZE)
    return found[1].decode() if found else None


def _as_declared(data: bytes, name: str | None) -> str | None:
    """None if the name is unknown, or cannot be true."""
    with suppress(LookupError, ValueError):
        page = codecs.lookup(re.sub("^x-", "", name or "?").replace("windows-", "cp")).name
        page = _MEANT.get(page, page)
        if b"<a>".decode(page) == "<a>":
            text = _decode(data, page, "strict")
            return None if page == "cp1252" and _GARBLED.search(text) else text
    return None


def _is_nearly_utf8(data: bytes) -> bool:
    """But for a stray byte. By chance some Chinese is UTF-8 too, but then of no common letters."""
    if data.startswith(codecs.BOM_UTF8) or data.isascii():
        return True
    patched = data[:_SAMPLE_SIZE].decode("utf-8", "replace")
    words = re.findall(r"[^\0-\x7f]+", patched)
    broken = sum("\ufffd" in word for word in words)
    whole = sum(len(word) for word in words if "\ufffd" not in word)
    return whole >= max(1, patched.count("\ufffd")) and len(words) >= 2 * broken


def _decode(data: bytes, page: str, errors: str) -> str:
    text = data.decode(page, errors)
    return unicodedata.normalize("NFC", text) if page == "cp1258" else text  # its tones are apart


def _checked(text: str) -> Decoded:
    if "\ufffd" not in text:
        return Decoded(text)
    where = _first(text, re.compile("\ufffd"))
    return Decoded(text, (f"Some letters could not be read, first in {where}, {_CURE}",))


def _first(text: str, sign: re.Pattern[str]) -> str:
    found = sign.search(text)
    return f"line {len(text[: found.end() if found else 1].splitlines())}"
