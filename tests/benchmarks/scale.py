"""Large jobs, made here from a seed."""

import random
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context
from time import perf_counter

from tests.benchmarks.harness import outcome, peak_bytes, state
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import Settings
from xlcutstock.solver import compile_kernels, solve

BAR = 12_000


def random_job(seed, lengths, mean_quantity, longest=6000, times=1, decimals=False):
    """With `decimals`, the same job with three more digits on every length."""
    rng, digits = random.Random(seed), random.Random(-seed)
    orders = [
        Order(
            length + Fraction(digits.randrange(1000), 1000) * decimals,
            times * rng.randint(1, 2 * mean_quantity - 1),
        )
        for length in rng.sample(range(200, longest), lengths)
    ]
    return Job(tuple(orders), (Stock(Fraction(BAR)),), Settings())


def shop_job(seed, materials=50, rows=2000, offcuts=300):
    """A fabricator's week: many profiles, two lengths to buy of each, and a rack of offcuts."""
    rng, names = random.Random(seed), [f"profile {number}" for number in range(materials)]
    orders = [
        Order(Fraction(rng.randint(250, 4500)), rng.randint(1, 12), material=names[row % materials])
        for row in range(rows)
    ]
    stock = [
        Stock(Fraction(length), None, Fraction(price)) for length, price in ((6000, 48), (7500, 61))
    ]
    for _ in range(offcuts):
        length = Fraction(rng.randint(600, 5000))
        stock.append(Stock(length, 1, round(length / 250, 1), rng.choice(names)))
    return Job(tuple(orders), tuple(stock), Settings(kerf=Fraction(3), min_offcut=Fraction(600)))


def _with_peak_memory(job):
    return outcome(job), peak_bytes() / 1e6


def size(bench):
    """Many lengths, large quantities and decimals, on a bar of 12000."""
    compile_kernels()
    count = 200 if bench.short else 1000
    for longest in (2400, 6000, 9600):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            result, megabytes = fresh.submit(
                _with_peak_memory, random_job(1, count, 1000, longest)
            ).result()
        gap, job = float(result.cost / result.bound - 1), f"{count} lengths up to {longest}"
        state(f"{job}: over the bound", f"{gap:.4%}", "<= 0.1%", gap <= 0.001)
        state(f"{job}: seconds", f"{result.seconds:.0f}", "<= 60", result.seconds <= 60)
        state(f"{job}: megabytes", f"{megabytes:.0f}", "<= 1000", megabytes <= 1000)

    def seconds(**changes):
        seeds = range(1, 3 if bench.short else 6)
        return sum(outcome(random_job(seed, 40, 50, **changes)).seconds for seed in seeds)

    plain = seconds()
    for what, changes, most in (
        ("ten times the quantities", {"times": 10}, 2),
        ("three decimals", {"decimals": True}, 3),
    ):
        ratio = seconds(**changes) / plain
        state(f"40 lengths, {what}: times as long", f"{ratio:.2f}", f"< {most}", ratio < most)


def shop(bench):
    """50 materials, 2,000 order rows and 300 offcuts."""
    compile_kernels()
    job, began = shop_job(1, *((5, 200, 30) if bench.short else ())), perf_counter()
    result = solve(job)
    seconds, cut = perf_counter() - began, sum(plan.timed_out for plan in result.plans)
    state("seconds", f"{seconds:.0f}", "<= 60", result.complete and seconds <= 60)
    state("materials cut short by time_limit", cut, "0", cut == 0)
    gap = (
        sum(plan.cost.total for plan in result.plans) / sum(plan.bound for plan in result.plans) - 1
    )
    state("cost over the bound", f"{float(gap):.2%}")
