"""The LP for the fewest setups within a cost of material, by column generation.

It has a column for each run, a pattern with its repeats (Vanderbeck, 2000). On its own that LP cuts
every order in fractions of long runs. So for k = 1, 2, … a run that cuts the share s of an order
counts min(⌊k·s⌋ + 1, k + 1), and each order needs k + 1. For k = 1: one run finishes it, or at
least two cut it.
"""

import math
from collections.abc import Iterable

import highspy
import numpy as np

from xlcutstock.solver.form.duals import Prices
from xlcutstock.solver.form.incumbent import Incumbent
from xlcutstock.solver.form.instance import Column
from xlcutstock.solver.kernels.rules import ENDLESS
from xlcutstock.solver.proofs.catalogue import Cataloguer, Found
from xlcutstock.solver.proofs.certificate import (
    Certificate,
    Tariff,
    refund,
    starts_of,
    work_to_certify,
)
from xlcutstock.solver.running.clock import Clock

Run = tuple[Column, int]

PARTS = 5  # the largest k; each one more makes the LP a little tighter, and slower
PENALTY = 1e5  # in setups, for an order left uncut: it keeps the LP feasible
SMOOTHING = 0.7  # pricing leans this far towards the best duals so far (Wentges, 1997)
NEW_RUNS = 40  # in a round
CONVERGED = 0.01  # in setups


