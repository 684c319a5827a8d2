"""A relay's step that needs no new pattern: one run grows, and others give up bars to feed it.

A chain of shifts is a pivot of the simplex method, in whole numbers.
"""

from xlcutstock.solver.annealing.kernels.chain import Chain, below, rerun, take_out, uniform
from xlcutstock.solver.kernels.jit import kernel, whole
from xlcutstock.solver.kernels.rules import Record

MOST_OWED = 3  # runs' worth of loose pieces; more are seldom all placed again
NO_ROW, ANY_BARS = whole(-1), whole(0)


@kernel
def shift(chain: Chain, bars: int, spare: int, owed: int) -> bool:
    """Give `bars` more to a run that cuts a loose piece. False if it has changed nothing.

    The plan can afford `spare` more setups, and the loose pieces would fill `owed` runs.
    """
    walk = chain.walk
    row = _run_that_cuts(chain, chain.open_items[below(walk, walk.opened)], ANY_BARS, NO_ROW)
    if row == NO_ROW or not _can_be_fed(chain, row, bars, spare, owed):
        return False
    take_out(chain, row)
    row, run = walk.kept, chain.runs[walk.kept]
    repeats = run.repeats + bars
    for cut in chain.cuts[row, : run.distinct]:
        while _lacks(chain.items[cut.index], cut.count * repeats, bars):
            donor = _run_that_cuts(chain, cut.index, bars, NO_ROW)
            if donor == NO_ROW:
                return True
            shorten(chain, donor, bars)
    if chain.stocks[run.stock].left >= repeats:
        rerun(chain, row, repeats)
    return True


@kernel
def shorten(chain: Chain, row: int, bars: int) -> None:
    """Take so many bars from a kept run."""
    left = chain.runs[row].repeats - bars
    take_out(chain, row)
    if left > 0:
        rerun(chain, chain.walk.kept, left)


@kernel
def _can_be_fed(chain: Chain, row: int, bars: int, spare: int, owed: int) -> bool:
    """Each donor but the first sets a run's worth loose, which costs a setup unless it is spent."""
    donors = lasting = 0
    for cut in chain.cuts[row, : chain.runs[row].distinct]:
        if _lacks(chain.items[cut.index], cut.count * bars, bars):
            donor = _run_that_cuts(chain, cut.index, bars, row)
            donors += 1
            lasting += chain.runs[donor].repeats > bars
            if donor == NO_ROW or lasting - 1 > spare or owed + donors - 1 > MOST_OWED:
                return False
    return True


@kernel
def _lacks(item: Record, pieces: int, bars: int) -> bool:
    """Whether cutting so many makes more surplus than is allowed, or a dear one on every bar."""
    surplus = pieces - item.remaining
    return bool(surplus > item.allowance or (surplus >= bars and item.dual + item.surplus_cost > 0))


@kernel
def _run_that_cuts(chain: Chain, item: int, bars: int, besides: int) -> int:
    """A kept one of at least so many bars, at random; if it can be, one of just so many."""
    walk = chain.walk
    chosen, highest = NO_ROW, 0.0
    for row in range(walk.kept):
        run = chain.runs[row]
        if run.repeats >= bars and row != besides:
            for k in range(run.distinct):
                if chain.cuts[row, k].index == item:
                    draw = uniform(walk) + (run.repeats == bars)
                    if draw > highest:
                        chosen, highest = row, draw
    walk.work += 2 * walk.kept
    return chosen
