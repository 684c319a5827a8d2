"""The order in which mitred pieces take the least of a bar.

Pieces with the same ends have one *form*, and a form has one *lie* for each way that it can be
turned. A piece's span holds the least that its two joints can take. What the joints of the best
order take beyond that is the pattern's *overhang*, which depends only on how many pieces of each
form it has. So searches go by spans, and `put` a pattern's pieces here to `lay` them before they
accept it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcutstock.solver.kernels.jit import by_reference, entry, kernel
from xlcutstock.solver.kernels.rules import UNLIMITED, Record, Records, layout

# Its span is `share` more than its length, and `wedge` more than its net length. Its steeper
# cut is `wide`r than a square one. Its lies are [start, stop). `key` and `check` are random, so
# that their sums tell patterns apart.
FORM = layout("share wedge wide start stop key check")
# Runs have their angle's sign. Only ends of one `plane` nest. It is `even` if its ends are alike.
LIE = layout("left_kerf left_run right_kerf right_run plane even")
# A form on the bench, and one of its lies. `stride` is its place value in the number of a state.
PILE = layout("form count left")
WAY = layout("pile lie stride")
MEMO = layout("key check joints sure")
# `bonus` is what a bar's capacity has beyond its trimmed length, since its two ends need no joint.
BENCH = layout("bonus most_steps piles ways pieces")

MOST_STARTS = 16  # lies that a chain is begun with


class Saw(NamedTuple):
    bench: Record
    forms: Records
    lies: Records
    memo: Records
    # Working space.
    piles: Records
    ways: Records
    table: NDArray[np.int64]  # [state × ways + w]: the least joints of a row that ends in way w
    order: NDArray[np.int64]  # the lies along the bar


class Laid(NamedTuple):
    overhang: int
    wide: int  # what its widest kerf, which frees the end, takes beyond a square one
    lost: int  # in kerfs and wedges, with `wide`
    sure: bool  # no order has less overhang
    steps: int  # that it took


@kernel
def put(saw: Saw, form: int, count: int) -> None:
    """Add pieces to the bench. Piles stay sorted, so the order of putting changes nothing."""
    piles, at = saw.piles, 0
    while at < saw.bench.piles and piles[at].form < form:
        at += 1
    if at == saw.bench.piles or piles[at].form > form:
        for p in range(saw.bench.piles, at, -1):
            piles[p].form, piles[p].count = piles[p - 1].form, piles[p - 1].count
        piles[at].form, piles[at].count = form, 0
        saw.bench.piles += 1
    piles[at].count += count


@kernel
def lay(given: Saw) -> Laid:
    """Lay out what is on the bench, and clear it."""
    saw, bench = by_reference(given), given.bench
    key = check = wedges = wide = 0
    least = -bench.bonus
    for p in range(bench.piles):
        form, count = saw.forms[saw.piles[p].form], saw.piles[p].count
        key, check = key + count * form.key, check + count * form.check
        least, wedges = least + count * form.share, wedges + count * form.wedge
        wide = max(wide, form.wide)
    memo, steps = saw.memo[key % len(saw.memo)], 8 * bench.piles
    if memo.key != key or memo.check != check:
        memo.key, memo.check = key, check
        memo.joints, memo.sure, taken = _arrange(saw, least)
        steps += taken
    bench.piles = 0
    overhang = memo.joints - least
    return Laid(overhang, wide, overhang + wide + wedges - bench.bonus, memo.sure == 1, steps)


@entry
def lay_out(saw: Saw, piles: NDArray[np.int64], joints: NDArray[np.int64]) -> int:
    """The overhang of these (form, pieces). Writes their `order`, and the joints between them."""
    for k in range(len(piles)):
        put(saw, piles[k, 0], piles[k, 1])
    saw.memo[0].key = 0  # the memo keeps no order, so this saw has just one, and forgets it
    overhang = lay(saw).overhang
    for at in range(len(joints)):
        joints[at] = _joint(saw.lies[saw.order[at]], saw.lies[saw.order[at + 1]])
    return overhang


@kernel
def _arrange(saw: Saw, least: int) -> tuple[int, int, int]:
    """Write an order. Return what its joints take, whether none takes less, and the steps."""
    bench, states = saw.bench, _list_ways(saw)
    best, first = UNLIMITED, 0
    starts = min(bench.ways, MOST_STARTS)
    for start in range(starts):
        joints = _chain_from(saw, start)
        if joints == least:
            return joints, 1, (start + 1) * bench.pieces * bench.ways
        if joints < best:
            best, first = joints, start
    steps = starts * bench.pieces * bench.ways
    if states * bench.ways > len(saw.table) or states * bench.ways**2 > bench.most_steps:
        return _chain_from(saw, first), 0, steps
    _tabulate(saw, states)
    return _trace(saw, states), 1, steps + states * bench.ways**2 // 2


@kernel
def _list_ways(saw: Saw) -> int:
    """List every lie of every pile. Return the number of states: the ways to take some pieces."""
    bench, states = saw.bench, 1
    bench.ways = bench.pieces = 0
    for p in range(bench.piles):
        pile, form = saw.piles[p], saw.forms[saw.piles[p].form]
        for lie in range(form.start, form.stop):
            way = saw.ways[bench.ways]
            way.pile, way.lie, way.stride = p, lie, states
            bench.ways += 1
        bench.pieces += pile.count
        states = min(states * (pile.count + 1), len(saw.table) + 1)
    return states


@kernel
def _joint(before: Record, after: Record) -> int:
    one, other = before.right_run, after.left_run
    nested = max(min(one, -other), min(-one, other), 0) if before.plane == after.plane else 0
    return int(max(before.right_kerf, after.left_kerf) - nested)


@kernel
def _chain_from(saw: Saw, start: int) -> int:
    """Always go on with the piece whose end fits best. This is seldom far from the best order.

    Among equals an even piece goes first, since the chain may not come back to its angle.
    """
    for p in range(saw.bench.piles):
        saw.piles[p].left = saw.piles[p].count
    joints, chosen = 0, start
    for at in range(saw.bench.pieces):
        saw.piles[saw.ways[chosen].pile].left -= 1
        saw.order[at] = saw.ways[chosen].lie
        last, least = saw.lies[saw.order[at]], UNLIMITED
        if at > 0:
            joints += _joint(saw.lies[saw.order[at - 1]], last)
        for w in range(saw.bench.ways):
            lie = saw.lies[saw.ways[w].lie]
            misfit = 2 * _joint(last, lie) + abs(lie.left_run) - lie.left_kerf
            if saw.piles[saw.ways[w].pile].left > 0 and 2 * misfit - lie.even < least:
                least, chosen = 2 * misfit - lie.even, w
    return joints


@kernel
def _tabulate(saw: Saw, states: int) -> None:
    ways = saw.bench.ways
    for state in range(1, states):
        for w in range(ways):
            way, joints = saw.ways[w], UNLIMITED
            if state == way.stride:
                joints = 0
            elif state // way.stride % (saw.piles[way.pile].count + 1) > 0:
                joints = _best_before(saw, state - way.stride, way.lie)[0]
            saw.table[state * ways + w] = joints


@kernel
def _best_before(saw: Saw, state: int, lie: int) -> tuple[int, int]:
    """The least joints of the state's pieces and then `lie`, if any; and the way before it."""
    least, chosen = UNLIMITED, 0
    for w in range(saw.bench.ways):
        joints = saw.table[state * saw.bench.ways + w]
        if joints < UNLIMITED and lie >= 0:
            joints += _joint(saw.lies[saw.ways[w].lie], saw.lies[lie])
        if joints < least:
            least, chosen = joints, w
    return least, chosen


@kernel
def _trace(saw: Saw, states: int) -> int:
    state, lie, joints = states - 1, -1, 0
    for at in range(saw.bench.pieces - 1, -1, -1):
        least, w = _best_before(saw, state, lie)
        joints = least if lie < 0 else joints
        saw.order[at] = lie = saw.ways[w].lie
        state -= saw.ways[w].stride
    return joints
