"""One annealing chain's plan, and the bookkeeping that keeps its cost current.

A plan is a list of runs: a pattern with its repeats. During a move the rows of `runs` are

    [0, kept)                   untouched
    [kept, setups)              ruined: still there, but taken off the books
    [setups, setups + built)    their replacements
    [best_row, ...)             the best plan so far
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcutstock.solver.kernels.jit import kernel, whole
from xlcutstock.solver.kernels.laying import Saw, lay, put
from xlcutstock.solver.kernels.rules import Record, Records, bar_cost, layout, steeper_cost

ON, OFF = whole(1), whole(-1)
ZERO, ONE = whole(0), whole(1)  # for counters that are passed to kernels
STEPS_A_UNIT = 3  # of laying out mitres, in a unit of work

RUN = layout("stock repeats load wide lost pieces distinct")  # see laying.Laid
CUT = layout("index count")

# `cost` is that of the bars and surplus on the books; `score` adds setups and unfilled orders.
# Equal scores are settled by `tie`, and then by `scrap`.
# Of the `work` done, the share `relaying` should go to relays, and `relayed` has.
WALK = layout(
    "seed work relayed setups kept built opened best_row best_setups",
    "relaying cost score tie scrap best_score best_tie best_scrap",
)


class Style(NamedTuple):
    """How a chain goes about its moves."""

    breadth: int  # a move ruins up to this many cuts beyond the least
    noise: float  # in the choice of pieces
    thrift: int  # the higher, the smaller the share of the slack that one run may use
    steps: int  # of the search for one pattern
    by_length: float  # how often a move builds its runs around finishing one length
    by_pairs: float  # how often it tries to finish with two runs while it could afford more
    stocks: int  # how many a run is tried on, where there are several


class Chain(NamedTuple):
    style: Style
    rules: Record
    walk: Record
    saw: Saw
    items: Records
    stocks: Records
    runs: Records
    cuts: Records  # [run, k], by rising item
    open_items: NDArray[np.int64]  # the first `walk.opened` have pieces remaining
    # Working space for fill.py, finish.py and swap.py.
    ranking: Records
    candidates: Records
    picks: Records
    splits: Records
    shares: Records
    handfuls: Records  # [0] are loose, and [1] held by a run


@kernel
def uniform(walk: Record) -> float:
    """A number between 0 and 1, by Marsaglia's multiply-with-carry, which never overflows."""
    walk.seed = 2083801278 * (walk.seed & 0xFFFFFFFF) + (walk.seed >> 32)
    return float((walk.seed & 0xFFFFFFFF) + 0.5) / 2**32


@kernel
def below(walk: Record, limit: int) -> int:
    return int(uniform(walk) * limit)


@kernel
def chance(walk: Record, probability: float) -> bool:
    return uniform(walk) < probability


@kernel
def setups_cost(rules: Record, setups: int) -> float:
    cost: float = rules.setup_cost * setups + rules.excess_cost * max(0, setups - rules.max_setups)
    return cost


@kernel
def book(chain: Chain, row: int, sign: int) -> None:
    """Put a run on the books (`sign` ON) or take it OFF."""
    rules, walk, run = chain.rules, chain.walk, chain.runs[row]
    stock, bars = chain.stocks[run.stock], sign * run.repeats
    stock.left -= bars
    walk.cost += bars * bar_cost(rules, stock, run.load + run.wide)
    walk.tie += bars * stock.amount
    # Squares favour one long end over several short ones.
    walk.scrap -= bars * float(stock.capacity - run.load) ** 2
    for k in range(run.distinct):
        cut = chain.cuts[row, k]
        item = chain.items[cut.index]
        surplus = max(0, -item.remaining)
        if item.steeper > 0:
            walk.cost += steeper_cost(item, item.remaining, item.remaining - bars * cut.count)
        item.remaining -= bars * cut.count
        surplus = max(0, -item.remaining) - surplus
        walk.cost += surplus * item.surplus_cost
        walk.tie += surplus * rules.surplus_tie
    walk.work += 8 + 2 * run.distinct


@kernel
def list_open(chain: Chain) -> None:
    opened = 0
    for i in range(len(chain.items)):
        chain.open_items[opened] = i
        opened += chain.items[i].remaining > 0
    chain.walk.opened = opened
    chain.walk.work += len(chain.items) // 3


@kernel
def new_run(chain: Chain, stock: int, repeats: int) -> int:
    """Begin a replacement with no cuts yet, and return its row."""
    row: int = chain.walk.setups + chain.walk.built
    run = chain.runs[row]
    run.stock, run.repeats = stock, repeats
    run.load = run.pieces = run.distinct = 0
    chain.walk.built += 1
    return row


@kernel
def add_cut(chain: Chain, row: int, item: int, count: int) -> None:
    run, cuts = chain.runs[row], chain.cuts[row]
    run.load += count * chain.items[item].span
    run.pieces += count
    at = 0
    while at < run.distinct and cuts[at].index < item:
        at += 1
    if at < run.distinct and cuts[at].index == item:
        cuts[at].count += count
    elif count > 0:
        for k in range(run.distinct, at, -1):
            cuts[k].index, cuts[k].count = cuts[k - 1].index, cuts[k - 1].count
        cuts[at].index, cuts[at].count = item, count
        run.distinct += 1


@kernel
def close_run(chain: Chain, row: int) -> None:
    """Lay out a run that has all its cuts. With mitres it may then be too long for its bar."""
    run = chain.runs[row]
    run.wide, run.lost = 0, chain.rules.kerf * (run.pieces - 1)
    if chain.rules.mitred and run.pieces > 0:
        for cut in chain.cuts[row, : run.distinct]:
            put(chain.saw, chain.items[cut.index].form, cut.count)
        overhang, run.wide, run.lost, _, steps = lay(chain.saw)
        run.load += overhang
        chain.walk.work += steps // STEPS_A_UNIT


@kernel
def copy_run(chain: Chain, source: int, target: int) -> None:
    # Field by field, because numba copies a whole record byte by byte.
    run, copy = chain.runs[source], chain.runs[target]
    copy.stock, copy.repeats, copy.load = run.stock, run.repeats, run.load
    copy.wide, copy.lost = run.wide, run.lost
    copy.pieces, copy.distinct = run.pieces, run.distinct
    for k in range(run.distinct):
        cut, copied = chain.cuts[source, k], chain.cuts[target, k]
        copied.index, copied.count = cut.index, cut.count


@kernel
def take_out(chain: Chain, row: int) -> None:
    """Ruin a kept run. It moves to row `walk.kept`, and stays there until the move ends."""
    book(chain, row, OFF)
    chain.walk.kept -= 1
    last, spare = chain.walk.kept, chain.walk.setups + chain.walk.built
    copy_run(chain, row, spare)
    copy_run(chain, last, row)
    copy_run(chain, spare, last)


@kernel
def rerun(chain: Chain, ruined: int, repeats: int) -> None:
    """Book a ruined pattern again, with these repeats."""
    row = chain.walk.setups + chain.walk.built
    chain.walk.built += 1
    copy_run(chain, ruined, row)
    chain.runs[row].repeats = repeats
    book(chain, row, ON)


@kernel
def same_pattern(chain: Chain, row: int, other: int) -> bool:
    run, twin = chain.runs[row], chain.runs[other]
    if run.load != twin.load or run.distinct != twin.distinct or run.stock != twin.stock:
        return False
    for k in range(run.distinct):
        cut, match = chain.cuts[row, k], chain.cuts[other, k]
        if cut.index != match.index or cut.count != match.count:
            return False
    return True
