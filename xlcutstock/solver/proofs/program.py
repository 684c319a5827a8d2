"""The integer program over a list of patterns, solved by `scipy.optimize.milp`.

Its variables are, in order: each pattern's repeats, whether each is set up, each item's surplus,
each item's unfilled pieces, and, where surplus steepens, each item's surplus beyond its leeway.
"""

from collections import Counter
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcutstock.solver.form.instance import Column, Instance, Runs
from xlcutstock.solver.kernels.rules import ENDLESS
from xlcutstock.solver.running import milp
from xlcutstock.solver.running.clock import Clock

Vector = NDArray[np.float64]

# The annealing has done the heuristics' job, and strong branching does not pay in a short search.
OPTIONS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


class Verdict(NamedTuple):
    runs: Runs | None  # a plan under the cutoff, if one was found
    bound: float  # no plan from these patterns does better; at most the cutoff


class Program:
    """`pool` gives each pattern the most repeats that it may have."""

    def __init__(self, instance: Instance, pool: dict[Column, int], with_setups: bool) -> None:
        from scipy import sparse

        self.instance, self.columns = instance, list(pool)
        items, demand, size = instance.items, instance.demand, len(pool)
        self._sizes = (size, size, len(items), len(items), len(items) * instance.steepens)
        self._rows: list[milp.Rows] = []
        most = np.array(list(pool.values()))
        self._upper = self.vector(
            most,
            with_setups,
            items["allowance"],
            demand * instance.rules["partial"],
            np.inf,
        )
        self._upper[self._upper > ENDLESS] = np.inf

        j, i, count = np.array([(j, *cut) for j, c in enumerate(pool) for cut in c.cuts]).T
        stock = [column.stock for column in pool]
        one = sparse.identity(len(items))

        def matrix(values: Any, rows: Any, columns: Any, height: int) -> Any:
            return sparse.coo_array((values, (rows, columns)), shape=(height, size), dtype=float)

        self._add([matrix(count, i, j, len(items)), None, -one, one], demand, demand)
        if instance.steepens:
            self._add([None, None, one, None, -one], -np.inf, items["leeway"])
        bars = matrix(np.ones(size), stock, range(size), len(instance.stocks))
        self._add([bars, None, None, None], 0, instance.stocks["left"])
        if with_setups:
            self._add(
                [sparse.identity(size), -sparse.diags(most.astype(float)), None, None], -np.inf, 0
            )
            # The patterns that are set up must be able to cover each item. This is implied, but
            # it makes the LP count a whole setup for an item that one pattern would over-cover.
            reach = matrix(np.minimum(count * most[j], demand[i]), i, j, len(items))
            self._add([None, reach, None, one], demand, np.inf)
            self.require(self.setups, 0, min(size, instance.rules["max_setups"]))

    def vector(self, *parts: Any) -> Vector:
        """One value a variable, from a scalar or an array for each group; 0 for those left out."""
        groups = zip_longest(parts, self._sizes, fillvalue=0)
        return np.concatenate([np.broadcast_to(p, n) for p, n in groups if n], dtype=float)

    @property
    def material_cost(self) -> Vector:
        items = self.instance.items
        unfilled = items["unfilled_cost"] if self.instance.rules["partial"] else 0
        bars = [self.instance.bar_cost(column) for column in self.columns]
        return self.vector(bars, 0, items["surplus_cost"], unfilled, items["steeper"])

    @property
    def cost(self) -> Vector:
        return self.material_cost + float(self.instance.rules["setup_cost"]) * self.setups

    @property
    def amount(self) -> Vector:
        return self.vector(self.instance.stocks["amount"][[c.stock for c in self.columns]], 0, 0, 0)

    @property
    def setups(self) -> Vector:
        return self.vector(0, 1, 0, 0)

    @property
    def surplus(self) -> Vector:
        return self.vector(0, 0, 1, 0)

    def require(self, measure: Vector, least: float, most: float) -> None:
        by = _reduction(measure)
        self._rows.append(milp.Rows(measure[np.newaxis] / by, least / by, most / by))

    def minimise(self, measure: Vector, cutoff: float, nodes: int | None, clock: Clock) -> Verdict:
        """Look for a plan whose `measure`, a whole number for every plan, is below `cutoff`."""
        by = _reduction(measure)
        answer = milp.minimise(
            measure / by,
            self._rows,
            self.vector(1, 1, 0, 0),
            self._upper,
            clock,
            node_limit=nodes,
            objective_bound=(cutoff - 0.5) / by,
            **OPTIONS,
        )
        trusted = self.instance.provable
        if answer.x is None:
            return Verdict(None, cutoff if answer.infeasible and trusted else -np.inf)
        bound = answer.bound if trusted and answer.bound is not None else -np.inf
        bound = min(cutoff, float(np.ceil(bound - 1e-4 - 1e-12 * abs(bound))))
        repeats = np.rint(answer.x[: len(self.columns)]).astype(np.int64).tolist()
        runs = +Counter(dict(zip(self.columns, repeats, strict=True)))
        return Verdict(runs if self._holds(runs) else None, bound)

    def _holds(self, runs: Runs) -> bool:
        """Whether the plan survives its rounding from floating point."""
        instance = self.instance
        surplus = -instance.remaining(runs)
        return bool(
            (surplus <= instance.items["allowance"]).all() and (instance.left(runs) >= 0).all()
        )

    def _add(self, blocks: list[Any], least: Any, most: Any) -> None:
        from scipy import sparse

        height = next(block.shape[0] for block in blocks if block is not None)
        filled = [
            sparse.coo_array((height, width)) if block is None else block
            for block, width in zip_longest(blocks, self._sizes)
            if width
        ]
        self._rows.append(milp.Rows(sparse.hstack(filled), least, most))


def _reduction(measure: Vector) -> float:
    """What to divide by, so that HiGHS takes the numbers. It is 1 wherever a proof is possible."""
    return max(1.0, float(abs(measure).max()) / 1e9)


def most_repeats(instance: Instance, column: Column) -> int:
    """Beyond this a pattern cuts too many of something, or nothing that is wanted."""
    demand, allowance = instance.demand, instance.items["allowance"]
    useful = max(-(-demand[i] // count) for i, count in column.cuts)
    allowed = min((demand[i] + allowance[i]) // count for i, count in column.cuts)
    return int(min(useful, allowed, instance.stocks["left"][column.stock]))
