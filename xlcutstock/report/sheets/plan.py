"""`Cut Plan`: the sheet that goes to the saw."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, zip_longest

from xlcutstock.cells import look
from xlcutstock.cells.sheet import Cell, Sheet, Style
from xlcutstock.model.handling import positions
from xlcutstock.model.pattern import Pattern
from xlcutstock.model.phrases import counted
from xlcutstock.model.result import Plan, Result
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import Size
from xlcutstock.model.units import show
from xlcutstock.report import words
from xlcutstock.report.labels import Share, deal, deal_stock, unfilled_by_order
from xlcutstock.report.sheets import diagram, page

_WIDTHS = [56, 58, 76, 56, 82, 12, *[diagram.COLUMN_WIDTH] * diagram.COLUMNS, 88]
_LABELS = 72  # of the diagram's columns; under the rest stand the positions of the cuts
_POSITIONS = diagram.COLUMNS - _LABELS
_MOST_POSITIONS = 12  # of one length; beyond that the saw works from a stop
_GLUE = "\N{NO-BREAK SPACE}"

_NUMBER = Style(size=14, bold=True, colour=look.INK, fill=look.TINT, align="center")
_REPEAT = Style(size=14, bold=True, align="right", number_format='0" ×"')
_FIGURE = Style(size=11, align="right")
_PIECES = replace(_FIGURE, bold=True, number_format='0" ×"')
_LENGTH = replace(_FIGURE, bold=True)
_RULE = Style(rule=look.LINE)


def plan_sheet(result: Result) -> Sheet:
    sheet = page.result_sheet("Cut Plan", list(_WIDTHS), landscape=True)
    most = max((pattern.repeat for plan in result.plans for pattern in plan.patterns), default=0)
    sheet.widths[1] = max(sheet.widths[1], page.width_of(len(f"{most} ×"), _REPEAT.size))
    settings, lengths = result.job.settings, look.length_format(result.job)
    sheet.add(Cell(_key(settings), look.NOTE), height=20)
    sheet.frozen_rows = sheet.title_row = _header(sheet, settings.unit)
    page.questions(sheet, result.job)
    starts, several = [], len(result.plans) > 1
    for plan in result.plans:
        starts.append(_heading(sheet, plan, named=several))
        longest = max((pattern.stock.length for pattern in plan.patterns), default=Fraction(0))
        has_choice = len(result.job.stock_for(plan.material)) > 1
        runs = zip(plan.patterns, deal(plan), deal_stock(plan), strict=True)
        for number, (pattern, dealt, drawn) in enumerate(runs, 1):
            first = sheet.add(height=5)
            starts += [first] if number > 1 else []  # a heading stays with its first pattern
            _bar(sheet, number, pattern, settings, longest, lengths)
            _source(sheet, plan.material if several else None, drawn if has_choice else Counter())
            _cuts(sheet, pattern, dealt, settings, lengths)
            sheet.add(Cell(None, _RULE, len(_WIDTHS)), height=4)
        _not_cut(sheet, plan, lengths)
    page.break_pages(sheet, starts)
    return sheet


def _key(settings: Settings) -> str:
    losses = {"Kerf": settings.kerf}
    losses |= {"Trim at the start": settings.trim_start, "Trim at the end": settings.trim_end}
    stated = "".join(f"{name} {show(x, settings.unit)}. " for name, x in losses.items() if x)
    return f"{stated}Bars are drawn to scale, with waste dark. Positions are from the bar's start."


def _header(sheet: Sheet, unit: str | None) -> int:
    return sheet.add(
        Cell("Pattern", replace(look.HEAD, align="center", indent=0)),
        *(Cell(title, look.HEAD_RIGHT) for title in ("Bars", "Stock", "Pieces")),
        Cell(look.with_unit("Length", unit), look.HEAD_RIGHT),
        Cell(None, look.HEAD),
        Cell("Labels (pieces from all the bars)", replace(look.HEAD, indent=0), _LABELS),
        Cell("Each piece ends at", replace(look.HEAD, indent=0), _POSITIONS),
        Cell("Waste per bar", look.HEAD_RIGHT),
        height=21,
    )


def _heading(sheet: Sheet, plan: Plan, *, named: bool) -> int:
    name = f"{words.material_name(plan)}: " if named or plan.material else ""
    totals = f"{counted(plan.bars, 'bar')} in {counted(plan.setups, 'pattern')}"
    first = page.section(sheet, name + (totals if plan.patterns else "nothing to cut"))
    if not plan.status.complete:
        page.prose(sheet, words.verdict(plan), look.ALERT)
    return first


def _bar(
    sheet: Sheet, number: int, pattern: Pattern, settings: Settings, longest: Fraction, lengths: str
) -> None:
    sheet.add(
        Cell(number, _NUMBER),
        Cell(pattern.repeat, _REPEAT),
        Cell(pattern.stock.length, look.formatted(_FIGURE, lengths)),
        Cell(None, None, 3),
        *diagram.diagram(pattern, settings, longest),
        Cell(pattern.waste, look.formatted(_FIGURE, lengths)),
        height=24,
    )


def _source(sheet: Sheet, material: str | None, drawn: Counter[str]) -> None:
    """Which bars to take. The material is said again, since its heading may be a page back."""
    entries = [material] if material else []
    if any(drawn):
        first, *others = (f"{label or 'no label'} ({bars})" for label, bars in drawn.items())
        entries += [f"{'from' if material else 'From'} {first}", *others]
    for line in _lines(entries, diagram.COLUMNS):
        sheet.add(Cell(None, None, 6), Cell(line, look.NOTE), height=16)


def _cuts(
    sheet: Sheet,
    pattern: Pattern,
    dealt: dict[Size, list[Share]],
    settings: Settings,
    lengths: str,
) -> None:
    """A row for each length, and more where its labels or positions need them."""
    for cut, ends in zip(pattern.cuts, _positions(pattern, settings), strict=True):
        figures = [Cell(cut.pieces, _PIECES), Cell(cut.length, look.formatted(_LENGTH, lengths))]
        labels = _lines(_labels(dealt[cut.size]), _LABELS)
        for label, position in zip_longest(labels, _lines(ends, _POSITIONS)):
            sheet.add(
                Cell(None, None, 3),
                *figures,
                Cell(None),
                Cell(label, look.PROSE, _LABELS),
                Cell(position, look.PROSE),
                height=16,
            )
            figures = [Cell(None, None, 2)]


def _labels(shares: list[Share]) -> list[str]:
    """Such as `B1 (8)` and `surplus (1)`; nothing if there is nothing to tell the pieces apart."""
    pieces: Counter[str] = Counter()
    for order, count in shares:
        pieces[(order.label or "no label") if order else "surplus"] += count
    if all(order and not order.label for order, _ in shares):
        return []
    if not any(order and order.label for order, _ in shares):
        del pieces["no label"]
    return [f"{label} ({count})" for label, count in pieces.items()]


def _positions(pattern: Pattern, settings: Settings) -> Iterator[list[str]]:
    """For each length, where its pieces end. The blade runs on the far side of the mark."""
    along = iter(positions(pattern, settings))
    for cut in pattern.cuts:
        ends = list(islice(along, cut.pieces))
        shown = ends if cut.pieces <= _MOST_POSITIONS else (*ends[:2], None, ends[-1])
        yield ["…" if end is None else words.digits(end, settings.unit) for end in shown]


def _lines(entries: list[str], columns: int) -> list[str]:
    """The entries, wrapped between one and the next where that can be done."""
    text = ", ".join(entry.replace(" ", _GLUE) for entry in entries)
    return [line.replace(_GLUE, " ") for line in page.wrapped(text, columns * diagram.COLUMN_WIDTH)]


def _not_cut(sheet: Sheet, plan: Plan, lengths: str) -> None:
    if not (plan.patterns and plan.unfilled):
        return
    sheet.add(Cell("Not cut", look.ALERT), height=22)
    for order, pieces in unfilled_by_order(plan):
        sheet.add(
            Cell(None, None, 3),
            Cell(pieces, _PIECES),
            Cell(order.length, look.formatted(_LENGTH, lengths)),
            Cell(None),
            Cell(order.label or None, look.PROSE),
        )
