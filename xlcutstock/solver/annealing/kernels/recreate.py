"""Rebuilding the plan after a ruin, within the cost that the annealing would accept."""

from xlcutstock.solver.annealing.kernels.budget import Budget, budget_for, setups_to_spare
from xlcutstock.solver.annealing.kernels.builders import (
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
        spare = setups_to_spare(chain, ceiling)
        if walk.opened == 0 or spare < 1:
            return
        setups = max(aim, walk.kept + walk.built + 1)
        budget, span, load = budget_for(chain, ceiling, setups, blend)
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
