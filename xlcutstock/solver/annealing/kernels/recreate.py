"""Rebuilding the plan after a ruin, within the cost that the annealing would accept.

At the LP's prices the pieces that remain have a value below which they cannot be cut. What the
move may spend beyond that is its *slack*. Each new run uses some of it up, and the move is given
up as soon as it is gone.
"""

import numpy as np

from xlcutstock.solver.annealing.kernels.builders import (
    Budget,
    draw_stock,
    last_runs,
    last_runs_of_any_stock,
    longest_run,
    old_pattern,
    padded_last_run,
    run_for_a_length,
)
from xlcutstock.solver.annealing.kernels.chain import (
    OFF,
    Chain,
    below,
    book,
    chance,
    list_open,
    setups_cost,
    uniform,
)
from xlcutstock.solver.kernels.jit import kernel

ROUNDING = 1e-7  # how far off, as a share, the duals may be
MOST_GROWTH = 3  # setups that one move may add

# How often a move takes each turn. Each suits some jobs, so none is always taken.
BLENDED = 0.45  # values lean from the duals towards length
OLD_PATTERN = 0.12  # the first run is a ruined pattern, whose new repeats shift what is left


@kernel
def recreate(chain: Chain, ceiling: float) -> None:
    """Book new runs until nothing is open, or the plan cannot stay under `ceiling`."""
    rules, walk = chain.rules, chain.walk
    aim = walk.setups - below(walk, 2)
    by_length = chance(walk, chain.style.by_length)
    blend = uniform(walk) if chance(walk, BLENDED) else 0.0
    while True:
        list_open(chain)
        spare = _setups_to_spare(chain, ceiling)
        if walk.opened == 0 or spare < 1:
            return
        setups = max(aim, walk.kept + walk.built + 1)
        money = ceiling - walk.cost - setups_cost(rules, setups)
        if rules.grain > 0:
            money = np.floor(money / rules.grain + 1e-9) * rules.grain
        budget, span, load = _budget(chain, money, blend)
        if budget.slack < 0 or budget.stock < 0:
            return
        if span > float(spare) * chain.stocks[0].capacity and not rules.partial:
            return

        capacity = chain.stocks[0].capacity
        one = span <= capacity
        two = span <= 2 * capacity and (
            spare == 2 or (spare > 2 and chance(walk, chain.style.by_pairs))
        )
        if _finish(chain, budget, ceiling, load, one, two):
            continue
        if spare <= 2 and rules.grain > 0 and len(chain.stocks) == 1 and not rules.pads:
            return  # last_runs has tried all that can still work
        if not _next_run(chain, budget, by_length):
            return


@kernel
def _finish(
    chain: Chain, budget: Budget, ceiling: float, load: float, one: bool, two: bool
) -> bool:
    """Cut all that is open, in `one` run or in `two`."""
    pads, built = chain.rules.pads, chain.walk.built
    if one and pads and padded_last_run(chain, budget) and _stands(chain, ceiling, built):
        return True
    if not (one or two):
        return False
    if len(chain.stocks) > 1:
        finished = last_runs_of_any_stock(chain, budget, load, two)
    else:
        finished = last_runs(chain, budget, one, two)
    return finished and (not pads or _stands(chain, ceiling, built))


@kernel
def _stands(chain: Chain, ceiling: float, built: int) -> bool:
    """Whether the plan is under `ceiling`. If not, take back all but the first `built` new runs.

    A budget counts on what padding pays back, so last runs can keep to it and yet be too dear.
    """
    walk = chain.walk
    if walk.cost + setups_cost(chain.rules, walk.kept + walk.built) <= ceiling:
        return True
    while walk.built > built:
        walk.built -= 1
        book(chain, walk.setups + walk.built, OFF)
    return False


@kernel
def _next_run(chain: Chain, budget: Budget, by_length: bool) -> bool:
    """Try the builders in turn, the most particular first."""
    walk = chain.walk
    first = walk.built == 0 and walk.kept < walk.setups
    if first and chance(walk, OLD_PATTERN) and old_pattern(chain):
        return True
    if by_length and run_for_a_length(chain, budget):
        return True
    return longest_run(chain, budget)


@kernel
def _setups_to_spare(chain: Chain, ceiling: float) -> int:
    """How many more runs the plan could take, were its material the least possible."""
    rules, walk = chain.rules, chain.walk
    setups = walk.kept + walk.built
    most = min(walk.setups + MOST_GROWTH, walk.best_row // 2 - 2)
    while most > setups and rules.floor + setups_cost(rules, most) > ceiling:
        most -= 1
    return int(most - setups)


@kernel
def _budget(chain: Chain, money: float, blend: float) -> tuple[Budget, float, float]:
    """Value the open items and draw a stock. Also return the span of one of each, and of all.

    The duals often give short pieces no value at all. Any blend of them with values by length is
    as valid, and steers differently.
    """
    rules, walk = chain.rules, chain.walk
    per_length, forgone = np.inf, 0.0
    for s in range(len(chain.stocks)):
        bar = chain.stocks[s]
        per_length = min(per_length, (bar.cost + bar.premium) / bar.capacity)
        forgone += bar.premium * bar.left
    worth = by_duals = span = load = pieces = 0.0
    for k in range(walk.opened):
        item = chain.items[chain.open_items[k]]
        item.value = item.dual + blend * (per_length * item.span - item.dual)
        worth += min(item.value, item.unfilled_cost) * item.remaining
        by_duals += item.dual * item.remaining
        span += item.span
        load += float(item.span) * item.remaining
        pieces += item.remaining
    walk.work += 30 + 2 * walk.opened + 2 * len(chain.stocks)
    slack = money - worth + forgone + ROUNDING * (abs(worth) + chain.stocks[0].cost + 1)

    stock = draw_stock(chain)
    bar = chain.stocks[stock]
    fewest, most = load / bar.capacity, pieces
    if bar.cost > 0:
        fewest = max(fewest, by_duals / (bar.cost + bar.premium))
        most = min(most, np.floor(money / bar.cost + 1e-6))
        if rules.grain > 0 and len(chain.stocks) == 1:
            fewest = max(fewest, (rules.floor - walk.cost) / bar.cost)
    fewest = max(1.0, np.ceil(fewest - 1e-6))
    bars = int(fewest + max(0.0, most + 1 - fewest) * uniform(walk) ** 2)
    if rules.pads or rules.offcut_credit > 0:  # which pay some of the money back
        most = pieces
    return Budget(stock, bars, min(bar.left, int(max(1.0, most))), money, slack), span, load
