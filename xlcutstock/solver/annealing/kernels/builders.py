"""Ways to choose the next run's repeats. Each books its runs and says whether it could."""

import numpy as np

from xlcutstock.solver.annealing.kernels.budget import Budget, draw_stock
from xlcutstock.solver.annealing.kernels.chain import (
    Chain,
    below,
    chance,
    rerun,
    uniform,
)
from xlcutstock.solver.annealing.kernels.fill import ANY, EVERY, Brief, fill
from xlcutstock.solver.annealing.kernels.finish import finish
from xlcutstock.solver.kernels.jit import kernel
from xlcutstock.solver.kernels.rules import UNLIMITED, Record, finishing_repeats

MOST_PAIRS = 28  # ways to divide the bars between two last runs
STRIDE = 0.06  # the share of the repeats that may be skipped between tries, for large quantities
BESIDE = 0.5  # how often repeats just beside the breakpoints are tried too
SHORT_RUN = 8  # bars, up to which nearly every number is a breakpoint
LEADS = 4  # lengths that a run is tried around
EVENLY = 0.75  # how often an exact quantity is divided with no remainder, which needs no more run
TO_FINISH = 0.65  # how often an old pattern is run until a length is done, not just nudged


@kernel
def longest_run(chain: Chain, budget: Budget) -> bool:
    """The longest run that loses no more than a share of the slack. This suits short pieces."""
    walk = chain.walk
    allowed = budget.slack * uniform(walk) ** chain.style.thrift
    repeats = _breakpoint(chain, budget.most_bars)
    # Where padding evens out any run, one just beside a breakpoint may leave the better remainder.
    beside = _nudge(walk) if chain.rules.pads and chance(walk, BESIDE) else 0
    while repeats > 0:
        nudged = Brief(budget.stock, repeats + beside, allowed, ANY)
        if beside != 0 and repeats > SHORT_RUN and fill_on_any_stock(chain, nudged):
            return True
        if fill_on_any_stock(
            chain, Brief(budget.stock, repeats, allowed if repeats > 1 else budget.slack, ANY)
        ):
            return True
        repeats = _breakpoint(chain, repeats - 1 - int(STRIDE * repeats * uniform(walk)))
    return False


@kernel
def _nudge(walk: Record) -> int:
    """One or two bars more, or fewer."""
    return (1 + below(walk, 2)) * (2 * below(walk, 2) - 1)


@kernel
def fill_on_any_stock(chain: Chain, brief: Brief) -> bool:
    """Try the brief's stock and then a few others: with little slack, most suit no pattern."""
    total, stock, tries = len(chain.stocks), brief.stock, chain.style.stocks
    step = 1 if total == 1 or chance(chain.walk, 0.5) else total - 1
    for _ in range(total):
        if chain.stocks[stock].left >= brief.repeats:
            if fill(chain, Brief(stock, brief.repeats, brief.allowed, brief.lead)):
                return True
            tries -= 1
            if tries == 0:
                break
        stock = (stock + step) % total
    return False


@kernel
def _breakpoint(chain: Chain, limit: int) -> int:
    """The most repeats, up to `limit`, at which some item comes out as even as it can.

    Only these are worth trying, so the time does not grow with the quantities.
    """
    if limit < 4:
        return limit
    best = 1
    for k in range(chain.walk.opened):
        item = chain.items[chain.open_items[k]]
        count = 1 if item.remaining <= limit else (item.remaining + limit - 1) // limit
        best = max(best, item.remaining if count == 1 else finishing_repeats(item, count))
    chain.walk.work += 3 * chain.walk.opened
    return best


@kernel
def run_for_a_length(chain: Chain, budget: Budget) -> bool:
    """A run that finishes one length. This suits long pieces."""
    walk = chain.walk
    for _ in range(LEADS):
        lead = chain.open_items[below(walk, walk.opened)]
        repeats = min(_draw_repeats(chain, lead), chain.stocks[budget.stock].left)
        if fill_on_any_stock(
            chain, Brief(budget.stock, repeats, budget.slack * np.sqrt(uniform(walk)), lead)
        ):
            return True
    return False


