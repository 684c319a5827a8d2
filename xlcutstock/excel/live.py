"""An open workbook, and the add-in's macros that act on it."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import xlwings as xw

TITLE = "xlcutstock"

_PART = 200  # characters: no macro is sent more than 255 in one argument


class ExcelError(RuntimeError):
    """Excel refused a change."""


@dataclass(frozen=True)
class Live:
    book: xw.Book
    book_name: str
    addin_name: str

    def run(self, macro: str, *arguments: object) -> object:
        addin = self.addin_name.replace("'", "''")
        return self.book.app.macro(f"'{addin}'!{macro}")(*arguments)

    def ask(self, macro: str, sheet: str, *arguments: object) -> object:
        """Run a function of `vba/Layout.bas`."""
        return self.run(macro, self.book_name, sheet, *arguments)

    def change(self, macro: str, sheet: str, *arguments: object) -> None:
        refusal = self.ask(macro, sheet, *arguments)
        if refusal and isinstance(refusal, str):
            raise ExcelError(f"Excel could not lay out {sheet}: {refusal}")

    def tell(self, message: str) -> None:
        """On a Mac, xlwings' own box would hold an Apple event open until it is clicked."""
        if sys.platform == "darwin":
            for start in range(0, len(message), _PART):
                self.run("Tell", message[start : start + _PART], start + _PART >= len(message))
        else:
            self.book.app.alert(message, TITLE)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """No redrawing, calculating, events or questions. Each is put back, whatever fails."""
        app = self.book.app
        quiet = {
            "screen_updating": False,
            "enable_events": False,
            "display_alerts": False,
            "calculation": "manual",
        }
        with ExitStack() as undo:
            for name, value in quiet.items():
                undo.callback(setattr, app, name, getattr(app, name))
                setattr(app, name, value)
            yield
