"""Mitred pieces: the least bars, and the time against the same jobs cut square."""

import random
from dataclasses import replace
from fractions import Fraction

from tests.benchmarks.harness import exactly, outcome, state
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import SQUARE, Shape

USUAL_ANGLES = (0, 0, 45, 45, 45, -45, 30, 22.5)


def job_of(row):
    depth, turn = exactly(row["depth"]), row["turn"] == "yes"
    orders = tuple(
        Order(exactly(length), pieces, shape=Shape(exactly(left), exactly(right), depth, turn))
        for length, pieces, left, right in row["orders"]
    )
    return Job(orders, (Stock(exactly(row["stock"])),), Settings(kerf=exactly(row["kerf"])))


def cut_square(job):
    return replace(job, orders=tuple(replace(order, shape=SQUARE) for order in job.orders))


def mitres(bench):
    """Jobs whose least bars are proved, each in turn with the same job cut square."""
    rows = bench.rows("mitres.jsonl", every=4)
    mitred, square = zip(
        *((outcome(j), outcome(cut_square(j))) for j in map(job_of, rows)), strict=True
    )
    least, bars = sum(row["least_bars"] for row in rows), sum(each.bars for each in mitred)
    state(f"bars, against the least of {least}", bars, f"<= {least + 1}", bars <= least + 1)
    pairs = zip(rows, mitred, strict=True)
    false = sum(each.bound > row["least_bars"] * row["stock"] for row, each in pairs)
    state("bounds above the least bars", false, "0", false == 0)
    state(f"least stock proved, of {len(rows)}", sum(each.bound == each.cost for each in mitred))
    state("optimal", sum(each.status == "optimal" for each in mitred))
    ratio = sum(each.cpu for each in mitred) / sum(each.cpu for each in square)
    state("CPU time against the same jobs cut square", f"{ratio:.2f}", "<= 3", ratio <= 3)


def many_mitres(bench):
    """200 lengths: with the usual few angles, and with an angle of its own at every end."""
    rng = random.Random(0)
    kinds = {"usual angles": USUAL_ANGLES, "any angle": range(-60, 61)}
    for (kind, angles), turn in ((k, turn) for k in kinds.items() for turn in ("yes", "no")):
        orders = [
            (length, rng.randint(1, 20), rng.choice(angles), rng.choice(angles))
            for length in rng.sample(range(400, 2600), 200)
        ]
        found = outcome(
            job_of({"stock": 6000, "kerf": 4, "depth": 80, "turn": turn, "orders": orders})
        )
        over = (found.cost - found.bound) / Fraction(6000)
        what = f"{kind}, turn {turn}: {found.bars} bars, {over} over the bound; seconds"
        state(what, f"{found.seconds:.1f}", "within the limit", not found.timed_out)
