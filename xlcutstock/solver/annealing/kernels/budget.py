"""What a move may still spend.

At the LP's prices the pieces that remain have a value below which they cannot be cut. What the
move may spend beyond that is its *slack*. Each new run uses some of it up, and the move is given
up as soon as it is gone.
"""

from typing import NamedTuple

import numpy as np

from xlcutstock.solver.annealing.kernels.chain import Chain, below, chance, setups_cost, uniform
from xlcutstock.solver.kernels.jit import kernel

ROUNDING = 1e-7  # how far off, as a share, the duals may be
MOST_GROWTH = 3  # setups that one move may add
FREED_STOCK = 0.6  # a run is built on a stock that the ruin freed, which is known to suit


class Budget(NamedTuple):
    """What is left for the rest of a move."""

    stock: int  # to build on
    bars: int  # a guess at how many will do
    most_bars: int  # that the money buys
    money: float
    slack: float


@kernel
def setups_to_spare(chain: Chain, ceiling: float) -> int:
    """How many more runs the plan could take, were its material the least possible."""
    rules, walk = chain.rules, chain.walk
    setups = walk.kept + walk.built
    most = min(walk.setups + MOST_GROWTH, walk.best_row // 2 - 2)
    while most > setups and rules.floor + setups_cost(rules, most) > ceiling:
        most -= 1
    return int(most - setups)


@kernel
def budget_for(
    chain: Chain, ceiling: float, setups: int, blend: float
) -> tuple[Budget, float, float]:
    """For a plan that ends with so many setups. Also the span of one of each open item, and of all.

    It values those items, and draws a stock.
    The duals often give short pieces no value at all. Any blend of them with values by length is
    as valid, and steers differently.
    """
    rules, walk = chain.rules, chain.walk
    money = ceiling - walk.cost - setups_cost(rules, setups)
    if rules.grain > 0:
        money = np.floor(money / rules.grain + 1e-9) * rules.grain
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


@kernel
def draw_stock(chain: Chain) -> int:
    """Mostly a stock that the ruin freed, sometimes any that is of use; -1 if none is."""
    walk, total = chain.walk, len(chain.stocks)
    stock = below(walk, total)
    if walk.kept < walk.setups and chance(walk, FREED_STOCK):
        stock = chain.runs[walk.kept + below(walk, walk.setups - walk.kept)].stock
    shortest = chain.items[chain.open_items[walk.opened - 1]].span
    for _ in range(total):
        if chain.stocks[stock].left > 0 and chain.stocks[stock].capacity >= shortest:
            return int(stock)
        stock = stock - 1 if stock > 0 else total - 1
    return -1
