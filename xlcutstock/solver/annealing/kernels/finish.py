"""Cutting all that remains with one pattern or two.

These are the exact merges of pattern reduction (after Foerster and Wäscher's KOMBI). With exact
quantities the last runs must divide what remains, which a greedy choice seldom does by luck.
"""

from xlcutstock.solver.annealing.kernels.chain import ON, Chain, add_cut, book, close_run, new_run
from xlcutstock.solver.kernels.jit import kernel
from xlcutstock.solver.kernels.rules import layout, wastes_too_much

# One way to share an item: its pieces a bar in each run, and the loss on its surplus.
SPLIT = layout("first second", "loss")
# An item's splits are [start, stop). The loads are so far; the least loads, of the later items.
SHARE = layout("start stop chosen load other_load least_load least_other_load", "loss")

STEPS = 150  # of the search for a split; one that exists is mostly found in far fewer


@kernel
def finish(
    chain: Chain, stock: int, repeats: int, other: int, other_repeats: int, slack: float
) -> bool:
    """Book two runs of these stocks and repeats that finish the job; one, if `other_repeats` is 0.

    The surplus that they cut may lose up to `slack`.
    """
    bar, other_bar = chain.stocks[stock], chain.stocks[other]
    if bar.left < repeats + (stock == other) * other_repeats or other_bar.left < other_repeats:
        return False
    if not _list_splits(chain, bar.capacity, repeats, other_bar.capacity, other_repeats, slack):
        return False
    if not _choose_splits(chain, bar.capacity, other_bar.capacity, slack):
        return False

    row = new_run(chain, stock, repeats)
    other_row = new_run(chain, other, other_repeats)
    for k in range(chain.walk.opened):
        split = chain.splits[chain.shares[k + 1].chosen]
        add_cut(chain, row, chain.open_items[k], split.first)
        add_cut(chain, other_row, chain.open_items[k], split.second)
    close_run(chain, row)
    close_run(chain, other_row)
    if not (_keeps_limits(chain, row) and _keeps_limits(chain, other_row)):
        chain.walk.built -= 2
        return False
    book(chain, row, ON)
    book(chain, other_row, ON)
    if other_repeats == 0:
        chain.walk.built -= 1
    return True


@kernel
def _list_splits(
    chain: Chain, capacity: int, repeats: int, other_capacity: int, other_repeats: int, slack: float
) -> bool:
    """List each open item's ways to be shared between the runs. False if they cannot fit."""
    splits, listed = chain.splits, 0
    least_load = least_other_load = 0
    for k in range(chain.walk.opened - 1, -1, -1):
        item, share = chain.items[chain.open_items[k]], chain.shares[k + 1]
        share.least_load, share.least_other_load = least_load, least_other_load
        share.start = listed
        first = (item.remaining + repeats - 1) // repeats
        if float(first) * item.span > capacity - least_load:
            first = (capacity - least_load) // item.span
        while first >= 0 and listed < len(splits):
            chain.walk.work += 4
            rest = item.remaining - first * repeats
            if rest > 0 and other_repeats == 0:
                break
            second = (rest + other_repeats - 1) // other_repeats if rest > 0 else 0
            if float(second) * item.span > other_capacity - least_other_load:
                break
            surplus = second * other_repeats - rest
            loss = surplus * (item.value + item.surplus_cost)
            if surplus <= item.allowance and loss <= slack:
                splits[listed].first, splits[listed].second = first, second
                splits[listed].loss = loss
                listed += 1
            first -= 1
        share.stop = listed
        chain.walk.work += 5
        if share.stop == share.start:
            return False
        least_load += splits[listed - 1].first * item.span
        least_other_load += splits[share.start].second * item.span
    return True


@kernel
def _choose_splits(chain: Chain, capacity: int, other_capacity: int, slack: float) -> bool:
    """Choose one split for each item, longest first, so that both bars hold theirs."""
    shares = chain.shares
    shares[0].load = shares[0].other_load = 0
    shares[0].loss = 0.0
    depth = 1
    shares[1].chosen = shares[1].start - 1
    for _ in range(STEPS + chain.walk.opened):
        chain.walk.work += 2
        before, share = shares[depth - 1], shares[depth]
        share.chosen += 1
        if share.chosen == share.stop:
            depth -= 1
            if depth == 0:
                break
            continue
        split, span = chain.splits[share.chosen], chain.items[chain.open_items[depth - 1]].span
        share.load = before.load + split.first * span
        share.other_load = before.other_load + split.second * span
        share.loss = before.loss + split.loss
        if (
            share.load + share.least_load <= capacity
            and share.other_load + share.least_other_load <= other_capacity
            and share.loss <= slack
        ):
            if depth == chain.walk.opened:
                return True
            depth += 1
            shares[depth].chosen = shares[depth].start - 1
    return False


@kernel
def _keeps_limits(chain: Chain, row: int) -> bool:
    rules, run = chain.rules, chain.runs[row]
    room = chain.stocks[run.stock].capacity - run.load
    return bool(
        run.repeats == 0
        or (
            0 < run.pieces <= rules.max_pieces
            and run.distinct <= rules.max_distinct
            and room >= 0
            and not wastes_too_much(rules, room - run.wide, run.lost)
        )
    )
