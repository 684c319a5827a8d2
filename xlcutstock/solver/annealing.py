"""The annealing schedule: two chains, reheated a few times from the best plan of either."""

import random
from dataclasses import dataclass
from functools import partial

import numpy as np

from xlcutstock.solver import annealer
from xlcutstock.solver.clock import Clock
from xlcutstock.solver.instance import Instance, Runs
from xlcutstock.solver.kernels.walk import wander
from xlcutstock.solver.relaxation import Duals
from xlcutstock.solver.threads import side_by_side

CHAINS = 2  # on any number of cores, so that the plan does not depend on it
STEPS = 8  # temperatures in a round
NANOSECONDS = 8  # in a unit of the kernels' work
SLICE = 5_000_000  # units between two looks at the clock


@dataclass
class Annealing:
    instance: Instance
    duals: Duals
    floor: float
    clock: Clock
    threads: int
    rng: random.Random
    excess: float = 0.0

    def round(self, runs: Runs, work: float) -> list[Runs]:
        """Each chain's best plan."""
        instance = self.instance
        bar = float(instance.stocks["cost"].max()) or 1.0
        if len(runs) > instance.rules["max_setups"]:
            self.excess = max(4 * self.excess, 2 * bar)
        doubt = instance.material_cost(runs) - self.floor > instance.rules["setup_cost"]
        tasks = [
            partial(self._cool, runs, self.rng.getrandbits(60) + 1, work, doubt and chain % 2 == 1)
            for chain in range(CHAINS)
        ]
        return side_by_side(tasks, self.threads)

    def polish(self, runs: Runs, work: float) -> Runs:
        chain = annealer.begin(self.instance, self.duals, self.floor, runs, self.rng.getrandbits(60) + 1, self.excess)
        wander(chain, 0.0, int(work / NANOSECONDS))
        return annealer.best_of(chain)

    def _cool(self, runs: Runs, seed: int, work: float, hot: bool) -> Runs:
        chain = annealer.begin(self.instance, self.duals, self.floor, runs, seed, self.excess)
        P = annealer.P
        temperatures = chain.rules["setup_cost"] * np.geomspace(P[32], P[33], STEPS)
        if hot:
            scale = chain.items["unfilled_cost"].mean() if chain.rules["partial"] else chain.stocks["cost"].mean()
            warm = scale * np.geomspace(P[35], P[36], STEPS - 2)
            temperatures[:-2] = np.maximum(temperatures[:-2], warm)
        each = int(work / NANOSECONDS / STEPS) + 1
        for temperature in temperatures.tolist():
            for done in range(0, each, SLICE):
                if self.clock.is_up():
                    return annealer.best_of(chain)
                wander(chain, temperature, min(SLICE, each - done))
        return annealer.best_of(chain)
