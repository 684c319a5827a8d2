"""What each material weighs: ordered, taken from stock, and where that goes."""

from dataclasses import replace
from fractions import Fraction

from xlcutstock.cells import look
from xlcutstock.cells.sheet import Cell, Sheet, Style
from xlcutstock.model.phrases import listed
from xlcutstock.model.result import Result
from xlcutstock.report import words
from xlcutstock.report.sheets import page
from xlcutstock.report.weights import Weights, decimals_for, total_of, weights_of

_PART = Style(colour=look.GREY, indent=2, rule=look.LINE)


def weights(sheet: Sheet, result: Result) -> None:
    job, several = result.job, len(result.plans) > 1
    found = {words.material_name(plan): weights_of(job, plan) for plan in result.plans}
    known = {name: figures for name, figures in found.items() if figures}
    if not known:
        return
    total = total_of(known.values())
    style = weight_style(max(total))
    page.section(sheet, look.with_unit("Weight", job.weight_unit))
    page.header(sheet, "Material", "Ordered", "From stock", "= Pieces", "+ Offcuts", "+ Scrap")
    for name, figures in known.items():
        name = name if several or result.plans[0].material else "This plan"
        sheet.add(Cell(name, look.NAME), *_cells(figures, style))
        _of_which(sheet, "filler", figures.filler, style)
        _of_which(sheet, "surplus", figures.surplus, style)
    if len(known) > 1:
        sheet.add(Cell("Total", look.total(look.TEXT)), *_cells(total, look.total(style)))
    if unknown := [name for name in found if name not in known]:
        page.prose(sheet, f"No weight is given for {listed(unknown)}.", look.NOTE)


def weight_style(largest: Fraction) -> Style:
    return look.formatted(look.NUMBER, f"#,##0.{'0' * decimals_for(largest)}")


def _cells(of: Weights, style: Style) -> list[Cell]:
    return [Cell(x, style) for x in (of.ordered, of.stock, of.pieces, of.offcuts, of.scrap)]


def _of_which(sheet: Sheet, name: str, weight: Fraction, style: Style) -> None:
    if weight:
        figure = Cell(weight, replace(style, colour=look.GREY))
        sheet.add(Cell(f"of the pieces, {name}", _PART, 3), figure, Cell(None, look.TEXT, 2))
