"""A result as JSON. Scripts depend on these fields: add to them, and never change one."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, get_args

from xlcutstock.model.cost import Heading
from xlcutstock.model.pattern import Pattern, by_length
from xlcutstock.model.result import Plan, Result, TradeOff
from xlcutstock.model.units import plain
from xlcutstock.report.curve import Curve, is_fewest, setups_floor
from xlcutstock.report.figures import handling_of, offcuts_of, stage_figures, stages_of
from xlcutstock.report.labels import Pull, pulls

JSON_FORMAT = 1


def as_json(result: Result) -> dict[str, Any]:
    """The same for the same input: it holds no timings."""
    return {
        "format": JSON_FORMAT,
        "unit": result.job.settings.unit,
        "warnings": list(result.warnings),
        "questions": list(result.job.account.questions),
        "plans": [_plan_json(plan) for plan in result.plans],
    }


def trade_off_json(trade_off: TradeOff) -> dict[str, Any]:
    """The job's own result, and a curve for each of its plans."""
    pairs = zip(trade_off.result.plans, trade_off.curves, strict=True)
    return as_json(trade_off.result) | {"curves": [_curve_json(*pair) for pair in pairs]}


def _curve_json(own: Plan, curve: Curve) -> dict[str, Any]:
    return {
        "material": own.material,
        "setups_floor": setups_floor(own.problem),
        "fewest_proved": is_fewest(curve),
        "plans": [
            {"max_setups": plan.problem.settings.max_setups, **_plan_json(plan)} for plan in curve
        ],
    }


def _plan_json(plan: Plan) -> dict[str, Any]:
    cost = {heading: plain(plan.cost.of(heading)) for heading in get_args(Heading)}
    open_orders, knife_moves = handling_of(plan)
    return {
        "material": plan.material,
        "status": plan.status.value,
        "bars": plan.bars,
        "setups": plan.setups,
        "bound": _number(plan.bound),
        "setups_bound": plan.setups_bound,
        "cost": {**cost, "total": plain(plan.cost.total)},
        "stages": {s.name: _number(stage_figures(plan, s)[0]) for s in stages_of(plan)},
        "patterns": [_pattern_json(pattern) for pattern in plan.patterns],
        "open_orders": open_orders,
        "knife_moves": knife_moves,
        "stock": [_pull_json(pull) for pull in pulls(plan)],
        "offcuts": _cuts_json(offcuts_of(plan)),
        "unfilled": _cuts_json(by_length(plan.unfilled).items()),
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
        "price": _number(pattern.stock.price),
        "repeat": pattern.repeat,
        "waste": plain(pattern.waste),
        "cuts": _cuts_json(by_length(pattern.cuts).items()),
    }


def _cuts_json(cuts: Iterable[tuple[Fraction, int]]) -> list[dict[str, Any]]:
    return [{"length": plain(length), "count": count} for length, count in cuts]


def _pull_json(pull: Pull) -> dict[str, Any]:
    return {
        "length": plain(pull.supply.length),
        "count": pull.bars,
        "price": _number(pull.supply.price),
        "label": pull.label or None,
    }


def _number(value: Fraction | None) -> float | None:
    return None if value is None else plain(value)
