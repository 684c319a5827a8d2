"""Setting up an annealing chain for the kernels, and reading its best plan back."""

from collections import Counter
from statistics import fmean

import numpy as np

from xlcutstock.solver.annealing.kernels.chain import CUT, RUN, WALK, Chain, Style
from xlcutstock.solver.annealing.kernels.fill import CANDIDATE, PICK, RANKED
from xlcutstock.solver.annealing.kernels.finish import SHARE, SPLIT
from xlcutstock.solver.annealing.kernels.swap import HANDFUL, MOST_HANDFULS
from xlcutstock.solver.annealing.kernels.walk import TIE, open_books
from xlcutstock.solver.form.incumbent import Incumbent
from xlcutstock.solver.form.instance import Column, Runs, copy_of

# Found by stochastic search on generated and public instances, a style for each kind of job.
NIMBLE = Style(breadth=16, noise=1.3, thrift=1, steps=300, by_length=0.3, by_pairs=0.5, stocks=4)
BROAD = Style(breadth=32, noise=0.15, thrift=2, steps=700, by_length=0.05, by_pairs=0.9, stocks=4)
FRUGAL = Style(breadth=8, noise=0.9, thrift=4, steps=230, by_length=0.17, by_pairs=0.1, stocks=4)

# The more pieces a bar holds, the more ways there are to cut a few ruined runs, and the less a
# relay adds. Between these two points its share of the work falls in a line.
PIECES, RELAYING = (5, 8), (0.8, 0)
RUNS = (10, 20)  # between which that share sets in: one ruin takes out much of a smaller plan


def chain_from(best: Incumbent, style: Style, seed: int, excess_cost: float = 0.0) -> Chain:
    instance, duals = best.instance, best.duals
    items, stocks, rules = instance.items.copy(), instance.stocks.copy(), copy_of(instance.rules)
    items["dual"], stocks["premium"] = duals.values, duals.premiums
    rules["floor"], rules["excess_cost"] = best.floor, excess_cost
    rules["padding_loss"] = (duals.values + items["surplus_cost"]).min()
    if len(stocks) > 1 or stocks["cost"][0] == 0:
        # Where the price does not tell bars apart, length does: it adds up to less than one tie.
        stocks["amount"] += stocks["capacity"] / stocks["capacity"][0] / (1 + instance.demand.sum())
    count = len(items)
    rows = max(len(best.runs), 3 * (count + len(stocks))) + 32
    if rules["setup_cost"] == 0:
        # Setups only settle ties, so all of them together must weigh less than any real cost.
        rules["setup_cost"] = 1
        for records, fields in (
            (items, "surplus_cost steeper unfilled_cost dual"),
            (stocks, "cost premium"),
            (rules, "offcut_credit padding_loss excess_cost grain floor"),
        ):
            for field in fields.split():
                records[field] *= 2 * rows

    widest = np.searchsorted(np.cumsum(instance.spans[::-1]), instance.capacities[0], "right")
    walk = np.zeros(1, WALK)[0]
    walk["seed"], walk["setups"], walk["best_row"] = seed, len(best.runs), 2 * rows
    walk["relaying"] = _relaying(best)
    chain = Chain(
        style,
        rules,
        walk,
        instance.saw(),
        items,
        stocks,
        runs=np.zeros(3 * rows, RUN),
        cuts=np.zeros((3 * rows, widest + 1), CUT),
        open_items=np.zeros(count + 1, np.int64),
        ranking=np.zeros(count, RANKED),
        candidates=np.zeros(2 * count, CANDIDATE),
        picks=np.zeros(2 * count + 2, PICK),
        splits=np.zeros(16 * count + 1024, SPLIT),
        shares=np.zeros(count + 2, SHARE),
        handfuls=np.zeros((2, MOST_HANDFULS), HANDFUL),
    )
    for row, (column, repeats) in enumerate(best.runs.items()):
        load = sum(instance.spans[item] * count for item, count in column.cuts)
        pieces = sum(count for _, count in column.cuts)
        chain.runs[row] = (column.stock, repeats, load, 0, 0, pieces, len(column.cuts))
        chain.cuts[row, : len(column.cuts)] = list(column.cuts)
    open_books(chain)
    return chain


def _relaying(best: Incumbent) -> float:
    """The share of the work that goes to relays."""
    instance, runs = best.instance, best.runs
    if instance.rules["partial"] or not runs or (instance.remaining(runs) > 0).any():
        return 0.0  # they move pieces about, and cut no more of them
    if instance.surplus_saves:
        return 0.0  # most of the cost is then in the padding, which their steps do not weigh
    pieces = fmean(sum(count for _, count in column.cuts) for column in runs)
    return float(np.interp(pieces, PIECES, RELAYING) * np.interp(len(runs), RUNS, (0, 1)))


def ignore_setups(chain: Chain) -> None:
    walk = chain.walk
    walk["score"] = walk["best_score"] = walk["score"] - chain.rules["setup_cost"] * walk["setups"]
    chain.rules["setup_cost"] = 0


def best_of(chain: Chain) -> Runs:
    return _plan(chain, chain.walk["best_row"], chain.walk["best_setups"])


def latest_best_of(chain: Chain) -> Runs:
    """Where the chain stands, if that is as good as its best: a way on across a plateau."""
    walk = chain.walk
    level = walk["score"] <= walk["best_score"] + TIE and walk["tie"] <= walk["best_tie"] + TIE
    return _plan(chain, 0, walk["setups"]) if level else best_of(chain)


def _plan(chain: Chain, first: int, setups: int) -> Runs:
    runs: Runs = Counter()
    for row in range(first, first + setups):
        stock, repeats, *_, distinct = chain.runs[row].tolist()
        runs[Column(stock, tuple(chain.cuts[row, :distinct].tolist()))] += repeats
    return runs
