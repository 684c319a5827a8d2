"""A move that takes out one run, and passes its pieces on from run to run: an ejection chain.

Where bars hold few pieces and may waste little, a handful of ruined runs can seldom be cut in any
other way, so that nearly every ruin ends as it began. A relay looks through the whole plan for the
one run that can take the loose pieces, at the price of setting some of its own loose.

Every step moves as many `bars` as the first run had. A setup is saved whenever a step leaves some
run with no bars.
"""

import numpy as np

from xlcutstock.solver.annealing.kernels.budget import Budget, budget_for, setups_to_spare
from xlcutstock.solver.annealing.kernels.builders import fill_on_any_stock
from xlcutstock.solver.annealing.kernels.chain import (
    OFF,
    ON,
    Chain,
    below,
    book,
    chance,
    list_open,
    same_pattern,
    take_out,
    uniform,
)
from xlcutstock.solver.annealing.kernels.fill import ANY, Brief, fill
from xlcutstock.solver.annealing.kernels.shift import shift
from xlcutstock.solver.annealing.kernels.swap import Terms, swap
from xlcutstock.solver.kernels.jit import kernel

STEPS = 8  # after which another start is likelier to succeed
STEPS_TO_SAVE = 40  # the same once a setup is saved, if only the loose pieces can be placed
OVERLOAD = 0.15  # of a bar: loose pieces that overfill it by no more can be swapped for shorter
THRIFT = 3  # as in a chain's style
SHIFT_FIRST = 0.5  # shifts suit large quantities, and swaps small ones
SPLITS = 0.5  # how often a swap uses a setup that the temperature allows


@kernel
def relay(chain: Chain, ceiling: float) -> None:
    """Pass pieces on until none is open, or the plan cannot stay under `ceiling`."""
    walk = chain.walk
    walk.kept, walk.built = walk.setups, 0
    if walk.kept > 0:
        take_out(chain, below(walk, walk.kept))
    bars, step, limit = chain.runs[walk.kept].repeats, 0, STEPS
    list_open(chain)
    while walk.opened > 0 and walk.kept > 0 and step < limit:
        load, capacity = _loose_load(chain, bars), chain.stocks[0].capacity
        owed = max(1, int(np.ceil(load / capacity - OVERLOAD)))  # runs, for the loose pieces
        setups, spare = walk.kept + walk.built + owed, setups_to_spare(chain, ceiling) - owed
        budget = budget_for(chain, ceiling, setups, 0.0)[0]
        if spare < 0 or budget.slack < 0 or budget.stock < 0:
            return
        if setups < walk.setups:
            limit = STEPS_TO_SAVE
        if step > 0 and _new_run(chain, budget, bars, load, owed):
            _merge_newest(chain)
        elif not _pass_on(chain, budget, bars, spare, owed, owed * capacity - load):
            limit = 0
        step += 1
        walk.work += 20
        list_open(chain)


@kernel
def _loose_load(chain: Chain, bars: int) -> int:
    """Of the open pieces, were they all cut from each of so many bars."""
    load = 0
    for i in chain.open_items[: chain.walk.opened]:
        load += chain.items[i].span * ((chain.items[i].remaining + bars - 1) // bars)
    return load


@kernel
def _new_run(chain: Chain, budget: Budget, bars: int, load: int, owed: int) -> bool:
    """One of loose pieces alone. The last takes the cheapest stock that holds them all."""
    if owed > 1:
        allowed = budget.slack * uniform(chain.walk)
        return fill_on_any_stock(chain, Brief(budget.stock, bars, allowed, ANY))
    cheapest, least = -1, np.inf
    for s in range(len(chain.stocks)):
        stock = chain.stocks[s]
        if stock.capacity >= load and stock.left >= bars and stock.cost + stock.premium <= least:
            cheapest, least = s, stock.cost + stock.premium
    chain.walk.work += len(chain.stocks)
    return cheapest >= 0 and fill(chain, Brief(cheapest, bars, budget.slack, ANY))


@kernel
def _pass_on(chain: Chain, budget: Budget, bars: int, spare: int, owed: int, room: int) -> bool:
    walk = chain.walk
    shifts_first, kept = chance(walk, SHIFT_FIRST), walk.kept
    if shifts_first and shift(chain, bars, spare, owed):
        return True
    splits = spare > 0 and chance(walk, SPLITS)
    if swap(chain, Terms(bars, budget.slack * uniform(walk) ** THRIFT, room, splits)):
        _merge_newest(chain)
        return True
    return not shifts_first and walk.kept == kept and shift(chain, bars, spare, owed)


@kernel
def _merge_newest(chain: Chain) -> None:
    """If the plan has its pattern already, make one run of the two."""
    walk = chain.walk
    newest = walk.setups + walk.built - 1
    walk.work += walk.kept // 2
    for row in range(walk.kept):
        if same_pattern(chain, newest, row):
            book(chain, newest, OFF)
            chain.runs[newest].repeats += chain.runs[row].repeats
            take_out(chain, row)
            book(chain, newest, ON)
            return
