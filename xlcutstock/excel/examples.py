"""The jobs behind Example and Check set-up."""

from fractions import Fraction

from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import Settings

# 12,000 in all, which two bars hold exactly. Buttons.bas gives the same job to CUTBARS.
TRIAL = Job((Order(Fraction(2400), 4), Order(Fraction(1200), 2)), (Stock(Fraction(6000)),))
TRIAL_BARS = 2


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
