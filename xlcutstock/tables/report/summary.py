"""`Cut Summary`: what the plan uses, what it costs, how good it is, and what it was made from.

Users' formulas point at the headline figures, so A5:F5 mean the same for every job, for good.
"""

from collections.abc import Iterator
from dataclasses import replace

from xlcutstock.model.cost import bars_used
from xlcutstock.model.job import Job
from xlcutstock.model.problem import Supply
from xlcutstock.model.result import Plan, Result
from xlcutstock.model.settings import VOCABULARY, Kind
from xlcutstock.model.units import show
from xlcutstock.tables import look, words
from xlcutstock.tables.figures import (
    STAGE_TITLES,
    costs_money,
    figures_of,
    gap_of,
    stage_figures,
    stages_of,
)
from xlcutstock.tables.report import page
from xlcutstock.tables.sheet import Cell, Sheet, Style
from xlcutstock.tables.template import given_settings

_WIDTHS = [210, 105, 105, 110, 140, 150]
_NONE = "–"

_CAPTION = Style(colour=look.GREY, fill=look.TINT, align="right")
_HEADLINE = replace(_CAPTION, size=16, bold=True, colour=look.INK)


def summary_sheet(result: Result) -> Sheet:
    needed = [page.figure_width(result)] * 4 + [page.figure_width(result, _HEADLINE.size)] * 2
    sheet = page.result_sheet("Cut Summary", list(map(max, _WIDTHS, needed)))
    _headline(sheet, result)
    starts = []
    for part in (_warnings, _materials, _stock, _not_cut, _cost, _search, _reading, _settings):
        first = len(sheet.rows) + 1
        part(sheet, result)
        starts += [first] if len(sheet.rows) >= first else []
    page.break_pages(sheet, starts)
    return sheet


def _headline(sheet: Sheet, result: Result) -> None:
    status, *figures = figures_of(result.plans)
    captions = (Cell(title, _CAPTION) for title in _figure_titles(result))
    sheet.add(height=8)
    sheet.add(Cell("Status", replace(_CAPTION, align="left", indent=1)), *captions, height=20)
    sheet.add(
        Cell(words.STATUS_TITLES[status], replace(_HEADLINE, align="left", indent=1)),
        *(
            Cell(figure if figures[0] else _NONE, look.formatted(_HEADLINE, style.number_format))
            for figure, style in zip(figures, _figure_styles(result), strict=True)
        ),
        height=30,
    )
    sheet.add(height=6)
    for plan in result.plans:
        if len(result.plans) == 1 or not plan.status.complete:
            name = f"{words.material_name(plan)}: " if len(result.plans) > 1 else ""
            style = look.PROSE if plan.status.complete else look.ALERT
            page.prose(sheet, name + words.verdict(plan), style)


def _figure_titles(result: Result) -> list[str]:
    cost = "Cost" if costs_money(result.plans[0]) else "Cost, as stock length"
    return ["Bars", "Setups", "Yield", look.with_unit("Waste", result.job.settings.unit), cost]


def _figure_styles(result: Result) -> list[Style]:
    return [look.COUNT, look.COUNT, look.SHARE, _lengths(result), _costs(result)]


def _lengths(result: Result) -> Style:
    return look.formatted(look.NUMBER, look.length_format(result.job))


def _costs(result: Result) -> Style:
    return look.MONEY if costs_money(result.plans[0]) else _lengths(result)


def _warnings(sheet: Sheet, result: Result) -> None:
    if result.warnings:
        page.section(sheet, "Warnings")
    for warning in result.warnings:
        page.prose(sheet, warning, look.ALERT)


def _materials(sheet: Sheet, result: Result) -> None:
    if len(result.plans) == 1:
        return
    page.section(sheet, "By material")
    page.header(sheet, "Material", *_figure_titles(result))
    styles = _figure_styles(result)
    for plan in result.plans:
        figures = [figure if plan.patterns else _NONE for figure in figures_of([plan])[1:]]
        sheet.add(Cell(words.material_name(plan), look.NAME), *map(Cell, figures, styles))


def _stock(sheet: Sheet, result: Result) -> None:
    used = [(plan, *bars) for plan in result.plans for bars in bars_used(plan.patterns).items()]
    if not used:
        return
    page.section(sheet, "Stock to pull or buy")
    length, lengths = look.with_unit("Length", result.job.settings.unit), _lengths(result)
    prices = ("Price", "Amount") if result.job.priced else (None, None)
    page.header(sheet, "Stock", "Bars", length, "Available", *prices)
    for plan, supply, bars in used:
        sheet.add(
            Cell(_stock_name(plan, supply), look.NAME),
            Cell(bars, look.COUNT),
            Cell(supply.length, lengths),
            Cell("unlimited" if supply.quantity is None else supply.quantity, look.COUNT),
            Cell(supply.price, look.MONEY),
            Cell(None if supply.price is None else supply.price * bars, look.MONEY),
        )


