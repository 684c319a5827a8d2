"""Units of weight, and the strips that an order by weight takes."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from xlcutstock.model.units import show

if TYPE_CHECKING:
    from xlcutstock.model.settings import Settings

_POUND = Fraction("0.45359237")
KILOGRAMS = {
    "g": Fraction(1, 1000),
    "kg": Fraction(1),
    "100 kg": Fraction(100),  # of a price only
    "t": Fraction(1000),
    "lb": _POUND,
    "cwt": 100 * _POUND,
}
PER_LENGTH = {"kg": "m", "lb": "ft"}  # the length by which each unit of a job is usually given


class Weight(NamedTuple):
    """As it was written: `5 t`, `2.47 kg/m`, or a bare number."""

    amount: Fraction
    unit: str | None = None
    per: str | None = None  # a unit of length

    def __str__(self) -> str:
        return show(self.amount, self.unit) + (f"/{self.per}" if self.per else "")


class Strips(NamedTuple):
    quantity: int
    least: int | None  # None where the job allows no underrun
    most: int | None  # None where it allows no overrun, or any


def strips_for(weight: Fraction, strip: Fraction, settings: "Settings") -> Strips:
    """The fewest that reach the weight. The tolerances are on the weight, not on their number."""
    quantity, over, under = math.ceil(weight / strip), settings.allowed_overrun, settings.underrun
    least = math.ceil(weight * (1 - under) / strip) if under else None
    most = max(quantity, weight * (1 + over) // strip) if over and over != "any" else None
    return Strips(quantity, least, most)
