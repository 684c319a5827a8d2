"""`Cut Rack` and `Cut Offcuts`: stock for the next job, in the Stock table's columns."""

from collections.abc import Sequence
from fractions import Fraction

from xlcutstock.cells import look
from xlcutstock.cells.mark import OFFCUTS
from xlcutstock.cells.sheet import Cell, Sheet
from xlcutstock.model.job import Job, Stock
from xlcutstock.model.phrases import worded
from xlcutstock.model.result import Result
from xlcutstock.report.rack import new_offcuts, rack_after, stated_weights, weight_title
from xlcutstock.report.sheets import page

RACK = "Cut Rack"


def rack_sheet(result: Result) -> Sheet:
    note = "The stock as it stands after this job. Use it in place of the next job's Stock."
    rows = rack_after(result)
    return _stock_sheet(RACK, note, result.job, rows, stated_weights(result.job, rows))


def offcuts_sheet(result: Result) -> Sheet:
    note = "These ends go back to the rack. Paste their rows into the next job's Stock."
    return _stock_sheet(OFFCUTS, note, result.job, new_offcuts(result))


def _stock_sheet(
    name: str, note: str, job: Job, rows: Sequence[Stock], weights: Sequence[Fraction | None] = ()
) -> Sheet:
    sheet = page.result_sheet(name, [100, 90, 90, 170, 220, *[110] * bool(weights)])
    sheet.add(Cell(note), height=22)
    numbers = (look.with_unit(worded(job, "Length"), job.settings.unit), "Quantity", "Price")
    sheet.frozen_rows = sheet.title_row = sheet.add(
        *(Cell(title, look.HEAD_RIGHT) for title in numbers),
        *(Cell(title, look.HEAD) for title in ("Material", "Label")),
        *[Cell(weight_title(job), look.HEAD_RIGHT)] * bool(weights),
        height=19,
    )
    lengths = look.formatted(look.NUMBER, look.length_format(job))
    weighs = look.formatted(look.NUMBER, look.decimal_format(filter(None, weights)))
    for at, row in enumerate(rows):
        sheet.add(
            Cell(row.length, lengths),
            Cell(row.quantity, look.COUNT),
            Cell(row.price, look.MONEY),
            Cell(row.material, look.NAME),
            Cell(row.label or None, look.TEXT),
            *(Cell(weight, weighs) for weight in weights[at : at + 1]),
        )
    return sheet