@kernel
def _draw_repeats(chain: Chain, i: int) -> int:
    item = chain.items[i]
    most = min(item.remaining, chain.stocks[0].capacity // item.span, chain.rules.max_pieces)
    count = 1 + int(most * uniform(chain.walk) ** 2)
    if item.allowance == 0 and chance(chain.walk, EVENLY):
        while item.remaining % count:
            count -= 1
    return finishing_repeats(item, count)


@kernel
def old_pattern(chain: Chain) -> bool:
    """A ruined pattern again, with other repeats."""
    walk = chain.walk
    old = walk.kept + below(walk, walk.setups - walk.kept)
    run, cuts = chain.runs[old], chain.cuts[old]
    if chance(walk, TO_FINISH):
        cut = cuts[below(walk, run.distinct)]
        repeats = (chain.items[cut.index].remaining + cut.count - 1) // cut.count
    else:
        repeats = run.repeats + _nudge(walk)
    repeats = min(repeats, chain.stocks[run.stock].left)
    for k in range(run.distinct):
        item = chain.items[cuts[k].index]
        repeats = min(repeats, (item.remaining + item.allowance) // cuts[k].count)
    if repeats < 1 or repeats == run.repeats:
        return False
    rerun(chain, old, repeats)
    return True


@kernel
def last_runs(chain: Chain, budget: Budget, one: bool, two: bool) -> bool:
    """One run, or two, that finish everything, where there is one stock."""
    walk, bars = chain.walk, budget.bars
    ways = bars // 2 if two else 0
    offset = below(walk, ways)
    # A limit on setups can call for far more bars than the least: let the quantities choose.
    at_any_price = (
        chain.rules.max_setups < UNLIMITED and budget.most_bars > bars and chance(walk, 0.5)
    )
    for attempt in range(0 if one else 1, 1 + min(ways, MOST_PAIRS)):
        if attempt == 0:
            second = 0
        elif ways <= MOST_PAIRS and not at_any_price:
            second = 1 + (offset + attempt) % ways
        else:
            second = _draw_repeats(chain, chain.open_items[below(walk, walk.opened)])
            second = second if at_any_price else max(1, min(second, bars - second))
        first = bars - second
        if at_any_price:
            first = _draw_repeats(chain, chain.open_items[below(walk, walk.opened)])
        affordable = first + second <= max(bars, budget.most_bars)
        if affordable and finish(chain, budget.stock, first, budget.stock, second, budget.slack):
            return True
    return False


@kernel
def last_runs_of_any_stock(chain: Chain, budget: Budget, load: float, two: bool) -> bool:
    """As `last_runs`, where bars differ in length and cost, so that no one number of them fits."""
    walk, stocks = chain.walk, chain.stocks
    for attempt in range(MOST_PAIRS if two else min(len(stocks), MOST_PAIRS)):
        alone = not two or attempt < min(len(stocks), chain.style.stocks)
        stock = (budget.stock + attempt) % len(stocks) if alone else draw_stock(chain)
        other = draw_stock(chain)
        second = 0 if alone else _draw_repeats(chain, chain.open_items[below(walk, walk.opened)])
        bar, other_bar = stocks[stock], stocks[other]
        first = max(1, int(np.ceil((load - float(second) * other_bar.capacity) / bar.capacity)))
        money = budget.money - second * other_bar.cost
        walk.work += 18
        if bar.cost > 0:
            most = np.floor(money / bar.cost + 1e-6)
            if most < first:
                continue
            first += int((min(most, 2.0 * first + 2) + 1 - first) * uniform(walk))
        if finish(chain, stock, first, other, second, budget.slack):
            return True
    return False


@kernel
def padded_last_run(chain: Chain, budget: Budget) -> bool:
    """The shortest run that finishes everything, with surplus in place of its waste."""
    bar, walk = chain.stocks[budget.stock], chain.walk
    load = 0.0
    for k in range(walk.opened):
        item = chain.items[chain.open_items[k]]
        load += float(item.span) * item.remaining
    least = int(np.ceil(load / bar.capacity))
    for repeats in range(least, min(least + 4, bar.left + 1)):
        room = bar.capacity
        for k in range(walk.opened):
            item = chain.items[chain.open_items[k]]
            room -= item.span * ((item.remaining + repeats - 1) // repeats)
        walk.work += 3 * walk.opened
        if room >= 0 and fill(chain, Brief(budget.stock, repeats, budget.slack, EVERY)):
            return True
    return False
