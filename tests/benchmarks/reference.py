"""The generator and the classic method against their published figures.

    python -m tests.benchmarks.reference DATA

DATA is a folder with classic.jsonl and cutgen.jsonl. The exit code is 1 if a figure is missed.
"""

import argparse
import json
import math
from pathlib import Path

from xlcutstock.model import cutgen
from xlcutstock.model.cost import cost_of
from xlcutstock.model.problem import problems_of
from xlcutstock.model.result import Status
from xlcutstock.model.settings import Settings
from xlcutstock.solver import solve
from xlcutstock.solver.classic.annealing import anneal
from xlcutstock.solver.classic.pool import pool_of
from xlcutstock.solver.classic.programs import lp_start

CLASSIC = Settings(method="classic", time_limit=3600)  # so that a busy machine changes no figure
SEEDS = 20
C3P1_POOL_OPTIMUM = 2220


def read(path):
    return [json.loads(line) for line in path.read_text("utf-8").splitlines()]


def generator_reproduces(path, classes):
    published = [(row["stock"], row["lengths"], row["demands"]) for row in read(path)]
    made = [(i.stock, [*i.lengths], [*i.demands]) for each in classes for i in each.instances()]
    equal = sum(ours == theirs for ours, theirs in zip(made, published, strict=True))
    print(f"{path.name}: {equal} of {len(published)} reproduced")
    return equal == len(published)


def classic_plans(row):
    (plan,) = solve(cutgen.instance(row["name"]).job(CLASSIC)).plans
    costs = [s.patterns and cost_of(plan.problem, s.patterns).total for s in plan.stages]
    figures = (*costs, row["pool_optimum"], row["best_known"])
    cells = "".join(f"{'-' if figure is None else str(figure):>9}" for figure in figures)
    print(f"{row['name']}{cells}  {plan.status}; {plan.stages[-1].note}", flush=True)
    as_published = row["pool_optimum"] in (None, costs[-1])
    overclaims = plan.status == Status.OPTIMAL and plan.cost.total > row["best_known"]
    return plan.status.complete and as_published and not overclaims


def seeds_that_reach_the_pool_optimum(neighbour):
    (problem,) = problems_of(cutgen.instance("C3P1").job(CLASSIC))
    pool = pool_of(problem)
    start, costs = lp_start(pool), []
    for seed in range(SEEDS):
        repeats, _ = anneal(pool, start, Settings(neighbour=neighbour, seed=seed), math.inf)
        costs.append(cost_of(problem, pool.stage("anneal", repeats, "").patterns).total)
    hits = costs.count(C3P1_POOL_OPTIMUM)
    print(f"C3P1, {neighbour}: {hits} of {SEEDS} seeds reach it; {min(costs)} to {max(costs)}")
    return hits


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data

    met = [
        generator_reproduces(data / "classic.jsonl", cutgen.CLASSIC),
        generator_reproduces(data / "cutgen.jsonl", cutgen.STANDARD),
    ]
    print("\n        start   anneal    exact     pool    known")
    met += [classic_plans(row) for row in read(data / "classic.jsonl")]
    print(f"\nAnnealing to the pool optimum, {C3P1_POOL_OPTIMUM}:")
    met.append(seeds_that_reach_the_pool_optimum("window") > SEEDS / 2)
    seeds_that_reach_the_pool_optimum("pair")
    return 0 if all(met) else 1


if __name__ == "__main__":
    raise SystemExit(main())
