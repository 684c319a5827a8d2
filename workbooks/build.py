"""Rebuild the example workbooks: `python workbooks/build.py [FOLDER]`."""

import sys
from fractions import Fraction
from pathlib import Path

from xlcutstock.files.write import new_workbook
from xlcutstock.model import cutgen
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import CLASSIC_MODEL, Settings
from xlcutstock.tables.template import job_sheets


def c3p1() -> Job:
    """The first instance of CUTGEN1's third classic class, at the classic model's rates."""
    waste, setup, surplus = CLASSIC_MODEL
    settings = Settings(waste_cost=waste, setup_cost=setup, surplus_cost=surplus)
    return cutgen.instance("C3P1").job(settings)


def steel() -> Job:
    """Twelve made-up workbench frames in square tube. Two of the parts share a length."""
    parts = [
        ("A1 Top rail", 1800, 24),
        ("A2 Shelf rail", 1720, 24),
        ("A3 Back post", 1450, 24),
        ("A4 Front leg", 860, 24),
        ("A5 Top bearer", 670, 36),
        ("A6 Shelf bearer", 670, 24),
        ("A7 Knee brace", 425, 48),
    ]
    orders = (
        Order(Fraction(length), pieces, label, "SHS 40x40x3") for label, length, pieces in parts
    )
    settings = Settings(unit="mm", kerf=Fraction(3), trim_start=Fraction(20))
    return Job(tuple(orders), (Stock(Fraction(6000)),), settings)


def build(folder: Path) -> None:
    for name, job in {"c3p1": c3p1(), "steel": steel()}.items():
        new_workbook(folder / f"{name}.xlsx", job_sheets(job))


if __name__ == "__main__":
    build(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
