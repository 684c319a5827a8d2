"""How good the plans are, against published figures and proved optima."""

import csv
from collections import defaultdict
from fractions import Fraction
from statistics import mean

from tests.benchmarks.harness import (
    exactly,
    fewest_bars,
    job_of,
    on_all_cores,
    outcome,
    outcomes,
    shop_job_of,
    state,
    state_false_bounds,
)

PROVED = ("optimal", "least_stock")


def standard(bench):
    """The 18 standard classes: a bar costs 10, a setup 1, and surplus is free."""
    rows = bench.per_class(100, 3)
    jobs = [job_of(row, Fraction(10), setup_cost=Fraction(1), overrun="any") for row in rows]
    results, each = outcomes(jobs), len(rows) // 18
    scores = [
        10 * (r.bars - row["bars_bound"]) + r.setups for row, r in zip(rows, results, strict=True)
    ]
    ours = [mean(scores[start : start + each]) for start in range(0, len(rows), each)]
    published = _best_published(bench) if bench.data else [None] * len(ours)
    for number, (score, best) in enumerate(zip(ours, published, strict=True), 1):
        state(f"class {number}", f"{score:.2f}", "" if best is None else f"published {best:.2f}")
    met = None if each < 100 else mean(ours) <= 12.1
    state(f"score over {len(rows)}", f"{mean(ours):.2f}", "<= 12.1", met)
    if bench.data:
        state("best published", f"{mean(published):.2f}")
    state("optimal", sum(r.status == "optimal" for r in results))
    state(
        "plans above the bound on bars",
        sum(r.bars > row["bars_bound"] for row, r in zip(rows, results, strict=True)),
    )
    state("CPU seconds an instance", f"{mean(r.cpu for r in results):.2f}")


def _best_published(bench):
    """A mean up to 0.25 bars below the bound counts as on it; one further below is left out."""
    rows, scores = bench.rows("cutgen.jsonl"), defaultdict(list)
    bounds = [mean(row["bars_bound"] for row in rows[at : at + 100]) for at in range(0, 1800, 100)]
    with (bench.data / "cutgen-published.csv").open(encoding="utf-8") as file:
        for line in csv.DictReader(file):
            over = float(line["mean_bars"]) - bounds[int(line["class"]) - 1]
            if over >= -0.25:
                scores[int(line["class"])].append(10 * max(0, over) + float(line["mean_setups"]))
    return [min(scores[number]) for number in range(1, 19)]


def default(bench):
    """The standard classes with no rates and exact quantities."""
    results = outcomes([job_of(row) for row in bench.per_class(10, 2)])
    proved, setups = mean(r.status in PROVED for r in results), mean(r.setups for r in results)
    state(f"least stock proved, of {len(results)}", f"{proved:.1%}", ">= 99%", proved >= 0.99)
    state("mean setups", f"{setups:.2f}", "<= 15.0", setups <= 15)
    above = mean(r.setups - r.setups_bound for r in results)
    state("mean setups above their bound", f"{above:.2f}", "<= 2.5", above <= 2.5)
    optimal = mean(r.status == "optimal" for r in results)
    state("optimal", f"{optimal:.1%}", ">= a third", optimal >= 1 / 3)
    state("CPU seconds an instance", f"{mean(r.cpu for r in results):.2f}")


def fibre(bench):
    """Real orders from a chemical-fibre plant, with any overrun."""
    rows = bench.rows("fibre.jsonl")
    results = outcomes([job_of(row, overrun="any") for row in rows])
    least = sum(r.bars == row["bars_bound"] for row, r in zip(rows, results, strict=True))
    state("at the bound on bars", least, f"all {len(rows)}", least == len(rows))
    setups = sum(r.setups for r in results)
    state("setups in all", setups, "<= 215", setups <= 215)
    state("setups that are proved needed", sum(r.setups_bound for r in results))
    state_false_bounds(results, [(r["known_bars"] * r["stock"], r["known_setups"]) for r in rows])


def paper_mill(bench):
    """The well-known example of 13 widths, in exact quantities."""
    result = outcome(job_of(bench.paper_mill()))
    state("rolls", result.bars, "73", result.bars == 73)
    state("setups", result.setups, "10", result.setups == 10)
    state("not fewer than", result.setups_bound, "<= 10", result.setups_bound <= 10)
    proved = outcome(job_of(bench.paper_mill(), method="exact"))
    state(f"exact, in {proved.seconds:.1f} s", proved.status, "optimal", proved.status == "optimal")