class RunLP:
    """Its rows, each with 1 on the right but the last: for each item its order, each k, and its
    most pieces; then each stock's bars; and the material, in bars.
    """

    def __init__(self, best: Incumbent, clock: Clock, seeds: Iterable[Run]) -> None:
        self.best, self.clock, self.cataloguer = best, clock, Cataloguer(best, clock)
        instance = best.instance
        self._count, self._starts = len(instance.items), starts_of(instance)
        self._needs = (PARTS + 1) * self._count  # the rows that ask for at least 1
        self._most = np.maximum(1, instance.demand + instance.items["allowance"])
        self._bars = np.maximum(1, instance.stocks["left"])
        self._counts = self._counts_towards_needs()
        self._losses: dict[Run, float] = {}
        self._lp_work = 0
        self._lp = self._empty_lp()
        self._centre = np.zeros(self._lp.getNumRow())
        self._add(seeds)

    @property
    def work(self) -> int:
        return self._lp_work + self.cataloguer.work

    def certify(self, material: float, enough: int, until: float) -> Certificate | None:
        """The best certificate found before `work` reaches `until`, or it shows `enough` setups."""
        self._restrict(material)
        best: Tariff | None = None
        bound = value = -math.inf
        duals = self._centre
        while self.work < until and bound <= enough - 1 + CONVERGED:
            value, duals = self._optimise()
            added = 0
            for lean in (SMOOTHING, SMOOTHING / 2, 0.0):
                if added or value - bound < CONVERGED:
                    break
                leaning = lean * self._centre + (1 - lean) * duals
                tariff = self._tariff(leaning)
                if (found := self.cataloguer.best_runs(tariff, material)) is None:
                    break
                tariff = tariff._replace(setup=1 + found.undercut)
                if (proved := self._bound(tariff, material)) > bound:
                    best, bound, self._centre = tariff, proved, leaning
                added = self._add(_most_promising(found))
            if not added:
                break
        self._lp_work += int(work_to_certify(self.best.instance))
        return None if best is None else Certificate.of(self.best.instance, best, material)

    def _counts_towards_needs(self) -> Prices:
        """[need, place among the credits]: the share of it that so many pieces meet."""
        demand = self.best.instance.demand
        ordered = np.repeat(np.maximum(1, demand), demand + 1)
        pieces = np.arange(len(ordered)) - np.repeat(self._starts[:-1], demand + 1)
        parts = [(k * pieces // ordered + 1) * (pieces > 0) / (k + 1) for k in range(1, PARTS + 1)]
        return np.array([pieces / ordered, *parts])

    def _empty_lp(self) -> highspy.Highs:
        lp, needs = highspy.Highs(), self._needs
        options = {"output_flag": False, "threads": 1, "presolve": "off", "simplex_strategy": 4}
        for option, value in options.items():
            lp.setOptionValue(option, value)
        pieces = np.where(self._most > ENDLESS, np.inf, 1)
        upper = np.concatenate([np.full(needs, np.inf), pieces, np.ones(len(self._bars)), [np.inf]])
        lower = np.where(np.arange(len(upper)) < needs, 1, -np.inf)
        lower[:needs] *= np.tile(self.best.instance.demand > 0, PARTS + 1)  # fillers need nothing
        lp.addRows(len(upper), lower, upper, 0, [], [], [])
        each, ones = np.arange(needs, dtype=np.int32), np.ones(needs)
        lp.addCols(needs, PENALTY * ones, 0 * ones, np.inf * ones, needs, each, each, ones)
        return lp

    def _add(self, runs: Iterable[Run]) -> int:
        """Add those that are new, and say how many they are."""
        new = [run for run in dict.fromkeys(runs) if run not in self._losses]
        if not new:
            return 0
        instance, count, ones = self.best.instance, self._count, np.ones(len(new))
        run, item, pieces = np.array(
            [(j, i, each * repeats) for j, (c, repeats) in enumerate(new) for i, each in c.cuts]
        ).T
        stock, repeats = np.array([(column.stock, repeats) for column, repeats in new]).T
        useful = np.minimum(pieces, instance.demand[item])
        bars = repeats * np.array([instance.bar_cost(column) for column, _ in new])
        material = bars + np.bincount(run, pieces * instance.items["surplus_cost"][item])

        matrix = np.zeros((len(new), len(self._centre)))
        for need, counts in enumerate(self._counts):
            matrix[run, need * count + item] = counts[self._starts[item] + useful]
        matrix[run, self._needs + item] = pieces / self._most[item] * (self._most[item] < ENDLESS)
        matrix[np.arange(len(new)), self._needs + count + stock] = repeats / self._bars[stock]
        matrix[:, -1] = material / instance.scale
        columns, rows = np.nonzero(matrix)
        starts = np.searchsorted(columns, np.arange(len(new)))
        entries = matrix[columns, rows]
        self._lp.addCols(len(new), ones, 0 * ones, np.inf * ones, len(rows), starts, rows, entries)

        values, premiums, _ = self.best.duals
        gains = pieces * values[item] - (pieces - useful) * self.best.surplus_losses[item]
        losses = bars + repeats * premiums[stock] - np.bincount(run, gains)
        self._losses.update(zip(new, losses.tolist(), strict=True))
        self._lp_work += 200_000 + 12_000 * len(new)
        return len(new)

    def _restrict(self, material: float) -> None:
        instance, lp = self.best.instance, self._lp
        ordered = float(instance.items["surplus_cost"] @ instance.demand)
        lp.changeRowBounds(len(self._centre) - 1, -np.inf, (material + ordered) / instance.scale)
        losses = np.array(list(self._losses.values()))
        most = np.where(losses > self.best.gap(material), 0, np.inf)
        lp.changeColsBounds(
            len(most), self._needs + np.arange(len(most)), np.zeros(len(most)), most
        )
        if material == np.inf:
            self._centre[-1] = 0

    def _optimise(self) -> tuple[float, Prices]:
        """The LP's value, and the size of each row's dual."""
        lp, rows = self._lp, len(self._centre)
        lp.setOptionValue("time_limit", lp.getRunTime() + self.clock.seconds_left + 0.05)
        lp.run()
        info, duals = lp.getInfo(), np.array(lp.getSolution().row_dual)
        entries = lp.getNumNz()
        per_iteration = 4000 + 40 * rows + entries // 2
        self._lp_work += 250_000 + 40 * entries + info.simplex_iteration_count * per_iteration
        if len(duals) == 0:  # stopped before it had any
            duals = np.zeros(rows)
        duals[self._needs :] *= -1
        return info.objective_function_value, np.maximum(0, duals)

    def _tariff(self, duals: Prices) -> Tariff:
        instance, count = self.best.instance, self._count
        needs, pieces, bars = np.split(duals[:-1], [self._needs, self._needs + count])
        spread = np.repeat(needs.reshape(-1, count), instance.demand + 1, axis=1)
        return Tariff(
            setup=1.0,
            material=duals[-1] / instance.scale,
            bars=bars / self._bars,
            pieces=pieces / self._most * (self._most < ENDLESS),
            credits=(spread * self._counts).sum(axis=0),
        )

    def _bound(self, tariff: Tariff, material: float) -> float:
        """The setups that a certificate of this tariff will show."""
        spent = tariff.material * material if tariff.material else 0.0
        earned = float(tariff.credits[self._starts[1:] - 1].sum())
        return (earned - refund(self.best.instance, tariff) - spent) / tariff.setup


def _most_promising(found: Found) -> list[Run]:
    return [
        found.run(index) for index in np.argsort(found.options["toll"], kind="stable")[:NEW_RUNS]
    ]
