"""Finding runs at a tariff: the best few for the LP, or all that a plan could have for the tree."""

import math
from typing import NamedTuple

import numpy as np

from xlcutstock.solver.form.incumbent import Incumbent
from xlcutstock.solver.form.instance import Column, Instance
from xlcutstock.solver.kernels.jit import COMPILED
from xlcutstock.solver.kernels.rules import Records
from xlcutstock.solver.proofs.certificate import Tariff, starts_of
from xlcutstock.solver.proofs.kernels import runs
from xlcutstock.solver.running.clock import Clock

MOST_CELLS = 1024 if COMPILED else 16  # along a bar; the table is made anew for each repeats
NODES = 20_000 if COMPILED else 300  # in the search for one best run
SLICE = 20_000_000 if COMPILED else 20_000  # work between two looks at the clock
CUTS_EACH = 6  # room for so many cuts a run, on average, in a list of them all


class Found(NamedTuple):
    options: Records
    cuts: Records
    undercut: float  # no run's toll is further below 0

    def run(self, index: int) -> tuple[Column, int]:
        stock, repeats, start, stop, *_ = self.options[index].tolist()
        cuts = tuple((i, pieces // repeats) for i, pieces, _ in self.cuts[start:stop].tolist())
        return Column(stock, cuts), repeats


def work_to_price(instance: Instance) -> float:
    """About what one round of pricing takes."""
    demand, most = instance.demand.astype(float), instance.capacities[0] // instance.items["span"]
    allowed = np.minimum(demand + instance.items["allowance"], most * demand.max())
    pieces = allowed if instance.rules["pads"] else np.minimum(allowed, demand + demand.max())
    rows = pieces @ (1 + np.log(np.maximum(1, np.minimum(most, pieces))))
    cells = min(MOST_CELLS, instance.capacities[0])
    return float(rows * cells / 6 + demand.max() * cells * 2)


class Cataloguer:
    """Only runs that a plan of at most `material` could have are looked at."""

    def __init__(self, best: Incumbent, clock: Clock) -> None:
        self.best, self.clock, self.work = best, clock, 0
        instance = best.instance
        step, longest = math.gcd(*instance.spans), instance.capacities[0]
        self._cell = step * max(1, -(-(longest // step) // MOST_CELLS))
        self._table = np.empty((len(instance.items) + 1, longest // self._cell + 1))
        self._saw = instance.saw()
        self._last_repeats = int(min(instance.demand.max(), instance.stocks["left"].max()))

    def best_runs(self, tariff: Tariff, material: float) -> Found | None:
        """For each repeats and stock, the run that earns most beyond its price, if one does."""
        instance = self.best.instance
        rows = self._last_repeats * len(instance.stocks) + 1
        catalogue = self._catalogue(tariff, material, rows, rows * len(instance.items))
        catalogue.hunt["most_nodes"], catalogue.hunt["most_toll"] = NODES, -1e-7
        return self._find(catalogue, math.inf)

    def every_run(
        self, tariff: Tariff, material: float, toll: float, limit: int, work: float
    ) -> Found | None:
        """All with at most this toll; None if they are more than `limit`, or take more work."""
        catalogue = self._catalogue(tariff, material, limit, CUTS_EACH * limit)
        catalogue.hunt["everything"], catalogue.hunt["most_toll"] = True, toll
        catalogue.hunt["most_nodes"] = min(work / runs.NODE, 1000 * NODES)
        return self._find(catalogue, work)

    def _find(self, catalogue: runs.Catalogue, work: float) -> Found | None:
        hunt, over = catalogue.hunt, False
        while not over and hunt["work"] < work and not self.clock.is_up():
            over = runs.find_runs(catalogue, int(min(SLICE, work - hunt["work"])) + 1)
        self.work += 100_000 + int(hunt["work"])
        if not over or hunt["undercut"] == np.inf:
            return None
        options, cuts = catalogue.options[: hunt["found"]], catalogue.cuts[: hunt["cuts"]]
        return Found(options, cuts, float(hunt["undercut"]))

    def _catalogue(self, tariff: Tariff, material: float, rows: int, cuts: int) -> runs.Catalogue:
        instance, count = self.best.instance, len(self.best.instance.items)
        hunt = np.zeros(1, runs.HUNT)[0]
        hunt["cell"], hunt["last_repeats"] = self._cell, self._last_repeats
        hunt["setup_price"], hunt["gap"] = tariff.setup, self.best.gap(material)
        hunt["rebate"] = tariff.material * instance.rules["offcut_credit"]
        return runs.Catalogue(
            instance.rules,
            hunt,
            self._saw,
            self._wants(tariff),
            self._bars(tariff),
            tariff.credits,
            pieces=np.zeros(count + 1, runs.PIECE),
            table=self._table,
            path=np.zeros(count + 2, runs.STEP),
            options=np.empty(rows, runs.OPTION),
            cuts=np.empty(cuts, runs.CUT),
        )

    def _wants(self, tariff: Tariff) -> Records:
        instance, items = self.best.instance, self.best.instance.items
        wants = np.zeros(len(items), runs.WANT)
        for name in ("span", "form", "allowance"):
            wants[name] = items[name]
        wants["ordered"], wants["start"] = instance.demand, starts_of(instance)[:-1]
        wants["charge"] = tariff.pieces + tariff.material * items["surplus_cost"]
        wants["dual"], wants["value"] = self.best.duals.values, self.best.surplus_losses
        return wants

    def _bars(self, tariff: Tariff) -> Records:
        stocks = self.best.instance.stocks
        bars = np.zeros(len(stocks), runs.BAR)
        for name in ("capacity", "left", "cost"):
            bars[name] = stocks[name]
        bars["premium"] = self.best.duals.premiums
        bars["price"] = tariff.bars + tariff.material * stocks["cost"]
        return bars
