"""A result as plain data: tables for DataFrames and formulas, JSON, and a few lines of text.

A table's columns are the same for every job. Lengths are numbers in the job's unit.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple, get_args

from xlcutstock.model.cost import Heading, bars_used
from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.result import Plan, Result
from xlcutstock.model.units import plain, show
from xlcutstock.tables import words
from xlcutstock.tables.figures import STAGE_TITLES, figures_of, gap_of, stage_figures, stages_of
from xlcutstock.tables.labels import deal, produced_by_order
from xlcutstock.tables.sheet import Value

JSON_FORMAT = 1


class Table(NamedTuple):
    header: tuple[str, ...]
    rows: list[tuple[Value, ...]]


def plans(result: Result) -> Table:
    """One row per material."""
    return _table(
        ("Material", "Status", "Bars", "Setups", "Yield", "Waste", "Cost", "Bound", "Gap"),
        (
            (plan.material, plan.status.value, *figures_of([plan])[1:], plan.bound, gap_of(plan))
            for plan in result.plans
        ),
    )


def patterns(result: Result) -> Table:
    """One row per pattern, in cutting order. Waste is that of one bar."""
    unit = result.job.settings.unit
    return _table(
        ("Material", "Pattern", "Repeat", "Stock", "Cuts", "Waste"),
        (
            (plan.material, number, p.repeat, p.stock.length, words.cuts_text(p, unit), p.waste)
            for plan in result.plans
            for number, p in enumerate(plan.patterns, 1)
        ),
    )


def pieces(result: Result) -> Table:
    """One row per pattern and order row: the pieces that it gets from all the pattern's bars."""
    return _table(
        ("Material", "Pattern", "Length", "Label", "Pieces", "Surplus"),
        (
            (plan.material, number, length, order.label or None, count, 0)
            if order
            else (plan.material, number, length, None, count, count)
            for plan in result.plans
            for number, dealt in enumerate(deal(plan), 1)
            for length, shares in dealt.items()
            for order, count in shares
        ),
    )


def costs(result: Result) -> Table:
    """The objective, term by term. The Cost column adds up to the total."""
    return _table(
        ("Material", "Term", "Quantity", "Rate", "Cost"),
        (
            (plan.material, term.name, term.quantity, term.rate, term.cost)
            for plan in result.plans
            for term in plan.cost.terms
        ),
    )


def stages(result: Result) -> Table:
    """The plan after each step of the method."""
    return _table(
        ("Material", "Stage", "Cost", "Bars", "Setups", "Note"),
        (
            (plan.material, STAGE_TITLES[s.name], *stage_figures(plan, s), s.note or None)
            for plan in result.plans
            for s in stages_of(plan)
        ),
    )


def orders(result: Result) -> Table:
    """One row per order row, longest first."""
    return _table(
        ("Material", "Length", "Label", "Ordered", "Produced", "Surplus", "Unfilled"),
        (
            (
                *(plan.material, order.length, order.label or None, order.quantity, made),
                *(max(0, made - order.quantity), max(0, order.quantity - made)),
            )
            for plan in result.plans
            for order, made in produced_by_order(plan)
            if order
        ),
    )


def stock(result: Result) -> Table:
    """The stock to pull or buy. Available is blank where it is unlimited."""
    return _table(
        ("Material", "Length", "Bars", "Available", "Price"),
        (
            (plan.material, supply.length, bars, supply.quantity, supply.price)
            for plan in result.plans
            for supply, bars in bars_used(plan.patterns).items()
        ),
    )


def _table(header: tuple[str, ...], rows: Iterable[tuple[Value | Fraction, ...]]) -> Table:
    return Table(header, [tuple(map(_plain, row)) for row in rows])


def _plain(value: Value | Fraction) -> Value:
    return plain(value) if isinstance(value, Fraction) else value


def as_json(result: Result) -> dict[str, Any]:
    """The same for the same input: it holds no timings."""
    return {
        "format": JSON_FORMAT,
        "unit": result.job.settings.unit,
        "warnings": list(result.warnings),
        "plans": [_plan_json(plan) for plan in result.plans],
    }


def _plan_json(plan: Plan) -> dict[str, Any]:
    cost = {heading: plain(plan.cost.of(heading)) for heading in get_args(Heading)}
    return {
        "material": plan.material,
        "status": plan.status.value,
        "bars": plan.bars,
        "setups": plan.setups,
        "bound": _plain(plan.bound),
        "setups_bound": plan.setups_bound,
        "cost": {**cost, "total": plain(plan.cost.total)},
        "stages": {s.name: _plain(stage_figures(plan, s)[0]) for s in stages_of(plan)},
        "patterns": [_pattern_json(pattern) for pattern in plan.patterns],
        "unfilled": _cuts_json(plan.unfilled),
        "more_stock": [{"length": plain(s.length), "count": bars} for s, bars in plan.more_stock],
        "binding": list(plan.binding),
        "timed_out": plan.timed_out,
        "stage_plans": {
            s.name: None if s.patterns is None else [_pattern_json(p) for p in s.patterns]
            for s in stages_of(plan)
        },
    }


def _pattern_json(pattern: Pattern) -> dict[str, Any]:
    return {
        "stock": plain(pattern.stock.length),
        "price": _plain(pattern.stock.price),
        "repeat": pattern.repeat,
        "waste": plain(pattern.waste),
        "cuts": _cuts_json(pattern.cuts),
    }


def _cuts_json(cuts: Iterable[Cut]) -> list[dict[str, Any]]:
    return [{"length": plain(cut.length), "count": cut.pieces} for cut in cuts]


def summary_lines(result: Result) -> list[str]:
    """Each material's figures and status in words, then the warnings."""
    lines = [line for plan in result.plans for line in plan_lines(plan)]
    return [*lines, *(f"Warning: {warning}" for warning in result.warnings)]


def plan_lines(plan: Plan) -> Iterator[str]:
    name = f"{plan.material}: " if plan.material else ""
    figures = figures_of([plan])
    if figures.yield_ is not None:
        yield (
            f"{name}{words.counted(plan.bars, 'bar')}, {words.counted(plan.setups, 'setup')}, "
            f"yield {float(figures.yield_):.1%}, "
            f"waste {show(figures.waste, plan.problem.settings.unit)}, "
            f"cost {words.cost_text(plan, figures.cost)}"
        )
        name = ""
    yield f"{name}{words.STATUS_TITLES[plan.status]}. {words.verdict(plan)}"