def least_stock(bench):
    """Bin packing instances with a proved optimum."""
    rows = bench.rows("least-stock.jsonl", every=8)
    for effort, target in (("quick", 0.9), ("normal", 0.97)):
        results = outcomes([job_of(row, effort=effort) for row in rows])
        over = [r.bars - row["optimum"] for row, r in zip(rows, results, strict=True)]
        share = over.count(0) / len(over)
        state(
            f"{effort}: optimum reached, of {len(rows)}",
            f"{share:.1%}",
            f">= {target:.0%}",
            share >= target,
        )
        state(f"{effort}: most bars over", max(over), "<= 1", max(over) <= 1)
        missed = [row["set"] for row, bars in zip(rows, over, strict=True) if bars]
        for name in sorted(set(missed)):
            state(f"{effort}: missed in {name}", missed.count(name))
        state(f"{effort}: CPU seconds an instance", f"{mean(r.cpu for r in results):.2f}")
        state_false_bounds(results, [(row["optimum"] * row["stock"], None) for row in rows])
    # Nearly all of a thorough solve goes on setups, so only those still in doubt get a whole one.
    found = on_all_cores(fewest_bars, [job_of(row, effort="thorough") for row in rows])
    hard = [row for row, bars in zip(rows, found, strict=True) if bars > row["optimum"]]
    state("thorough: missed before the annealing", len(hard))
    results = outcomes([job_of(row, effort="thorough") for row in hard])
    left = sum(r.bars > row["optimum"] for row, r in zip(hard, results, strict=True))
    state(f"thorough: missed, of {len(rows)}", left, "0", left == 0)


def _slitting_job(row, **settings):
    limits = {name: row[name] for name in ("max_pieces", "max_distinct")}
    return job_of(row, max_waste=Fraction(row["max_waste"]), **limits, **settings)


def paper_mills(bench):
    """Slitting jobs with limits on waste, knives and widths, in exact quantities."""
    rows = bench.rows("paper-mills.jsonl", every=8)
    results = outcomes([_slitting_job(row) for row in rows])
    valid = sum(
        r.bound is not None and r.bars <= row["bars"] for row, r in zip(rows, results, strict=True)
    )
    state("valid in no more rolls", valid, f"all {len(rows)}", valid == len(rows))
    ours, theirs = sum(r.setups for r in results), sum(row["start_setups"] for row in rows)
    state(
        f"setups in all, against their {theirs}",
        f"{ours} ({ours / theirs - 1:.1%})",
        "<= -12%",
        ours <= 0.88 * theirs,
    )
    fewest = [row["best_known_setups"] or row["start_setups"] for row in rows]
    known = [(row["bars"] * row["stock"], n) for row, n in zip(rows, fewest, strict=True)]
    state_false_bounds(results, known)
    state("CPU seconds an instance", f"{mean(r.cpu for r in results):.2f}")


def hard_paper_mills(bench):
    """The slitting jobs that have a best known number of setups, at thorough effort."""
    rows = bench.rows("paper-mills.jsonl")
    rows = [row for row in rows if row["best_known_setups"]][:: 4 if bench.short else 1]
    results = outcomes([_slitting_job(row, effort="thorough") for row in rows])
    within = all(
        r.bound is not None and r.bars <= row["bars"] for row, r in zip(rows, results, strict=True)
    )
    ours, best = sum(r.setups for r in results), sum(row["best_known_setups"] for row in rows)
    state(
        f"setups on {len(rows)}, with a best known of {best}",
        ours,
        "no more",
        within and ours <= best,
    )
    state("CPU seconds an instance", f"{mean(r.cpu for r in results):.0f}")


def field_cases(bench):
    """Jobs that other tools were reported to get wrong."""
    rows = bench.rows("field-cases.jsonl")
    results = outcomes([shop_job_of(row) for row in rows])
    least = sum(r.cost == exactly(row["least_cost"]) for row, r in zip(rows, results, strict=True))
    state("at the least cost", least, f"all {len(rows)}", least == len(rows))
    state("and proved so", sum(r.status in PROVED for r in results))
    state_false_bounds(results, [(exactly(row["least_cost"]), None) for row in rows])
