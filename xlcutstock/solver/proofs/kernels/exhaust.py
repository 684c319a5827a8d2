"""Trying every plan with a given number of setups: a branch and bound over whole runs.

With k runs to go, one of them must cut at least 1/k of what remains of any item, and one at least
1/k of all the remaining length. The search branches on whichever of these the fewest runs can do.

At each step it drops the runs that the plan can no longer afford, by two accounts: their loss
against the gap, and their toll against the certificate's slack. A run's toll grows if it leaves a
quantity that is awkward to finish. That is the tightening which an integer program lacks.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcutstock.solver.kernels.jit import by_reference, entry, kernel, whole
from xlcutstock.solver.kernels.rules import UNLIMITED, Record, Records, layout, steeper_cost

# An item. One of the runs to go must cut its `share`, and `takers` options do. A surplus piece
# loses `value`. The least credit for what remains is at `start + remaining`.
NEED = layout("span remaining allowance leeway start share takers", "surplus_cost steeper value")
# The level's options are the first `length` of its list: those `tried`, then the rest by falling
# load. Its `branches` cut the `share` of item `by`, and any that are untried lie from `place` on.
LEVEL = layout("length branches tried by place", "share cost loss toll")
# The gap and the slack grow with the material that a plan may have, from their values at 0.
PROGRESS = layout(
    "depth found lane lanes work",
    "most_material floor grain gap_at_0 slack_at_0 material_price",
)

TAKE, GIVE_BACK = whole(1), whole(-1)
ROUNDING = 1e-3  # of a piece
BY_LOAD = -1  # in place of an item to branch on


class Tree(NamedTuple):
    progress: Record
    needs: Records
    stocks: Records
    options: Records  # see runs.py
    cuts: Records
    least: NDArray[np.float64]
    levels: Records
    lists: NDArray[np.int32]  # [level, k]
    best: NDArray[np.int64]  # the options of the best plan, `progress.found` of them


@entry
def exhaust(given: Tree, work: int) -> bool:
    """Go on with the search for about this much work. True once it is over.

    It starts at depth 0, whose list must hold every option, by falling load.
    """
    tree, progress = by_reference(given), given.progress
    stop = progress.work + work
    if progress.depth == 0 and not _descend(tree):
        return True
    while progress.work < stop:
        level = tree.levels[progress.depth]
        if level.tried == level.branches or progress.most_material < progress.floor:
            progress.depth -= 1
            if progress.depth == 0:
                return True
            _book(tree, _chosen(tree, progress.depth), GIVE_BACK)
            continue
        _next_branch(tree)
        if progress.depth == 1 and level.tried % progress.lanes != progress.lane:
            continue
        option = _chosen(tree, progress.depth)
        _charge(tree, option)
        _book(tree, option, TAKE)
        if not _descend(tree):
            _book(tree, option, GIVE_BACK)
    return False


@kernel
def _chosen(tree: Tree, depth: int) -> Record:
    return tree.options[tree.lists[depth, tree.levels[depth].tried - 1]]


@kernel
def _book(tree: Tree, option: Record, sign: int) -> None:
    tree.stocks[option.stock].left -= sign * option.repeats
    for k in range(option.start, option.stop):
        tree.needs[tree.cuts[k].index].remaining -= sign * tree.cuts[k].pieces


@kernel
def _charge(tree: Tree, option: Record) -> None:
    """Write into the next level what the plan comes to with this run."""
    above, level = tree.levels[tree.progress.depth], tree.levels[tree.progress.depth + 1]
    level.cost, level.loss = above.cost + option.cost, above.loss + option.loss
    level.toll = above.toll + option.toll
    for k in range(option.start, option.stop):
        cut = tree.cuts[k]
        need = tree.needs[cut.index]
        surplus = max(0, cut.pieces - max(0, need.remaining))
        level.cost += surplus * need.surplus_cost
        level.cost += steeper_cost(need, need.remaining, need.remaining - cut.pieces)
        level.loss += surplus * need.value
        level.toll += _awkwardness(tree, need, cut)


@kernel
def _awkwardness(tree: Tree, need: Record, cut: Record) -> float:
    """The credit that a cut earns beyond what it takes off the least that is still to earn."""
    before, after = max(0, need.remaining), max(0, need.remaining - cut.pieces)
    extra: float = cut.credit + tree.least[need.start + after] - tree.least[need.start + before]
    return extra


@kernel
def _descend(tree: Tree) -> bool:
    """Open the next level, unless the plan is complete or cannot be completed."""
    progress, level = tree.progress, tree.levels[tree.progress.depth + 1]
    to_go = len(tree.best) - progress.depth
    load = span = 0.0
    for i in range(len(tree.needs)):
        need = tree.needs[i]
        load += float(need.span) * max(0, need.remaining)
        span += need.span * (need.remaining > 0)
    progress.work += 40 + 6 * len(tree.needs)
    if load == 0 and level.cost < progress.most_material + 0.5:
        _keep_as_best(tree, level.cost)
    if load == 0 or span > float(to_go) * tree.stocks[0].capacity:
        return False
    share = load / to_go * (1 - 1e-12)
    if to_go == 2 and not _may_end_in_two(tree, share, span):
        return False

    for i in range(len(tree.needs)):
        need = tree.needs[i]
        need.share, need.takers = (max(0, need.remaining) + to_go - 1) // to_go, 0
    fewest, by = _sift(tree, share, to_go == 1), BY_LOAD
    for i in range(len(tree.needs)):
        if tree.needs[i].share > 0 and tree.needs[i].takers < fewest:
            fewest, by = tree.needs[i].takers, i
    level.branches, level.tried, level.place = fewest, 0, 0
    level.by, level.share = by, share if by == BY_LOAD else tree.needs[by].share
    progress.depth += fewest > 0
    return bool(fewest > 0)


@kernel
def _may_end_in_two(tree: Tree, share: float, span: float) -> bool:
    """Whether a run cuts its share of the load, and leaves what one more might finish.

    Most steps of the search end here. Few runs are long enough, so it is quicker than sifting.
    """
    depth, to_finish = tree.progress.depth, span - tree.stocks[0].capacity
    above = tree.levels[depth]
    gap, slack = _affordable(tree)
    for index in tree.lists[depth, above.tried : above.length]:
        option = tree.options[index]
        if option.load < share:
            break
        tree.progress.work += 14
        if _finished_span(tree, option) >= to_finish and _fits(tree, option, gap, slack):
            _book(tree, option, TAKE)
            ends = _may_end_in_one(tree, gap - option.loss)
            _book(tree, option, GIVE_BACK)
            if ends:
                return True
    return False


@kernel
def _may_end_in_one(tree: Tree, gap: float) -> bool:
    """The surplus of the smallest order limits the repeats, and a bar must then hold the others."""
    repeats, load = float(UNLIMITED), 0.0
    for need in tree.needs:
        if need.remaining > 0:
            affordable = gap / need.value + ROUNDING if need.value > 0 else np.inf
            repeats = min(repeats, need.remaining + np.floor(min(need.allowance, affordable)))
    for need in tree.needs:
        load += need.span * np.ceil(max(0, need.remaining) / repeats)
    tree.progress.work += 40 + 6 * len(tree.needs)
    return bool(load <= tree.stocks[0].capacity)


@kernel
def _finished_span(tree: Tree, option: Record) -> int:
    span = 0
    for k in range(option.start, option.stop):
        need = tree.needs[tree.cuts[k].index]
        span += need.span * ((need.remaining > 0) & (need.remaining <= tree.cuts[k].pieces))
    return span


@kernel
def _affordable(tree: Tree) -> tuple[float, float]:
    """The loss and the toll that the runs to go may have."""
    progress, level = tree.progress, tree.levels[tree.progress.depth + 1]
    slack = progress.slack_at_0 - level.toll
    if progress.material_price > 0:
        slack += progress.material_price * progress.most_material
    return progress.gap_at_0 + progress.most_material - level.loss, slack


@kernel
def _keep_as_best(tree: Tree, cost: float) -> None:
    progress = tree.progress
    progress.most_material, progress.found = cost - progress.grain, progress.depth
    for depth in range(1, progress.depth + 1):
        tree.best[depth - 1] = tree.lists[depth, tree.levels[depth].tried - 1]


@kernel
def _sift(tree: Tree, share: float, last: bool) -> int:
    """List the options that still fit, and count the takers. Return those of `share` of the load.

    Options that the level above has tried are left out: every plan with them has been seen.
    """
    progress, depth = tree.progress, tree.progress.depth
    above, level, kept = tree.levels[depth], tree.levels[depth + 1], tree.lists[depth + 1]
    gap, slack = _affordable(tree)
    size = takers = looked = 0
    for at in range(above.tried, above.length):
        index = tree.lists[depth, at]
        option = tree.options[index]
        if option.toll > slack or option.loss > gap or (last and option.load < share):
            continue
        looked += 1
        if _fits(tree, option, gap, slack):
            kept[size] = index
            size += 1
            takers += _count_as_taker(tree, option) >= share
    level.length = size
    progress.work += 3 * (above.length - above.tried) + 12 * looked + 20 * size
    return takers


@kernel
def _fits(tree: Tree, option: Record, gap: float, slack: float) -> bool:
    loss, toll = option.loss, option.toll
    for k in range(option.start, option.stop):
        cut = tree.cuts[k]
        need = tree.needs[cut.index]
        if cut.pieces > need.remaining + need.allowance:
            return False
        loss += max(0, cut.pieces - max(0, need.remaining)) * need.value
        toll += _awkwardness(tree, need, cut)
    return bool(loss <= gap and toll <= slack and option.repeats <= tree.stocks[option.stock].left)


@kernel
def _count_as_taker(tree: Tree, option: Record) -> float:
    """Of each item whose share it cuts. Returns the load that it cuts of what remains."""
    for k in range(option.start, option.stop):
        need = tree.needs[tree.cuts[k].index]
        need.takers += tree.cuts[k].pieces >= need.share
    return _useful_load(tree, option)


@kernel
def _useful_load(tree: Tree, option: Record) -> float:
    load = 0.0
    for k in range(option.start, option.stop):
        need = tree.needs[tree.cuts[k].index]
        load += float(need.span) * max(0, min(need.remaining, tree.cuts[k].pieces))
    return load


@kernel
def _next_branch(tree: Tree) -> None:
    """Move the level's next branch up to those that are tried, keeping the others in order."""
    level, options = tree.levels[tree.progress.depth], tree.lists[tree.progress.depth]
    at = level.place
    while not _takes(tree, tree.options[options[at]], level.by, level.share):
        at += 1
    tree.progress.work += 6 * (at - level.place) + (at - level.tried) // 4
    branch, level.place = options[at], at + 1
    for k in range(at, level.tried, -1):
        options[k] = options[k - 1]
    options[level.tried] = branch
    level.tried += 1


@kernel
def _takes(tree: Tree, option: Record, by: int, share: float) -> bool:
    if by == BY_LOAD:
        return bool(_useful_load(tree, option) >= share)
    # Return from within the loop. Given an `|=` to vectorise for AVX-512, numba 0.60 aborts.
    for k in range(option.start, option.stop):
        if tree.cuts[k].index == by:
            return bool(tree.cuts[k].pieces >= share)
    return False
