"""Rebuild the example workbooks: `python workbooks/build.py [FOLDER]`."""

import datetime
import io
import sys
from pathlib import Path

import xlsxwriter

from xlcutstock.excel.addin import with_macros
from xlcutstock.excel.examples import steel
from xlcutstock.files.write import add_sheets, new_workbook
from xlcutstock.model import cutgen
from xlcutstock.model.job import Job
from xlcutstock.model.settings import CLASSIC_MODEL, Settings
from xlcutstock.tables.template import job_sheets

BUTTON = {"width": 160, "height": 44, "x_offset": 8, "y_offset": 8}
JOB = "Orders!A:E,Stock!A:E,,Settings!A:B"
FORMULAS = {  # by row and column, from 0, with room for each to spill
    (5, 0): f"CUTBARS({JOB})",
    (8, 0): f"CUTPLAN({JOB})",
    (8, 7): f"CUTCOST({JOB})",
    (8, 13): "CUTPATTERNS({1800;1450;860},6000,3)",
    (8, 19): f"CUTCHECK({JOB})",
}


def c3p1() -> Job:
    """The first instance of CUTGEN1's third classic class, at the classic model's rates."""
    waste, setup, surplus = CLASSIC_MODEL
    settings = Settings(waste_cost=waste, setup_cost=setup, surplus_cost=surplus)
    return cutgen.instance("C3P1").job(settings)


def with_button(path: Path) -> None:
    """The steel job, behind a sheet with an Optimise button and one of each formula."""
    code = Path(__file__).with_name("button.bas").read_text("ascii")
    project = with_macros(".xlsm", {"SheetButton": code}).parts["xl/vbaProject.bin"]
    with xlsxwriter.Workbook(path) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # or no two builds agree
        book.add_vba_project(io.BytesIO(project), is_stream=True)
        book.set_vba_name("ThisWorkbook")
        sheet = book.add_worksheet("Start")
        sheet.set_vba_name("Sheet1")
        sheet.insert_button("A1", {"macro": "PlanThisWorkbook", "caption": "Optimise", **BUTTON})
        sheet.write("C1", "Change the Orders, Stock and Settings sheets, then click Optimise.")
        sheet.write("C2", "The formulas below follow them too, in Excel for Windows.")
        sheet.set_column("A:Z", 14)
        sheet.set_column("E:E", 44)
        bold = book.add_format({"bold": True})
        for (row, column), formula in FORMULAS.items():
            sheet.write_string(row - 1, column, formula.partition("(")[0], bold)
            sheet.write_dynamic_array_formula(row, column, row, column, formula, None, "")
    add_sheets(path, path, job_sheets(steel()))


def build(folder: Path) -> None:
    for name, job in {"c3p1": c3p1(), "steel": steel()}.items():
        new_workbook(folder / f"{name}.xlsx", job_sheets(job))
    with_button(folder / "button.xlsm")


if __name__ == "__main__":
    build(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
