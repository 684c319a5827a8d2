"""Rebuilding the plan after a ruin, within the cost that the annealing would accept.

At the LP's prices the pieces that remain have a value below which they cannot be cut. What the
move may spend beyond that is its *slack*. Each new run uses some of it up, and the move is given
up as soon as it is gone.
"""

import numpy as np

from xlcutstock.solver.kernels.chain import (
    Chain,
    add_cut,
    below,
    book,
    list_open,
    new_run,
    setups_cost,
    uniform,
)
from xlcutstock.solver.kernels.fill import fill
from xlcutstock.solver.kernels.finish import finish
from xlcutstock.solver.kernels.jit import kernel
from xlcutstock.solver.kernels.rules import bar_cost, wastes_too_much

ROUNDING = 1e-7  # of a bar's cost: how far the duals may be off


@kernel
def recreate(chain: Chain, ceiling: float) -> None:
    """Book new runs until nothing is open, or the plan cannot stay under `ceiling`."""
    rules, walk, P = chain.rules, chain.walk, chain.P
    ruined = walk.setups - walk.kept
    aim = ruined - below(walk, 2)
    longest_first = uniform(walk) < P[17]
    walk.blend = uniform(walk) * P[18] if uniform(walk) < P[19] else 0.0
    while True:
        list_open(chain)
        if walk.opened == 0:
            return
        spare = _setups_to_spare(chain, ceiling)
        money = ceiling - walk.cost - setups_cost(rules, walk.kept + max(aim, walk.built + 1))
        if rules.grain > 0:
            money = np.floor(money / rules.grain + 1e-9) * rules.grain
        worth, span = _appraise(chain)
        slack = money - worth
        if spare < 1 or slack < 0:
            return
        if span > spare * chain.stocks[0].capacity and not rules.partial:
            return
        stock = _draw_stock(chain)
        if stock < 0:
            return
        if _try_to_finish(chain, stock, money, slack, spare, span):
            continue
        if spare <= P[20] and not rules.pads and rules.grain > 0 and len(chain.stocks) == 1 and not rules.partial:
            return
        if walk.built == 0 and ruined > 0 and uniform(walk) < P[21] and _rerun(chain):
            continue
        if rules.pads and span <= chain.stocks[stock].capacity and uniform(walk) < P[39] + (walk.built + 1 >= aim) and _last_run(chain, stock, slack):
            continue
        if ruined > 0 and uniform(walk) < P[37] and _inherited_run(chain, stock, slack):
            continue
        if not (not longest_first and _finishing_run(chain, stock, slack)):
            if not (uniform(walk) < P[22] or longest_first) or not _longest_run(chain, stock, money, slack):
                return


