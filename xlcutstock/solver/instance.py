"""A problem in the solver's terms: whole numbers, and one form of cost for every objective.

Since waste is stock less pieces, any plan's cost is, up to a constant,

    Σ bars × bar cost − offcut credit + Σ surplus × surplus cost + setups × setup cost

where a surplus piece's cost is negative if it saves more waste than it is charged. With no rates,
only bars cost anything, and setups settle ties. Costs are scaled to whole numbers, held as floats.
"""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlcutstock.model.errors import Fault, InputError
from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.problem import Problem
from xlcutstock.solver.kernels.rules import ITEM, RULES, STOCK, UNLIMITED, Record, Records


class Column(NamedTuple):
    """A pattern by indices: its stock, and (item, count) pairs by rising item."""

    stock: int
    cuts: tuple[tuple[int, int], ...]


Runs: TypeAlias = Counter[Column]  # a plan: each pattern's repeats
Counts: TypeAlias = NDArray[np.int64]


class Rank(NamedTuple):
    """Of two plans, the one with the lower rank is the better."""

    excess: int  # setups beyond max_setups
    cost: float
    ties: tuple[float, float]  # with rates: stock, then setups; else: setups, then surplus
    scrap: float  # lower where the waste is gathered in few long ends


@dataclass(frozen=True)
class Instance:
    problem: Problem
    rules: Record
    items: Records  # `remaining` holds the quantities ordered
    stocks: Records
    unit: Fraction  # a cost of 1 here, in the job's money
    offset: Fraction  # the constant: job's cost = unit × cost + offset

    @property
    def demand(self) -> Counts:
        return self.items["remaining"]

    @cached_property
    def spans(self) -> list[int]:
        return list(self.items["span"].tolist())

    @cached_property
    def capacities(self) -> list[int]:
        return list(self.stocks["capacity"].tolist())

    @cached_property
    def rated(self) -> bool:
        return self.problem.settings.rates is not None and not self.rules["partial"]

    @cached_property
    def scale(self) -> float:
        """About the cost of one bar."""
        dearest = self.items["unfilled_cost"] if self.rules["partial"] else self.stocks["cost"]
        return float(dearest.max()) or 1.0

    @cached_property
    def surplus_saves(self) -> bool:
        """Whether a surplus piece can cost less than the waste that it replaces."""
        return bool((self.items["surplus_cost"] < 0).any())

    @cached_property
    def limits_waste(self) -> bool:
        """If not, a pattern stays valid when pieces are left out of it."""
        return bool(self.rules["max_waste"] < UNLIMITED)

    @cached_property
    def _bar_terms(self) -> tuple[list[float], float, int, int]:
        rules = self.rules
        kerf, least = int(rules["kerf"]), int(rules["min_offcut"])
        return self.stocks["cost"].tolist(), float(rules["offcut_credit"]), kerf, least

    def room(self, column: Column) -> int:
        spans = self.spans
        return self.capacities[column.stock] - sum(spans[i] * count for i, count in column.cuts)

    def bar_cost(self, column: Column) -> float:
        costs, credit, kerf, least = self._bar_terms
        end = self.room(column) - kerf if credit else 0
        return costs[column.stock] - (credit * end if end >= least else 0)

    def wastes_too_much(self, column: Column) -> bool:
        return self.limits_waste and not self._keeps_max_waste(column)

    def _keeps_max_waste(self, column: Column) -> bool:
        (pattern,) = self.patterns(Counter([column]))
        settings = self.problem.settings
        return pattern.waste - pattern.offcut(settings) <= (settings.max_waste or 0)

    def remaining(self, runs: Runs) -> Counts:
        """What is still to cut of each item; below 0, the surplus."""
        remaining = self.demand.tolist()
        for column, repeats in runs.items():
            for item, count in column.cuts:
                remaining[item] -= count * repeats
        return np.array(remaining)

    def left(self, runs: Runs) -> Counts:
        """The bars of each stock that are not used."""
        left = self.stocks["left"].copy()
        for column, repeats in runs.items():
            left[column.stock] -= repeats
        return left

    def spent(self, runs: Runs) -> float:
        """What the runs' bars and surplus cost."""
        surplus = np.maximum(0, -self.remaining(runs))
        bars = sum(self.bar_cost(column) * repeats for column, repeats in runs.items())
        return bars + float(surplus @ self.items["surplus_cost"])

    def material_cost(self, runs: Runs) -> float:
        """All of the cost but the setups. Infinite if orders are unfilled and may not be."""
        remaining = self.remaining(runs)
        unfilled = remaining > 0
        return self.spent(runs) + float(remaining[unfilled] @ self.items["unfilled_cost"][unfilled])

    def cost(self, runs: Runs) -> float:
        return self.material_cost(runs) + float(self.rules["setup_cost"]) * len(runs)

    def surplus(self, runs: Runs) -> int:
        return int(np.maximum(0, -self.remaining(runs)).sum())

    def rank(self, runs: Runs) -> Rank:
        amounts = self.stocks["amount"].tolist()
        amount = sum(amounts[column.stock] * repeats for column, repeats in runs.items())
        return Rank(
            max(0, len(runs) - int(self.rules["max_setups"])),
            self.cost(runs),
            (amount, len(runs)) if self.rated else (len(runs), self.surplus(runs)),
            -sum(float(self.room(column)) ** 2 * repeats for column, repeats in runs.items()),
        )

    def runs(self, patterns: Iterable[Pattern]) -> Runs:
        items = {item.length: i for i, item in enumerate(self.problem.items)}
        stocks = {supply: s for s, supply in enumerate(self.problem.supplies)}
        return Counter(
            {
                Column(
                    stocks[p.stock], tuple(sorted((items[c.length], c.pieces) for c in p.cuts))
                ): p.repeat
                for p in patterns
            }
        )

    def patterns(self, runs: Runs) -> tuple[Pattern, ...]:
        items, supplies = self.problem.items, self.problem.supplies
        return tuple(
            Pattern(supplies[stock], repeats, tuple(Cut(items[i].length, n) for i, n in cuts))
            for (stock, cuts), repeats in runs.items()
        )

    def for_coverage(self) -> "Instance":
        """The same rules with another aim: to leave the least ordered length uncut."""
        items, stocks, rules = self.items.copy(), self.stocks.copy(), copy_of(self.rules)
        grain = _gcd(item.length for item in self.problem.items)
        items["unfilled_cost"] = [float(i.length / grain) for i in self.problem.items]
        items["surplus_cost"] = stocks["cost"] = 0
        rules["partial"], rules["pads"] = True, self.limits_waste and items["allowance"].any()
        rules["setup_cost"], rules["offcut_credit"], rules["grain"] = 0, 0, 0
        return replace(
            self, rules=rules, items=items, stocks=stocks, unit=grain, offset=Fraction(0)
        )


