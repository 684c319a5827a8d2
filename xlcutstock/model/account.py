"""The reader's account of an order list: what each column was taken for, and what was left out."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple


class Role(StrEnum):
    """What a column may be used for. The values are the names in the `columns` setting."""

    LENGTH = "length"
    QUANTITY = "quantity"
    LABEL = "label"
    MATERIAL = "material"
    MAX_QUANTITY = "max_quantity"
    PRICE = "price"
    STOCK = "cut_from"  # beside an order's length: the bar that it is cut from
    UNIT = "length_unit"
    SETS = "sets"  # the quantity is multiplied by it
    TOTAL_LENGTH = "total_length"  # of all of a row's pieces, in place of one's
    LEFT_ANGLE = "left_angle"
    RIGHT_ANGLE = "right_angle"
    ANGLES = "angles"  # of both ends
    DEPTH = "depth"
    TURN = "turn"
    WEIGHT = "weight"  # that is ordered, in place of a quantity; in the stock, that of one coil
    WEIGHT_PER_LENGTH = "weight_per_length"
    PRICE_BY_MEASURE = "price_by_measure"
    IGNORE = "ignore"

    @cached_property
    def caption(self) -> str:
        return "Stock length" if self is Role.STOCK else self.replace("_", " ").capitalize()


_OF_STOCK = (Role.PRICE, Role.PRICE_BY_MEASURE)

ANGLES = (Role.LEFT_ANGLE, Role.RIGHT_ANGLE, Role.ANGLES)
CHOICES = tuple(role for role in Role if role not in _OF_STOCK)  # for a column of the orders


class Choice(NamedTuple):
    """What the user chose for a column, on Cut Columns."""

    letter: str
    header: str
    role: Role


@dataclass(frozen=True)
class Column:
    letter: str
    header: str
    values: tuple[str, ...]  # a few that differ
    why: str
    role: Role | None = None  # None if it is not used
    asked: bool = False  # it is in an open question
    chosen: Role | None = None  # on Cut Columns

    @property
    def use(self) -> str:
        unused = "question" if self.asked else "harmless"
        return unused if self.role in (None, Role.IGNORE) else str(self.role)


class LeftOut(NamedTuple):
    rows: tuple[str, ...]  # by the sheet's numbers, or its letters if the list lies sideways
    reason: str


class Transcript(NamedTuple):
    """The list as it came. In a new workbook, it gives Cut Columns the same columns to speak of."""

    rows: tuple[tuple[str | float | None, ...], ...]
    decimal: str | None  # the setting under which its text reads as it did


@dataclass(frozen=True)
class Account:
    sheet: str = ""
    columns: tuple[Column, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    questions: tuple[str, ...] = ()  # each is among the job's warnings too
    stray: tuple[Choice, ...] = ()  # choices for columns that the list does not have now
    transcript: Transcript | None = None  # only where Cut Columns is due

    @property
    def is_due(self) -> bool:
        """Whether Cut Columns has to be written: there is a question, or an older sheet."""
        return self.transcript is not None
