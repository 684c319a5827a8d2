"""The stock as it stands after a job, which is the next job's Stock."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from xlcutstock.model.job import Job, Stock
from xlcutstock.model.result import Result
from xlcutstock.model.units import convert
from xlcutstock.report.figures import offcuts_of
from xlcutstock.report.labels import drawn_from


def rack_after(result: Result) -> list[Stock]:
    """The job's stock rows less the bars that it takes, and then its offcuts.

    Unlimited stock stays unlimited. A row that is used up goes, and rows that are alike in all but
    their quantity become one, so that the table does not grow from job to job.
    """
    # This job's cost holds its bars whole, so their offcuts come to the next one for nothing.
    offcuts = new_offcuts(result, Fraction(0) if result.job.priced else None)
    bars: Counter[Stock] = Counter()
    for row in (*result.job.stock, *offcuts):
        bars[_kind(row)] += row.quantity or 0
    for plan in result.plans:
        for drawn in drawn_from(plan):
            for row, taken in drawn:
                bars[_kind(row)] -= taken
    return [
        row if row.quantity is None else replace(row, quantity=left)
        for row, left in bars.items()
        if row.quantity is None or left
    ]


def _kind(row: Stock) -> Stock:
    """The row, with no more of its quantity than whether it has one."""
    return row if row.quantity is None else replace(row, quantity=1)


def new_offcuts(result: Result, price: Fraction | None = None) -> list[Stock]:
    return [
        Stock(length, bars, price, plan.material, "Offcut")
        for plan in result.plans
        for length, bars in offcuts_of(plan)
    ]


def weight_title(job: Job) -> str:
    per = "" if job.slitting else f"/{_weighed_per(job)}"
    return f"Weight ({job.weight_unit}{per})"


def stated_weights(job: Job, rows: Sequence[Stock]) -> list[Fraction | None]:
    """The Weight column of a Stock table, which is empty if no row has one."""
    weights = [_stated_weight(job, row) for row in rows]
    return weights if any(weights) else []


def _stated_weight(job: Job, row: Stock) -> Fraction | None:
    """Of a whole coil, or of a metre or a foot of bar."""
    each = job.weights.get(row.material)
    if each is None:
        return None
    if job.slitting:
        return each * row.length
    return each * convert(Fraction(1), _weighed_per(job), job.settings.unit or "mm")


def _weighed_per(job: Job) -> str:
    return "ft" if job.weight_unit == "lb" else "m"
