"""The true optimum of a tiny job, by dynamic programming over the quantities produced.

It reads a job's raw rows and settings and nothing else of the package, so that it shares no
mistake with the solver, the cost or the verifier. It suits about 4 lengths, 5 of each.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import floor, inf, lcm
from typing import NamedTuple


class Run(NamedTuple):
    """One pattern of a plan."""

    stock: Fraction
    price: Fraction | None
    repeat: int
    cuts: dict  # length: pieces


@dataclass(frozen=True)
class Optimum:
    """The best plan. If none is complete, the best of those that cut the most ordered length.

    With no rates `cost` is `stock`, and `setups` and then `surplus` are the least at that stock.
    With rates `stock` is the least at that cost, and `setups` and `surplus` only break ties.
    """

    complete: bool
    ordered_length_cut: Fraction
    cost: Fraction
    stock: Fraction  # by price where stock is priced, else by length
    setups: int
    surplus: int  # pieces
    runs: tuple[Run, ...]


def optimum(job, material=None):
    """Of one material, which may be left out if the job has no other."""
    if material is None:
        (material,) = {order.material for order in job.orders}
    search = _Search(job, material)
    plans = search.best_by_quantities()
    cut = {made: search.ordered_length(made) for made in plans}
    made = min(plans, key=lambda made: (-cut[made], plans[made][0]))
    (cost, stock, setups, surplus), runs = plans[made]
    return Optimum(
        complete=cut[made] == search.ordered_length(search.ordered),
        ordered_length_cut=cut[made],
        cost=Fraction(cost, search.scale),
        stock=Fraction(stock, search.scale),
        setups=setups,
        surplus=surplus,
        runs=tuple(
            Run(bar, price, repeat, {n: a for n, a in zip(search.lengths, cuts, strict=True) if a})
            for bar, price, repeat, cuts in runs
        ),
    )


class _Search:
    """A score is (cost, stock, setups, surplus), with money times `scale`: least is best."""

    def __init__(self, job, material):
        self.settings = job.settings
        self.lengths, self.ordered, self.most = _demand(job, material)
        self.rack = _rack(job, material)
        self.rates = _rates(job.settings)
        self.patterns = {supply: list(self._patterns(*supply)) for supply in self.rack}
        waste, setup, surplus = self.rates or (0, 0, 0)
        extras = [waste * length if surplus is None else surplus for length in self.lengths]
        money = [setup, *extras, *(m for ps in self.patterns.values() for p in ps for m in p[1:])]
        self.scale = lcm(*(Fraction(amount).denominator for amount in money))
        self.setup_cost = int(setup * self.scale)
        self.surplus_costs = [int(extra * self.scale) for extra in extras]

    def ordered_length(self, made):
        return sum(n * min(a, d) for n, a, d in zip(self.lengths, made, self.ordered, strict=True))

    def best_by_quantities(self):
        """The best (score, runs) for each tuple of quantities that some plan makes."""
        # A state is (quantities made, bars taken of the stock in hand, setups); the last two
        # stay 0 where nothing limits them.
        states = {((0,) * len(self.lengths), 0, 0): ((0, 0, 0, 0), ())}
        for supply in self.rack:
            for pattern in self.patterns[supply]:
                for state, plan in list(states.items()):
                    _keep_best(states, self._runs(supply, pattern, state, plan))
            states = _keep_best({}, (((made, 0, n), p) for (made, _, n), p in states.items()))
        return _keep_best({}, ((made, plan) for (made, _, _), plan in states.items()))

    def _patterns(self, bar, price):
        """Every way to cut a bar, maximal or not, with its cost and its worth as stock."""
        s = self.settings
        worth = bar if price is None else price
        tops = (min(bar // n, most) for n, most in zip(self.lengths, self.most, strict=True))
        for cuts in product(*(range(top + 1) for top in tops)):
            pieces, distinct = sum(cuts), len(cuts) - cuts.count(0)
            if not 0 < pieces <= (s.max_pieces or inf) or distinct > (s.max_distinct or inf):
                continue
            used = sum(n * a for n, a in zip(self.lengths, cuts, strict=True) if a)
            spare = bar - s.trim_start - s.trim_end - used - s.kerf * (pieces - 1)
            if spare < 0:
                continue
            end = max(Fraction(0), spare - s.kerf)
            offcut = end if s.min_offcut is not None and end >= s.min_offcut else Fraction(0)
            scrap = bar - used - offcut
            if s.max_waste is None or scrap <= s.max_waste:
                cost = (price or 0) + self.rates[0] * (scrap + offcut / 2) if self.rates else worth
                yield cuts, cost, worth

    def _runs(self, supply, pattern, state, plan):
        """The states reached by running a pattern once, twice and so on.

        No cost is negative, so a bar that fills no order is never worth cutting. Pieces that
        may overrun without limit are counted only up to their order.
        """
        (made, bars, limited_setups), ((cost, stock, setups, surplus), runs) = state, plan
        if self.settings.max_setups is not None:
            if limited_setups == self.settings.max_setups:
                return
            limited_setups += 1
        cuts, bar_cost, worth = pattern
        in_rack, made, repeat = self.rack[supply], list(made), 0
        cost += self.setup_cost
        while bars < in_rack:
            fills_an_order = False
            for i, pieces in enumerate(cuts):
                if pieces:
                    wanted = min(pieces, max(0, self.ordered[i] - made[i]))
                    fills_an_order |= wanted > 0
                    surplus += pieces - wanted
                    cost += (pieces - wanted) * self.surplus_costs[i]
                    made[i] += wanted if self.most[i] == inf else pieces
                    if made[i] > self.most[i]:
                        return
            if not fills_an_order:
                return
            repeat += 1
            bars += in_rack != inf
            cost += bar_cost.numerator * self.scale // bar_cost.denominator
            stock += worth.numerator * self.scale // worth.denominator
            yield (
                (tuple(made), bars, limited_setups),
                ((cost, stock, setups + 1, surplus), (*runs, (*supply, repeat, cuts))),
            )


def _keep_best(best, candidates):
    for state, plan in candidates:
        if state not in best or plan[0] < best[state][0]:
            best[state] = plan
    return best


def _demand(job, material):
    """The lengths, how many of each are ordered, and the most that may be cut."""
    s = job.settings
    overrun = s.overrun
    if overrun is None:
        overrun = "any" if s.surplus_cost is not None or s.method == "classic" else 0
    ordered, most = defaultdict(int), defaultdict(int)
    for row in job.orders:
        if row.material == material:
            ordered[row.length] += row.quantity
            allowed = inf if overrun == "any" else floor(row.quantity * (1 + overrun))
            most[row.length] += allowed if row.max_quantity is None else row.max_quantity
    return tuple(ordered), tuple(ordered.values()), tuple(most.values())


def _rack(job, material):
    """Bars by (length, price). Once any stock is priced, stock with no price costs 0."""
    priced = any(row.price is not None for row in job.stock)
    rack = defaultdict(int)
    for row in job.stock:
        if row.material in (None, material):
            price = Fraction(row.price or 0) if priced else None
            rack[row.length, price] += inf if row.quantity is None else row.quantity
    return rack


def _rates(s):
    """Of waste, setups and surplus (None: charged as waste); None if the aim is least stock."""
    if (s.waste_cost, s.setup_cost, s.surplus_cost) == (None, None, None):
        return (10, 100, 10) if s.method == "classic" else None
    return s.waste_cost or 0, s.setup_cost or 0, s.surplus_cost