def instance_of(problem: Problem) -> Instance:
    settings = problem.settings
    rules = np.zeros(1, RULES)[0]
    items, stocks = np.zeros(len(problem.items), ITEM), np.zeros(len(problem.supplies), STOCK)

    scale = _scale(problem)
    pieces = sum(item.quantity for item in problem.items)
    items["span"] = [int((item.length + settings.kerf) * scale) for item in problem.items]
    items["remaining"] = [item.quantity for item in problem.items]
    items["allowance"] = [
        UNLIMITED if i.most is None else i.most - i.quantity for i in problem.items
    ]
    items["unfilled_cost"] = np.inf
    usable = [s.length - settings.trims + settings.kerf for s in problem.supplies]
    stocks["capacity"] = [max(1, int(length * scale)) for length in usable]
    # A bar without an ordered piece on it never helps, so no stock is really unlimited.
    stocks["left"] = [
        0 if length <= 0 else pieces if supply.quantity is None else min(pieces, supply.quantity)
        for supply, length in zip(problem.supplies, usable, strict=True)
    ]
    for name in ("kerf", "trims", "max_waste", "min_offcut"):
        length = getattr(settings, name)
        rules[name] = UNLIMITED if length is None else min(UNLIMITED, int(length * scale))
    for name in ("max_pieces", "max_distinct", "max_setups"):
        rules[name] = min(UNLIMITED, getattr(settings, name) or UNLIMITED)

    if settings.rates is None:
        unit, offset = _count_stock(problem, rules, stocks), Fraction(0)
    else:
        unit, offset = _apply_rates(problem, scale, rules, items, stocks)
    may_overrun = items["allowance"] > 0
    items["surplus_cost"][~may_overrun] = 0
    rules["pads"] = (items["surplus_cost"] < 0).any() or (
        settings.max_waste is not None and may_overrun.any()
    )
    if not items["surplus_cost"].any() and not rules["offcut_credit"]:
        rules["grain"] = math.gcd(*map(int, stocks["cost"]))
    return Instance(problem, rules, items, stocks, unit, offset)


def _scale(problem: Problem) -> int:
    """The least factor that makes every length whole."""
    settings = problem.settings
    lengths = [item.length for item in problem.items] + [each.length for each in problem.supplies]
    lengths += filter(
        None, [settings.kerf, settings.trims, settings.max_waste, settings.min_offcut]
    )
    scale = math.lcm(*(length.denominator for length in lengths))
    if scale * (problem.supplies[0].length + settings.kerf) >= 2**53:
        finest = max(problem.items, key=lambda item: item.length.denominator)
        raise InputError(
            Fault("The lengths are too finely divided to add up exactly.", "Round them.", row.place)
            for row in finest.orders[:1]
        )
    return scale


def _count_stock(problem: Problem, rules: Record, stocks: Records) -> Fraction:
    worths = [supply.worth for supply in problem.supplies]
    unit = _gcd(worths)
    stocks["cost"] = [float(worth / unit) for worth in worths]
    rules["surplus_tie"] = 1
    return unit


def _apply_rates(
    problem: Problem, scale: int, rules: Record, items: Records, stocks: Records
) -> tuple[Fraction, Fraction]:
    rates, zero = problem.settings.rates, Fraction(0)
    assert rates is not None
    bars = [(supply.price or 0) + rates.waste * supply.length for supply in problem.supplies]
    surplus = [
        zero if rates.surplus is None else rates.surplus - rates.waste * item.length
        for item in problem.items
    ]
    credit = zero if problem.settings.min_offcut is None else rates.waste / 2 / scale
    unit = _gcd([*bars, *surplus, credit, rates.setup])
    stocks["cost"] = [float(cost / unit) for cost in bars]
    items["surplus_cost"] = [float(cost / unit) for cost in surplus]
    rules["setup_cost"], rules["offcut_credit"] = float(rates.setup / unit), float(credit / unit)
    least = _gcd(supply.worth for supply in problem.supplies)
    stocks["amount"] = [float(supply.worth / least) for supply in problem.supplies]
    return unit, -rates.waste * sum(item.length * item.quantity for item in problem.items)


def _gcd(numbers: Iterable[Fraction]) -> Fraction:
    """The largest number of which all are whole multiples; 1 if all are 0."""
    given = [number for number in numbers if number] or [Fraction(1)]
    common = math.lcm(*(number.denominator for number in given))
    return Fraction(math.gcd(*(int(number * common) for number in given)), common)


def copy_of(record: Record) -> Record:
    return np.array([record], record.dtype)[0]
