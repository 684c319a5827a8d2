"""Weights and prices as cells and headers give them: `5 t`, `Weight (kg/m)`, `4.50/ft`."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from xlcutstock.model.errors import Place
from xlcutstock.model.lengths import DecimalMark, unit_named
from xlcutstock.model.units import MILLIMETRES
from xlcutstock.model.weights import PER_LENGTH, Weight
from xlcutstock.reading.headers import Term, meaning_of
from xlcutstock.reading.values import LARGEST, BadValueError, as_money, as_number, as_text
from xlcutstock.reading.vocabulary import any_of, words_in

TON = "ton"  # of 1,000 kg or of 2,000 lb
FEW = 50  # kilograms. No coil is so light, so a bare number below it may be tonnes

_SPELLINGS = {
    "g": "g gr г",
    "kg": "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramo "
    "kilogramos quilo quilos quilograma quilogramas chilo кг килограмм",
    "t": "t mt tonne tonnes tonnen tonelada toneladas tonnellata tonnellate т тонн тонну",
    TON: "ton tons tonnage",
    "lb": "lb lbs pound pounds",
    "cwt": "cwt",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
# These are units only after a `per`.
_AFTER_PER = {"lm": "m", "ml": "m", "rm": "m", "mt": "m", "пм": "m", "lf": "ft", "to": "t"}
_HUNDREDS = {"kg": "100 kg", "lb": "cwt"}
_PER = re.compile(
    rf"(?:/|\b(?:{any_of('per')})\b|(?<=[^\W\d]) (?=1 ?[mмп]))\s*(?:(?P<count>100|1) ?)?"
    r"(?:(?:linear|lineal|running|lin|lfd|пог|п)[. ]+)?(?P<unit>[^\W\d]+)(?P<power>\^?[23²³])?",
    re.IGNORECASE,
)
_MONEY = re.compile(r"[$€£₹]|\b(?:eur|euro|usd|gbp|chf|inr|rate)\b", re.IGNORECASE)
_NUMBER = re.compile(r"(?P<number>.*?\d)\s*(?P<units>[^\W\d].*|/\D+)")


class Units(NamedTuple):
    weight: str | None = None
    per: str | None = None  # of length or of weight; or `?`, as for an area or a piece


class Weighed(NamedTuple):
    weight: Weight
    place: Place


class Price(NamedTuple):
    amount: Fraction
    per: str | None  # a unit of length or of weight. None: it is that of one bar
    place: Place


def units_in(heading: object) -> Units:
    return _units(heading) if isinstance(heading, str) else Units()


def is_price_by_measure(heading: object) -> bool:
    """`Price/m`, `Cost per 100 kg` and `€/ft` are not the price of a bar."""
    if not isinstance(heading, str) or units_in(heading).per in (None, "?"):
        return False
    what = _PER.split(heading.replace("_", " "))[0].partition("(")[0]
    return meaning_of(what).any(Term.PRICE) or bool(_MONEY.search(what))


def as_weight(value: object, what: str, mark: DecimalMark | None, header: Units) -> Weight:
    """A cell's own units beat its header's."""
    number, own = _parted(value)
    if number is not value and (own == Units() or own.per not in (None, *MILLIMETRES)):
        raise BadValueError(
            f"{what} is {as_text(value)[:40]!r}, which is not a weight.",
            "Write it as 800 kg, 2.5 t or 1200 lb.",
        )
    amount = as_number(number, what, mark)
    if not 0 <= amount <= LARGEST:
        cure = f"Give a weight from 0 to {LARGEST:,}."
        raise BadValueError(f"{what} is {as_text(value)}.", cure)
    return Weight(amount, own.weight or header.weight, own.per or header.per)


def as_whole_weight(value: object, what: str, mark: DecimalMark | None, header: Units) -> Weight:
    weight = as_weight(value, what, mark, header)
    if weight.per in MILLIMETRES:
        raise BadValueError(f"{what} is {weight}.", "Give the whole weight, such as 5000 kg.")
    return weight._replace(per=None)


def as_weight_per_length(
    value: object, what: str, mark: DecimalMark | None, header: Units
) -> Weight:
    """`Weight/m` is in kilograms, and `Weight/ft` in pounds."""
    weight = as_weight(value, what, mark, header)
    unit = weight.unit or next((u for u, per in PER_LENGTH.items() if per == weight.per), None)
    if unit is None or weight.per not in MILLIMETRES:
        raise BadValueError(
            f"{what} is {as_text(value)}, which could be kg/m or lb/ft.",
            "Write the unit after it, or in its header.",
        )
    return weight._replace(unit=unit)


def as_price(
    value: object, what: str, mark: DecimalMark | None, place: Place, per: str | None = None
) -> Price:
    if isinstance(value, str) and (own := units_in(value).per) not in (None, "?"):
        value, per = _PER.split(value)[0], own
    return Price(as_money(value, what, mark), per, place)


def _parted(value: object) -> tuple[object, Units]:
    found = _NUMBER.fullmatch(value.strip()) if isinstance(value, str) else None
    if found is None or re.fullmatch(r"[eE][-+]?\d+", found["units"]):
        return value, Units()
    return found["number"], _units(found["units"])


@lru_cache(maxsize=4096)
def _units(text: str) -> Units:
    spaced = text.replace("_", " ")
    pers = list(_PER.finditer(spaced))
    words = words_in(_PER.sub(" ", spaced))
    weight = next((_UNITS[word] for word in reversed(words) if word in _UNITS), None)
    if pers:
        return Units(weight, next(filter(None, map(_measure, pers)), "?"))
    if len(words) > 1 and words[-2] in _UNITS and (per := unit_named(words[-1])):
        # `weight_kg_m` has lost its stroke, but `t (mm)` is a thickness.
        return Units(weight, per) if (weight, per) in PER_LENGTH.items() else Units()
    if meaning_of(text).any(Term.WEIGHT_PER_METRE):
        return Units(weight, "ft" if weight == "lb" else "m")
    return Units("lb", "ft") if "plf" in words else Units(weight)


def _measure(per: re.Match[str]) -> str | None:
    """`MT` is a metric tonne, and `mt` a metre."""
    word = "t" if per["unit"] == "MT" else per["unit"].lower()
    unit = None if per["power"] else _AFTER_PER.get(word) or _UNITS.get(word) or unit_named(word)
    return _HUNDREDS.get(unit or "") if per["count"] == "100" else unit
