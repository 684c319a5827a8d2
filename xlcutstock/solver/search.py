"""The default method's steps, on one instance: relax, dive, anneal, check."""

import random
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Literal

from xlcutstock.model.result import Stage
from xlcutstock.solver.annealing import Annealing
from xlcutstock.solver.bounds import fewest_setups, round_up
from xlcutstock.solver.clock import Clock
from xlcutstock.solver.dive import dives
from xlcutstock.solver.effort import Effort
from xlcutstock.solver.greedy import first_fit
from xlcutstock.solver.incumbent import Incumbent
from xlcutstock.solver.instance import Column, Instance, Runs
from xlcutstock.solver.proof import Prover
from xlcutstock.solver.relaxation import Relaxation


@dataclass(frozen=True)
class Means:
    effort: Effort
    clock: Clock
    threads: int


@dataclass
class Search:
    best: Incumbent
    means: Means
    seen: dict[Column, None]  # the patterns of good plans, oldest first
    stages: list[Stage] = field(default_factory=list)

    @property
    def instance(self) -> Instance:
        return self.best.instance

    def rng(self) -> random.Random:
        return random.Random(self.instance.problem.settings.seed)

    def prover(self) -> Prover:
        return Prover(self.best, self.means.clock, self.means.effort.nodes)

    def record(self, name: Literal["start", "anneal", "exact"], note: str) -> None:
        best = self.best
        self.stages.append(Stage(name, self.instance.patterns(best.runs) if best.valid else None, note))

    def with_instance(self, instance: Instance) -> "Search":
        """Carry on under a limit on setups, which leaves the LP and the floor as they are."""
        best = Incumbent(instance, self.best.duals, self.best.runs, self.best.floor)
        return replace(self, best=best, seen=dict(self.seen), stages=[])


def begin(instance: Instance, means: Means, given: Runs | None = None) -> Search:
    """Solve the LP, and reach for the least material. The plan may leave orders unfilled."""
    effort, clock = means.effort, means.clock
    clock.doing = "Finding the least stock"
    relaxation = Relaxation(instance, clock)
    runs = first_fit(instance, given)
    relaxation.add(runs)
    root = relaxation.solve(Counter(), int(effort.relaxing))
    best = Incumbent(instance, root.duals, runs, round_up(instance, root.duals.bound))
    search = Search(best, means, dict.fromkeys(root.repeats))

    def in_doubt() -> bool:
        """Whether material worth more than a setup may still be saved."""
        return bool(instance.material_cost(best.runs) - best.floor > instance.rules["setup_cost"])

    def dive(work: float) -> None:
        for plan in dives(relaxation, root, best.floor, relaxation.work + int(work * min(1, (len(instance.items) / 40) ** 2)), rng):
            if instance.material_cost(plan) <= instance.material_cost(best.runs):
                best.runs = plan
            if not in_doubt():
                break

    rng, prover = search.rng(), search.prover()
    if in_doubt():
        dive(effort.diving / 4)
    if in_doubt() and effort.stock_pool:
        cheaper = instance.material_cost(best.runs) - (float(instance.rules["grain"]) or 1)
        if (pool := prover.within(cheaper, effort.stock_pool)) is not None:
            prover.least_material(pool, complete=True)
    if in_doubt() and not instance.rules["setup_cost"]:
        dive(effort.diving * 3 / 4)
    return search


def improve(search: Search) -> None:
    """Anneal, and check the outcome by an integer program."""
    best, instance, (effort, clock, threads) = search.best, search.instance, _unpack(search.means)
    if not instance.rules["partial"]:
        best.fewest_setups = fewest_setups(instance, clock, int(effort.diving / 10))
    annealing = Annealing(instance, best.duals, best.floor, clock, threads, search.rng())
    work = effort.annealing * _size(instance)

    def anneal(share: float) -> None:
        for runs in annealing.round(best.runs, share * work):
            search.seen.update(dict.fromkeys(runs))
            best.offer(runs)

    clock.doing = "Annealing"
    prover = search.prover()
    if not best.finished:
        anneal(0.05)
    # Where all patterns can be listed, a proof is quicker than a long search. It is made on a copy,
    # so that the annealing's stage shows the annealing's own plan.
    trial = replace(best)
    if not best.finished and (pool := prover.within(prover.material_to_spend(), effort.small)) is not None:
        Prover(trial, clock, effort.nodes).settle(pool, complete=True)
    for done in range(effort.rounds):
        if best.finished or trial.finished or clock.is_up():
            break
        clock.done = done / effort.rounds
        anneal(1 / effort.rounds)
    best.offer(annealing.polish(best.runs, min(work, 10**9) / 20))
    search.record("anneal", "")

    clock.doing, clock.done = "Checking", 0.9
    trial.offer(best.runs)
    search.best = trial
    search.record("exact", _check(search))


def _unpack(means: Means) -> tuple[Effort, Clock, int]:
    return means.effort, means.clock, means.threads


def _size(instance: Instance) -> float:
    """How much annealing the instance deserves, against one of ordinary size."""
    return min((len(instance.items) / 24) ** 1.5, len(instance.items) / 24, 8)


def _check(search: Search) -> str:
    best, prover, effort = search.best, search.prover(), search.means.effort
    if best.finished:
        return "proved over all patterns"
    spend = prover.material_to_spend()
    recent = [*best.runs, *reversed(search.seen)]
    pool = prover.among(list(dict.fromkeys(recent))[: effort.pool + len(best.runs)], spend)
    settled = prover.settle(pool, complete=False)
    return f"{'best' if settled else 'no better found'} among these {len(pool)} patterns"
