"""Choosing the runs that a move takes out."""

from xlcutstock.solver.annealing.kernels.chain import Chain, below, chance, take_out, uniform
from xlcutstock.solver.kernels.jit import kernel

FEWEST_CUTS = 6  # with fewer open, a move seldom has another way to cut them
LONGEST_TAIL = 20  # runs
BY_TAIL = 0.2  # how often a move takes the shortest runs
WITH_ANOTHER = 0.4  # and then one more, to take up their pieces
RELATED = 0.75  # how often the next run shares a length, without which the two cannot merge


@kernel
def ruin(chain: Chain) -> None:
    walk = chain.walk
    walk.kept, walk.built = walk.setups, 0
    if chance(walk, BY_TAIL):
        # The shortest runs are the odds and ends that better long runs would not have left.
        for _ in range(min(walk.setups, 2 + int(LONGEST_TAIL ** uniform(walk)))):
            take_out(chain, _shortest(chain))
        if walk.kept > 0 and chance(walk, WITH_ANOTHER):
            take_out(chain, below(walk, walk.kept))
        return
    # Counting cuts takes many runs where pieces are long, and few where they are short.
    cuts = FEWEST_CUTS + below(walk, chain.style.breadth)
    while walk.kept > 0 and cuts > 0:
        row = _related(chain) if walk.kept < walk.setups and chance(walk, RELATED) else -1
        take_out(chain, row if row >= 0 else _fairly_short(chain))
        cuts -= 1 + chain.runs[walk.kept].distinct


@kernel
def _shortest(chain: Chain) -> int:
    walk = chain.walk
    shortest = row = below(walk, walk.kept)  # so that ties fall at random
    for _ in range(walk.kept):
        row = row + 1 if row + 1 < walk.kept else 0
        if chain.runs[row].repeats < chain.runs[shortest].repeats:
            shortest = row
    walk.work += walk.kept // 2
    return shortest


@kernel
def _fairly_short(chain: Chain) -> int:
    row, other = below(chain.walk, chain.walk.kept), below(chain.walk, chain.walk.kept)
    return other if chain.runs[other].repeats < chain.runs[row].repeats else row


@kernel
def _related(chain: Chain) -> int:
    """A run that cuts a length which is now open, or -1."""
    walk = chain.walk
    chosen, seen = -1, 0
    for row in range(walk.kept):
        for k in range(chain.runs[row].distinct):
            if chain.items[chain.cuts[row, k].index].remaining > 0:
                seen += 1
                if chance(walk, 1 / seen):
                    chosen = row
    walk.work += 2 * walk.kept + seen
    return chosen
