"""Python's data into a `Job`, through the same reader as a workbook's cells."""

import math
from collections.abc import Iterable, Mapping
from itertools import zip_longest
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcutstock.cells.grid import Grid
from xlcutstock.files.read import load_job
from xlcutstock.model.errors import Fault, InputError, Place
from xlcutstock.model.job import Job
from xlcutstock.reading import job_from

if TYPE_CHECKING:
    from pandas import DataFrame

_ORDER_COLUMNS = (
    *("Length", "Quantity", "Label", "Material", "Max quantity"),
    *("Left angle", "Right angle", "Depth", "Turn"),
)
_USUAL_COLUMNS = 5


def job_of(
    orders: object, stock: object, settings: Mapping[str, object]
) -> tuple[Job, Path | None]:
    """The job, and the file that it came from, if any."""
    overrides = {**settings, "stock": _stock(stock)}
    if isinstance(orders, str | PathLike):
        return load_job(orders, overrides), Path(orders).resolve()
    return job_from(_orders(orders), overrides=overrides), None


def _orders(orders: Any) -> Grid:
    if hasattr(orders, "columns"):
        return _grid("orders", orders)
    if isinstance(orders, Mapping) and orders and all(map(_is_column, orders.items())):
        cells = [list(map(_cell, row)) for row in zip_longest(*orders.values())]
        return Grid("orders", [list(orders), *cells], top=0, addressed=False)
    rows = orders.items() if hasattr(orders, "items") else orders
    rows = list(rows) if isinstance(rows, Iterable) else [rows]
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(name for row in rows for name in row))
        cells = [[_cell(row.get(name)) for name in header] for row in rows]
        return Grid("orders", [header, *cells], top=0, addressed=False)
    cells = [list(row) if _is_series(row) else [] for row in rows]
    for number, row in enumerate(cells, 1):
        if not 2 <= len(row) <= len(_ORDER_COLUMNS):
            raise refusal(
                f"orders, row {number}",
                f"{rows[number - 1]!r} is not an order.",
                "Give {length: quantity}, pairs of the two, a DataFrame or a file's path.",
            )
    header = list(_ORDER_COLUMNS[: max([_USUAL_COLUMNS, *map(len, cells)])])
    cells = [[*row[:2], *map(_cell, row[2:])] for row in cells]
    return Grid("orders", [header, *cells], top=0, addressed=False)


def _cell(value: object) -> object:
    """Rows that come out of a DataFrame have NaN for a blank."""
    return None if isinstance(value, float) and math.isnan(value) else value


def _stock(stock: Any) -> object:
    if hasattr(stock, "columns"):
        return _grid("stock", stock)
    if isinstance(stock, Mapping):
        return list(stock.items())
    if isinstance(stock, tuple) and len(stock) in (2, 3) and not any(map(_is_series, stock)):
        raise refusal(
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


def _is_column(item: tuple[object, object]) -> bool:
    """As in `{"Length": [1380, 1520], "Quantity": [22, 25]}`."""
    header, values = item
    return isinstance(header, str) and _is_series(values)


def _is_series(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def refusal(where: str, cause: str, cure: str) -> InputError:
    return InputError([Fault(cause, cure, Place(cell=where))])
