"""The Python way in. Its input goes through the same reader as a workbook's."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcutstock import solver
from xlcutstock.files.read import load_job
from xlcutstock.model import result as model
from xlcutstock.model.errors import Fault, InputError, Place
from xlcutstock.model.units import plain
from xlcutstock.tables import records
from xlcutstock.tables.grid import Grid
from xlcutstock.tables.read import job_from

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["InputError", "Result", "solve"]

_ORDER_COLUMNS = ("Length", "Quantity", "Label", "Material", "Max quantity")
_SHOWN_PATTERNS = 30


def solve(orders: object, stock: object = None, **settings: object) -> "Result":
    """Plan how to cut `orders` from `stock`.

    `orders` is `{length: quantity}`, rows of `(length, quantity[, label, material, max quantity])`,
    a DataFrame, or the path of a workbook or CSV file.

    `stock` is a length, `"LENGTH:QUANTITY:PRICE"`, a list of these or of
    `(length, quantity[, price])`, `{length: quantity}`, or a DataFrame.

    `settings` are those of the Settings sheet, such as `kerf=3` or `setup_cost=100`.

    Raises `InputError`, with every fault at once. A job that has no complete plan is no error:
    see `Result.complete`.
    """
    overrides = {**settings, "stock": _stock(stock)}
    if isinstance(orders, str | PathLike):
        job, source = load_job(orders, overrides), Path(orders).resolve()
    else:
        job, source = job_from(_orders(orders), overrides=overrides), None
    return Result(solver.solve(job, _announce_compiling), source)


@dataclass(frozen=True)
class Pattern:
    """One setup: `cuts` maps each length to its pieces in one bar."""

    stock: float
    repeat: int
    cuts: dict[float, int]
    waste: float


@dataclass(frozen=True)
class Plan:
    """One material's plan. `unfilled` maps each length to the pieces that it lacks."""

    material: str | None
    status: str
    bars: int
    setups: int
    cost: float
    bound: float | None
    patterns: tuple[Pattern, ...]
    unfilled: dict[float, int]