@kernel
def _setups_to_spare(chain: Chain, ceiling: float) -> int:
    """How many more runs the plan could take, were its stock the least possible."""
    rules, walk = chain.rules, chain.walk
    setups = walk.kept + walk.built
    most = min(walk.setups + 3, walk.kept + walk.best_row - walk.setups - 2, walk.best_row // 2)
    while most > setups and rules.floor + setups_cost(rules, most) > ceiling:
        most -= 1
    return int(most - setups)


@kernel
def _appraise(chain: Chain) -> tuple[float, int]:
    """Value the open items. Return the least that they can cost, and the span of one of each.

    The duals often give short pieces no value at all. Any blend of them with values by length is
    as valid, and steers differently.
    """
    worth, span, per_length = 0.0, 0, np.inf
    for stock in chain.stocks:
        per_length = min(per_length, (stock.cost + stock.premium) / stock.capacity)
        worth -= stock.premium * stock.left
    for i in chain.open_items[: chain.walk.opened]:
        item = chain.items[i]
        item.value = item.dual + chain.walk.blend * (per_length * item.span - item.dual)
        worth += min(item.value, item.unfilled_cost) * item.remaining
        span += item.span
    chain.walk.work += 20 + chain.walk.opened + 2 * len(chain.stocks)
    return worth - ROUNDING * (abs(worth) + chain.stocks[0].cost + 1), span


@kernel
def _draw_stock(chain: Chain) -> int:
    """Mostly a stock that the ruin freed, sometimes any that is left; -1 if none is."""
    walk, total = chain.walk, len(chain.stocks)
    stock = below(walk, total)
    if walk.kept < walk.setups and uniform(walk) < 0.6:
        stock = chain.runs[walk.kept + below(walk, walk.setups - walk.kept)].stock
    shortest = chain.items[chain.open_items[walk.opened - 1]].span
    for _ in range(total):
        if chain.stocks[stock].left > 0 and chain.stocks[stock].capacity >= shortest:
            return int(stock)
        stock = stock - 1 if stock > 0 else total - 1
    return -1


@kernel
def _try_to_finish(chain: Chain, stock: int, money: float, slack: float, spare: int, span: int) -> bool:
    walk, bar = chain.walk, chain.stocks[stock]
    if span > 2 * bar.capacity:
        return False
    bars = _draw_bars(chain, stock, money)
    if span <= bar.capacity and finish(chain, stock, bars, stock, bars * 0, slack):
        return True
    if spare < 2 or (spare > 2 and uniform(walk) > chain.P[23]):
        return False
    other, ways = _draw_stock(chain), bars // 2
    offset = below(walk, ways)
    for attempt in range(min(ways, int(chain.P[24]))):
        if ways <= chain.P[24]:
            repeats = 1 + (offset + attempt) % ways
        else:
            repeats = _finishing_repeats(chain, chain.open_items[below(walk, walk.opened)])
            repeats = min(repeats, bars - repeats)
        if repeats > 0 and finish(chain, stock, bars - repeats, other, repeats, slack):
            return True
    return False


@kernel
def _draw_bars(chain: Chain, stock: int, money: float) -> int:
    """A number of bars that might hold what remains, and that the money might buy."""
    bar, load, worth, pieces = chain.stocks[stock], 0.0, 0.0, 0
    for i in chain.open_items[: chain.walk.opened]:
        item = chain.items[i]
        load += float(item.span) * item.remaining
        worth += item.dual * item.remaining
        pieces += item.remaining
    fewest, most = load / bar.capacity, float(pieces)
    if bar.cost > 0:
        fewest = max(fewest, worth / (bar.cost + bar.premium))
        most = min(most, money / bar.cost)
    least = max(1, int(np.ceil(fewest - 1e-6)))
    if chain.rules.floor > chain.walk.cost and len(chain.stocks) == 1 and chain.rules.grain > 0:
        least = max(least, int((chain.rules.floor - chain.walk.cost) / bar.cost + 1e-6))
    return least + int(max(0.0, most + 1 + 1e-6 - least) // 1 * uniform(chain.walk) ** 2)


@kernel
def _finishing_repeats(chain: Chain, i: int) -> int:
    """The repeats at which a few pieces a bar finish this item, or just fail to."""
    item = chain.items[i]
    most = min(item.remaining, chain.stocks[0].capacity // item.span, chain.rules.max_pieces)
    count = 1 + int(most * uniform(chain.walk) ** chain.P[25])
    if item.allowance == 0 and uniform(chain.walk) < chain.P[26]:
        while item.remaining % count:
            count -= 1
    return int((item.remaining + min(item.allowance, count - 1)) // count)


@kernel
def _finishing_run(chain: Chain, stock: int, slack: float) -> bool:
    """Build a run around the finishing of one length. This suits long pieces."""
    walk = chain.walk
    for _ in range(int(chain.P[27])):
        lead = chain.open_items[below(walk, walk.opened)]
        repeats = min(_finishing_repeats(chain, lead), chain.stocks[stock].left)
        if fill(chain, stock, repeats, slack * uniform(walk) ** chain.P[28], lead):
            return True
    return False


@kernel
def _inherited_run(chain: Chain, stock: int, slack: float) -> bool:
    """Build a run as long as a ruined one, or as the sum or difference of two."""
    walk = chain.walk
    ruined = walk.setups - walk.kept
    repeats = chain.runs[walk.kept + below(walk, ruined)].repeats
    if uniform(walk) < chain.P[38]:
        other = chain.runs[walk.kept + below(walk, ruined)].repeats
        repeats = repeats + other if repeats == other or uniform(walk) < 0.5 else abs(repeats - other)
    repeats = min(repeats, chain.stocks[stock].left)
    return fill(chain, stock, repeats, slack * uniform(walk) ** chain.P[28], repeats * 0 - 1)


@kernel
def _last_run(chain: Chain, stock: int, slack: float) -> bool:
    """Build the shortest run that can finish everything, and pad it."""
    bar = chain.stocks[stock]
    load = 0.0
    for i in chain.open_items[: chain.walk.opened]:
        load += float(chain.items[i].span) * chain.items[i].remaining
    least = int(np.ceil(load / bar.capacity))
    for repeats in range(least, min(least + 4, bar.left + 1)):
        room = bar.capacity
        for i in chain.open_items[: chain.walk.opened]:
            room -= chain.items[i].span * ((chain.items[i].remaining + repeats - 1) // repeats)
        chain.walk.work += 3 * chain.walk.opened
        if room >= 0 and fill(chain, stock, repeats, slack, repeats * 0 - 2):
            return True
    return False


@kernel
def _longest_run(chain: Chain, stock: int, money: float, slack: float) -> bool:
    """Build the longest run that loses no more than a share of the slack. This suits short pieces."""
    walk, bar = chain.walk, chain.stocks[stock]
    allowed = slack * uniform(walk) ** chain.P[29]
    repeats = bar.left
    if bar.cost > 0 and not chain.rules.pads:
        repeats = min(repeats, int(min(money / bar.cost + 1, 1e15)))
    repeats = _breakpoint(chain, repeats)
    while repeats > 0:
        if fill(chain, stock, repeats, allowed if repeats > 1 else slack, repeats * 0 - 1):
            return True
        repeats = _breakpoint(chain, int(repeats * (1 - chain.P[30] * uniform(walk))))
    return False


@kernel
def _breakpoint(chain: Chain, limit: int) -> int:
    """The most repeats, up to `limit`, at which some item comes out even, or as near as it can."""
    if limit < 4:
        return limit
    best = 1
    for i in chain.open_items[: chain.walk.opened]:
        item = chain.items[i]
        count = (item.remaining + limit - 1) // limit
        best = max(best, (item.remaining + min(item.allowance, count - 1)) // count)
    chain.walk.work += 4 * chain.walk.opened
    return best


@kernel
def _rerun(chain: Chain) -> bool:
    """Put a ruined pattern back with other repeats."""
    walk = chain.walk
    old = walk.kept + below(walk, walk.setups - walk.kept)
    run, cuts = chain.runs[old], chain.cuts[old]
    cut = cuts[below(walk, run.distinct)]
    if uniform(walk) < chain.P[31]:
        repeats = (chain.items[cut.item].remaining + cut.count - 1) // cut.count
    else:
        repeats = run.repeats + (1 + below(walk, 2)) * (2 * below(walk, 2) - 1)
    repeats = min(repeats, chain.stocks[run.stock].left)
    for cut in cuts[: run.distinct]:
        item = chain.items[cut.item]
        repeats = min(repeats, (item.remaining + item.allowance) // cut.count)
    if repeats < 1 or repeats == run.repeats:
        return False
    row = new_run(chain, run.stock, repeats)
    for cut in cuts[: run.distinct]:
        add_cut(chain, row, cut.item, cut.count)
    book(chain, row, 1)
    return True


@kernel
def restock(chain: Chain, row: int) -> None:
    """Move a run to the cheapest stock that holds it; among equals, the shortest."""
    rules, run = chain.rules, chain.runs[row]
    book(chain, row, -1)
    least = np.inf
    for s in range(len(chain.stocks)):
        stock = chain.stocks[s]
        room = stock.capacity - run.load
        if room < 0:
            break
        cost = bar_cost(rules, stock, run.load)
        if stock.left >= run.repeats and cost <= least and not wastes_too_much(rules, room, run.pieces):
            least, run.stock = cost, s
    book(chain, row, 1)
    chain.walk.work += len(chain.stocks)
