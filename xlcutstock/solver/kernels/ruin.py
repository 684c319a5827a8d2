"""Choosing the runs that a move takes out."""

from xlcutstock.solver.kernels.chain import Chain, below, book, copy_run, uniform
from xlcutstock.solver.kernels.jit import kernel


@kernel
def ruin(chain: Chain) -> None:
    walk, P = chain.walk, chain.P
    walk.kept, walk.built = walk.setups, 0
    if uniform(walk) < P[0]:
        # The shortest runs are the odds and ends that better long runs would not have left.
        for _ in range(min(walk.setups, 2 + int(P[1] ** uniform(walk)))):
            _take_out(chain, _shortest(chain))
        if walk.kept > 0 and uniform(walk) < P[2]:
            _take_out(chain, below(walk, walk.kept))
        return
    for _ in range(min(walk.setups, int(P[3] + P[4] * uniform(walk)))):
        row = _related(chain) if uniform(walk) < P[5] else -1
        _take_out(chain, row if row >= 0 else _fairly_short(chain))


@kernel
def _take_out(chain: Chain, row: int) -> None:
    book(chain, row, -1)
    chain.walk.kept -= 1
    last, spare = chain.walk.kept, chain.walk.setups
    copy_run(chain, row, spare)
    copy_run(chain, last, row)
    copy_run(chain, spare, last)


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
    walk = chain.walk
    row, other = below(walk, walk.kept), below(walk, walk.kept)
    if uniform(walk) < chain.P[6] and chain.runs[other].repeats < chain.runs[row].repeats:
        return other
    return row


@kernel
def _related(chain: Chain) -> int:
    """A run that cuts a length which is now open, or -1."""
    walk = chain.walk
    chosen, seen = -1, 0
    for row in range(walk.kept):
        for k in range(chain.runs[row].distinct):
            if chain.items[chain.cuts[row, k].item].remaining > 0:
                seen += 1
                if uniform(walk) * seen < 1:
                    chosen = row
    walk.work += 2 * walk.kept + seen
    return chosen
