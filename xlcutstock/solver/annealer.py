"""One annealing chain, seen from Python."""

from collections import Counter

import numpy as np

from xlcutstock.solver.instance import Column, Instance, Runs, copy_of
from xlcutstock.solver.kernels import chain as books
from xlcutstock.solver.kernels import walk
from xlcutstock.solver.relaxation import Duals

P = np.array([
    0.2, 12, 0.5, 2, 3.5, 0.5, 0.5,  # 0-6 ruin
    0.03, 30, 1.0, 1.0, 1.0, 0.5, 1.0, 300, 20, 100,  # 7-16 fill, finish
    0.5, 1.0, 0.5, 2, 0.15, 0.5, 0.5, 32, 1.5, 0.5, 3, 0.5, 2.0, 0.15, 0.5,  # 17-31
    0.4, 0.12, 4, 0.1,0.005,0.25,0.5,0.5,0,0,0,0,0,0,0,0
])


def begin(instance: Instance, duals: Duals, floor: float, runs: Runs, seed: int, excess: float = 0.0) -> books.Chain:
    items, stocks, rules = instance.items.copy(), instance.stocks.copy(), copy_of(instance.rules)
    items["dual"], stocks["premium"] = duals.values, duals.premiums
    rules["floor"], rules["excess_cost"] = floor, excess
    count = len(items)
    rules["padding_loss"] = (duals.values + items["surplus_cost"]).min()
    rows = max(len(runs), 3 * (count + len(stocks))) + 32
    if rules["setup_cost"] == 0:
        # Setups only settle ties, so all of them together must weigh less than any real cost.
        rules["setup_cost"] = 1
        for records, fields in (
            (items, "surplus_cost unfilled_cost dual"),
            (stocks, "cost premium"),
            (rules, "offcut_credit padding_loss excess_cost grain floor"),
        ):
            for field in fields.split():
                records[field] *= 2 * rows
    widest = np.searchsorted(np.cumsum(instance.spans[::-1]), instance.capacities[0], "right")
    state = np.zeros(1, books.WALK)[0]
    state["seed"], state["setups"], state["best_row"] = seed, len(runs), 2 * rows
    chain = books.Chain(
        rules=rules,
        walk=state,
        items=items,
        stocks=stocks,
        runs=np.zeros(3 * rows, books.RUN),
        cuts=np.zeros((3 * rows, widest + 1), books.CUT),
        ranking=np.zeros(count, books.RANKED),
        open_items=np.zeros(count + 1, np.int64),
        candidates=np.zeros(2 * count + 1, books.CANDIDATE),
        picks=np.zeros(2 * count + 2, books.PICK),
        splits=np.zeros(64 * count + 1024, books.SPLIT),
        shares=np.zeros(count + 2, books.SHARE),
        P=P,
    )
    for row, (column, repeats) in enumerate(runs.items()):
        load = instance.capacities[column.stock] - instance.room(column)
        pieces = sum(count for _, count in column.cuts)
        chain.runs[row] = (column.stock, repeats, load, pieces, len(column.cuts))
        chain.cuts[row, : len(column.cuts)] = list(column.cuts)
    walk.open_books(chain)
    return chain


def best_of(chain: books.Chain) -> Runs:
    runs: Runs = Counter()
    first = chain.walk["best_row"]
    for row in range(first, first + chain.walk["best_setups"]):
        stock, repeats, *_, distinct = chain.runs[row].tolist()
        runs[Column(stock, tuple(chain.cuts[row, :distinct].tolist()))] += repeats
    return runs