class Result:
    """A checked plan for each material, with their totals. Lengths are in `unit`."""

    def __init__(self, result: model.Result, source: Path | None = None) -> None:
        self._result, self._source = result, source
        plans = result.plans
        bounds = [plan.bound for plan in plans if plan.bound is not None]
        self.plans = tuple(map(_plan, plans))
        self.status = max((p.status for p in plans), key=list(model.Status).index).value
        self.complete = result.complete
        self.bars = sum(plan.bars for plan in plans)
        self.setups = sum(plan.setups for plan in plans)
        self.cost = plain(sum((plan.cost.total for plan in plans), Fraction(0)))
        self.bound = plain(sum(bounds, Fraction(0))) if result.complete else None
        self.unit = result.job.settings.unit
        self.warnings = result.warnings

    @property
    def patterns(self) -> "DataFrame":
        """One row per pattern, in cutting order."""
        return _frame(records.patterns(self._result))

    @property
    def pieces(self) -> "DataFrame":
        """Which pattern cuts how many pieces of which order."""
        return _frame(records.pieces(self._result))

    @property
    def orders(self) -> "DataFrame":
        """Ordered, produced, surplus and unfilled, per order row."""
        return _frame(records.orders(self._result))

    @property
    def stock(self) -> "DataFrame":
        """The stock to pull or buy."""
        return _frame(records.stock(self._result))

    @property
    def costs(self) -> "DataFrame":
        """The objective, term by term."""
        return _frame(records.costs(self._result))

    @property
    def stages(self) -> "DataFrame":
        """The LP start, the annealing and the exact check."""
        return _frame(records.stages(self._result))

    def to_dict(self) -> dict[str, Any]:
        """What `xlcutstock solve --json` prints."""
        return records.as_json(self._result)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a workbook with the result sheets and the input, as the command does."""
        from xlcutstock.files.write import new_workbook, plan_suffix, write_result
        from xlcutstock.tables.report import report
        from xlcutstock.tables.template import job_sheets

        suffix = plan_suffix(self._source or "")
        if Path(path).suffix.lower() != suffix:
            raise _refusal(
                str(path), f"The result is an {suffix} workbook.", f"End it in {suffix}."
            )
        if self._source:
            write_result(self._source, path, self._result)
        else:
            new_workbook(path, [*report(self._result), *job_sheets(self._result.job)])

    def __repr__(self) -> str:
        rows, more = self._shown()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([*records.summary_lines(self._result), "", *table, *more]).rstrip()

    def _repr_html_(self) -> str:
        rows, more = self._shown()
        lines = "<br>".join(map(escape, records.summary_lines(self._result)))
        table = "".join(
            "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for number, row in enumerate(rows)
            for tag in ["td" if number else "th"]
        )
        return f"<p>{lines}</p><table>{table}</table>{''.join(more)}"

    def _shown(self) -> tuple[list[list[str]], list[str]]:
        """The first patterns as text under their header, and a line for any that are left."""
        header, rows = records.patterns(self._result)
        filled = [i for i in range(len(header)) if any(row[i] is not None for row in rows)]
        shown = [[_text(row[i]) for i in filled] for row in (header, *rows[:_SHOWN_PATTERNS])]
        left = len(rows) - _SHOWN_PATTERNS
        return shown, [f"... and {left} more in .patterns"] if left > 0 else []


def _orders(orders: Any) -> Grid:
    if hasattr(orders, "columns"):
        return _grid("orders", orders)
    rows = orders.items() if hasattr(orders, "items") else orders
    rows = list(rows) if isinstance(rows, Iterable) else [rows]
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(name for row in rows for name in row))
        cells = [[row.get(name) for name in header] for row in rows]
        return Grid("orders", [header, *cells], top=0, addressed=False)
    cells = [list(row) if _is_series(row) else [] for row in rows]
    for number, row in enumerate(cells, 1):
        if not 2 <= len(row) <= len(_ORDER_COLUMNS):
            raise _refusal(
                f"orders, row {number}",
                f"{rows[number - 1]!r} is not an order.",
                "Give {length: quantity}, pairs of the two, a DataFrame or a file's path.",
            )
    return Grid("orders", [_ORDER_COLUMNS, *cells], top=0, addressed=False)


def _stock(stock: Any) -> object:
    if hasattr(stock, "columns"):
        return _grid("stock", stock)
    if isinstance(stock, Mapping):
        return list(stock.items())
    if isinstance(stock, tuple) and len(stock) in (2, 3) and not any(map(_is_series, stock)):
        raise _refusal(
            "stock",
            f"{stock!r} could be several lengths, or one with its quantity.",
            f"Write {list(stock)!r} or {[stock]!r}.",
        )
    return [tuple(row) if _is_series(row) else row for row in stock] if _is_series(stock) else stock


def _grid(name: str, frame: "DataFrame") -> Grid:
    if any(frame.index.names):  # as after a groupby
        frame = frame.reset_index(allow_duplicates=True)
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    if not any(isinstance(column, str) for column in frame.columns):
        return Grid(name, rows, addressed=False)
    return Grid(name, [list(frame.columns), *rows], top=0, addressed=False)


def _is_series(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _plan(plan: model.Plan) -> Plan:
    patterns = tuple(
        Pattern(plain(p.stock.length), p.repeat, {plain(a): n for a, n in p.cuts}, plain(p.waste))
        for p in plan.patterns
    )
    return Plan(
        plan.material,
        plan.status.value,
        plan.bars,
        plan.setups,
        plain(plan.cost.total),
        None if plan.bound is None else plain(plan.bound),
        patterns,
        {plain(length): pieces for length, pieces in plan.unfilled},
    )


def _frame(table: records.Table) -> "DataFrame":
    from pandas import DataFrame

    return DataFrame(table.rows, columns=list(table.header))


def _text(value: object) -> str:
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)


def _announce_compiling(message: str, done: float) -> None:
    """The first solve on a machine is slow, and would otherwise look like a hang."""
    if message.startswith("Compiling") and sys.stderr:
        print(message, file=sys.stderr)


def _refusal(where: str, cause: str, cure: str) -> InputError:
    return InputError([Fault(cause, cure, Place(cell=where))])