def _stock_name(plan: Plan, supply: Supply) -> str:
    names = dict.fromkeys([plan.material, *(row.label for row in supply.rows)])
    return ", ".join(filter(None, names)) or "Bars"


def _not_cut(sheet: Sheet, result: Result) -> None:
    if result.complete:
        return
    page.section(sheet, "Not cut")
    length, lengths = look.with_unit("Length", result.job.settings.unit), _lengths(result)
    page.header(sheet, "Order", "Pieces", length, None, None, None)
    for plan in result.plans:
        for cut in plan.unfilled:
            sheet.add(
                Cell(plan.material or "Pieces", look.NAME),
                Cell(cut.pieces, look.COUNT),
                Cell(cut.length, lengths),
                Cell(None, look.TEXT, 3),
            )


def _cost(sheet: Sheet, result: Result) -> None:
    terms = [(plan, term) for plan in result.plans if plan.patterns for term in plan.cost.terms]
    if not terms:
        return
    page.section(sheet, "Cost")
    if result.job.settings.rates is None:
        aim = "No rates are given, so the aim is least stock, then fewest setups."
        page.prose(sheet, aim, look.NOTE)
    page.header(sheet, "Term", None, None, "Quantity", "× Rate", "= Cost")
    costs = _costs(result)
    for plan, term in terms:
        name = f"{plan.material}: {term.name}" if len(result.plans) > 1 else term.name
        sheet.add(
            Cell(name if plan.material else term.name, look.TEXT, 3),
            Cell(term.quantity, look.COUNT if isinstance(term.quantity, int) else _lengths(result)),
            Cell(term.rate, look.NUMBER),
            Cell(term.cost, costs),
        )
    total = figures_of(result.plans).cost
    sheet.add(Cell("Total", look.total(look.TEXT), 5), Cell(total, look.total(costs)))


def _search(sheet: Sheet, result: Result) -> None:
    plans = [plan for plan in result.plans if plan.status.complete]
    if plans:
        page.section(sheet, "How good the plan is")
    costs = _costs(result)
    for plan in plans:
        stages = [stage_figures(plan, stage) for stage in stages_of(plan)]
        cost, bars, setups = zip(*stages, (plan.cost.total, plan.bars, plan.setups), strict=True)
        page.header(sheet, plan.material or "", *STAGE_TITLES.values(), "This plan", "Lower bound")
        for name, figures, style in (
            ("Cost", (*cost, plan.bound), costs),
            ("Bars", (*bars, None), look.COUNT),
            ("Setups", (*setups, plan.setups_bound), look.COUNT),
            ("Gap to the bound", (None, None, None, gap_of(plan), None), look.SHARE),
        ):
            sheet.add(Cell(name, look.TEXT), *(Cell(figure, style) for figure in figures))
        page.prose(sheet, " ".join(_remarks(plan, with_verdict=len(result.plans) > 1)), look.NOTE)
        if plan is not plans[-1]:
            sheet.add(height=6)


def _remarks(plan: Plan, *, with_verdict: bool) -> Iterator[str]:
    if with_verdict:
        yield f"{words.STATUS_TITLES[plan.status]}. {words.verdict(plan)}"
    for stage in stages_of(plan):
        if stage.note or stage.patterns is None:
            yield f"{STAGE_TITLES[stage.name]}: {stage.note.rstrip('.') or 'no plan of its own'}."


def _reading(sheet: Sheet, result: Result) -> None:
    job = result.job
    page.section(sheet, "What was read")
    pieces = words.counted(sum(order.quantity for order in job.orders), "piece")
    lengths = words.counted(sum(len(plan.problem.items) for plan in result.plans), "length")
    counts = f"{words.counted(len(job.orders), 'order row')}: {pieces} in {lengths}"
    for what, source in job.reading or [("Orders", counts)]:
        for line in page.wrapped(source, sum(_WIDTHS[1:]) - 10):
            sheet.add(Cell(what or None, look.NAME), Cell(line, look.TEXT, len(_WIDTHS) - 1))
            what = ""


def _settings(sheet: Sheet, result: Result) -> None:
    page.section(sheet, "Settings used")
    for name, value in _in_force(result.job).items():
        meaning = Cell(VOCABULARY[name].meaning, replace(look.TEXT, colour=look.GREY), 4)
        sheet.add(Cell(name, look.TEXT), Cell(value, look.NAME), meaning)


def _in_force(job: Job) -> dict[str, str]:
    """What was given, and the defaults that shape every plan."""
    settings = job.settings
    implied = replace(settings, overrun=settings.allowed_overrun)
    if rates := settings.rates:
        implied = replace(
            implied, waste_cost=rates.waste, setup_cost=rates.setup, surplus_cost=rates.surplus
        )
    always = {name: getattr(settings, name) for name in ("kerf", "method", "effort", "seed")}
    values = always | given_settings(implied)
    for name in values:
        if VOCABULARY[name].kind is Kind.LENGTH:
            length = settings.trim_start if name == "trim" else getattr(settings, name)
            values[name] = show(length, settings.unit)
    return {name: str(values[name]) for name in VOCABULARY if name in values}
