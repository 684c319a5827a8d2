"""`Cut Matrix`: the plan as the model states it, with a length to a row and a pattern to a column.

A large plan is nearly all zeros and far wider than a page. It is set in blocks of patterns, each
with only the lengths that it cuts, so the sheet grows with the plan and not with its square.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from xlcutstock.cells import look
from xlcutstock.cells.sheet import Cell, Sheet, Style, Value
from xlcutstock.model.pattern import Cut, Pattern, produced
from xlcutstock.model.problem import Supply
from xlcutstock.model.result import Plan, Result
from xlcutstock.report import words
from xlcutstock.report.figures import STAGE_TITLES, costs_money, stage_figures, stages_of
from xlcutstock.report.sheets import page

BLOCK = 16  # patterns side by side
_FEWEST_COLUMNS = 10  # so that a small plan is not printed huge
_LEFT = [120, 82, 82, 90]

_Key = tuple[Supply, frozenset[Cut]]


def matrix_sheet(result: Result) -> Sheet:
    lengths = look.formatted(look.NUMBER, look.length_format(result.job))
    columns = min(BLOCK, max(_FEWEST_COLUMNS, *(plan.setups for plan in result.plans)))
    longest = max(row.length for row in result.job.stock)
    width = max(60, 20 + 7 * (len(str(int(longest))) + len(lengths.number_format) - 1))
    needed = page.figure_width(result)
    left = [max(pixels, needed) for pixels in _LEFT]
    sheet = page.result_sheet("Cut Matrix", [*left, *[width] * columns], landscape=True)
    starts = []
    for plan in result.plans:
        name = f"{words.material_name(plan)}: " if len(result.plans) > 1 else ""
        starts += _matrix(sheet, plan, name, lengths)
        if any(stage.patterns for stage in plan.stages):
            starts.append(page.section(sheet, f"{name}Repeats after each step"))
            _stages(sheet, plan, lengths)
    page.break_pages(sheet, starts)
    return sheet


def _matrix(sheet: Sheet, plan: Plan, name: str, lengths: Style) -> list[int]:
    """Return the first row of each table."""
    numbered = list(enumerate(plan.patterns, 1))
    if 0 < len(numbered) <= BLOCK:
        first = page.section(sheet, f"{name}Pieces from one bar of each pattern")
        _table(sheet, plan, numbered, lengths, totals=True)
        return [first]
    starts = [page.section(sheet, f"{name}Ordered and produced")]
    _table(sheet, plan, [], lengths, totals=True)
    for first in range(0, len(numbered), BLOCK):
        block = numbered[first : first + BLOCK]
        title = f"{name}Pieces from one bar of patterns {block[0][0]} to {block[-1][0]}"
        starts.append(page.section(sheet, title))
        _table(sheet, plan, block, lengths, totals=False)
    return starts


def _table(
    sheet: Sheet, plan: Plan, block: Sequence[tuple[int, Pattern]], lengths: Style, *, totals: bool
) -> None:
    heads = ["Ordered", "Produced", "Surplus"] if totals else [None] * 3
    length = look.with_unit("Length", plan.problem.settings.unit)
    numbers = (Cell(number, look.formatted(look.HEAD_RIGHT, '"P"0')) for number, _ in block)
    sheet.add(*(Cell(title, look.HEAD_RIGHT) for title in (length, *heads)), *numbers, height=19)

    patterns = [pattern for _, pattern in block]
    pieces = [{cut.size: cut.pieces for cut in pattern.cuts} for pattern in patterns]
    made = produced(plan.patterns if totals else patterns)
    for item in plan.problem.items:
        if totals or item.size in made:
            surplus = max(0, made[item.size] - item.quantity)
            sums = [item.quantity, made[item.size], surplus] if totals else [None] * 3
            sheet.add(
                Cell(item.length, replace(lengths, bold=True)),
                *(Cell(figure, look.COUNT) for figure in sums),
                *(Cell(cuts.get(item.size), look.COUNT) for cuts in pieces),
            )
    if patterns:
        _footer(sheet, "Repeats (x)", (p.repeat for p in patterns), look.COUNT, span=4)
        _footer(sheet, "Waste per bar (w)", (p.waste for p in patterns), lengths, span=4)
        _footer(sheet, "Stock length", (p.stock.length for p in patterns), lengths, span=4)


def _stages(sheet: Sheet, plan: Plan, lengths: Style) -> None:
    stages, unit = stages_of(plan), plan.problem.settings.unit
    repeats = [{_key(p): p.repeat for p in stage.patterns or ()} for stage in stages]
    in_plan = {_key(pattern): number for number, pattern in enumerate(plan.patterns, 1)}
    pooled = any(stage.numbers for stage in stages)
    rest = len(sheet.widths) - len(_LEFT) - 2
    sheet.add(
        Cell("Pool pattern" if pooled else "Pattern", look.HEAD_RIGHT),
        *(Cell(t, look.HEAD_RIGHT) for t in (*STAGE_TITLES.values(), "In plan", "Stock")),
        Cell("Cuts", look.HEAD, rest),
        height=19,
    )
    for number, pattern in _numbered(plan):
        key = _key(pattern)
        first, *more = page.wrapped(words.cuts_text(pattern, unit), sum(sheet.widths[-rest:]))
        sheet.add(
            Cell(number, look.COUNT),
            *(Cell(stage.get(key), look.COUNT) for stage in repeats),
            Cell(in_plan.get(key), look.formatted(look.NUMBER, '"P"0')),
            Cell(pattern.stock.length, lengths),
            Cell(first, look.TEXT, rest),
        )
        for line in more:
            sheet.add(Cell(None, look.TEXT, len(_LEFT) + 2), Cell(line, look.TEXT, rest))
    costs, bars, setups = zip(*(stage_figures(plan, stage) for stage in stages), strict=True)
    _footer(sheet, "Bars", bars, look.COUNT)
    _footer(sheet, "Setups", setups, look.COUNT)
    _footer(sheet, "Cost", costs, look.MONEY if costs_money(plan) else lengths)


def _numbered(plan: Plan) -> list[tuple[int, Pattern]]:
    """Every stage's patterns, by their numbers in the pool, or else with the plan's own first."""
    pool = {
        number: pattern
        for stage in plan.stages
        if stage.numbers
        for number, pattern in zip(stage.numbers, stage.patterns or (), strict=True)
    }
    if pool:
        return sorted(pool.items())
    every = (*plan.patterns, *(p for stage in plan.stages for p in stage.patterns or ()))
    distinct: dict[_Key, Pattern] = {}
    for pattern in every:
        distinct.setdefault(_key(pattern), pattern)
    return list(enumerate(distinct.values(), 1))


def _key(pattern: Pattern) -> _Key:
    return pattern.stock, frozenset(pattern.cuts)


def _footer(
    sheet: Sheet, name: str, figures: Iterable[Value | Fraction], style: Style, span: int = 1
) -> None:
    cells = (Cell(figure, look.total(style)) for figure in figures)
    sheet.add(Cell(name, look.total(look.TEXT), span), *cells)
