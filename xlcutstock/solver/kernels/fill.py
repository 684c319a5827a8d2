"""Inventing one pattern for a run of given length.

A piece that is still wanted *gains* its value, which comes from the LP's duals. A run's *loss* is
what its bars cost beyond their gain: waste, where values follow length, and reduced cost in
general. Among patterns whose loss is allowed, a short search takes the one with the most gain and
*lure*: noise, and a bonus for each length that the run finishes.
"""

import numpy as np

from xlcutstock.solver.kernels.chain import Chain, add_cut, below, book, new_run, uniform
from xlcutstock.solver.kernels.jit import kernel
from xlcutstock.solver.kernels.rules import Record, offcut, wastes_too_much


@kernel
def fill(chain: Chain, stock: int, repeats: int, allowed: float, lead: int) -> bool:
    """Book a new run that loses at most `allowed`, if one is found. Item `lead` goes in first."""
    bar, walk = chain.stocks[stock], chain.walk
    needed = repeats * (bar.cost + bar.premium) - allowed
    credit = repeats * chain.rules.offcut_credit * bar.capacity
    pads = chain.rules.pads and repeats * chain.rules.padding_loss <= allowed
    if _ration(chain, bar.capacity, repeats, allowed) + credit < needed and not pads:
        return False
    count = wanted = _shortlist(chain, bar.capacity, repeats, lead)
    _list_wanted(chain, wanted, bar.capacity, repeats, allowed)
    if pads:
        count = _list_padding(chain, count, bar.capacity, repeats)
    _look_ahead(chain, count, repeats)

    depth = _search(chain, bar.capacity, repeats, needed, wanted, count, wanted if lead == -2 else 0)
    if depth == 0:
        return False
    row = new_run(chain, stock, repeats)
    for d in range(1, depth + 1):
        pick = chain.picks[d]
        add_cut(chain, row, chain.candidates[pick.best_candidate].item, pick.best_count)
    book(chain, row, 1)
    walk.work += 10
    return True


@kernel
def _ration(chain: Chain, capacity: int, repeats: int, allowed: float) -> float:
    """Note the most pieces a bar of each open item, and return all that they could gain.

    That is as many as finish the item if their surplus is allowed and affordable, else one fewer.
    """
    gain = 0.0
    for k in range(chain.walk.opened):
        item = chain.items[chain.open_items[k]]
        most = item.remaining // repeats if item.remaining >= repeats else 0
        surplus = (most + 1) * repeats - item.remaining
        loss = surplus * (item.value + item.surplus_cost)
        if surplus < repeats and surplus <= item.allowance and loss <= allowed:
            most += 1
        item.most = most if item.span <= capacity else 0
        gain += max(0.0, item.value) * item.most * repeats
    chain.walk.work += 5 + 2 * chain.walk.opened
    return gain


@kernel
def _shortlist(chain: Chain, capacity: int, repeats: int, lead: int) -> int:
    """Order the items that the run can take: first the long, and those that it finishes snugly."""
    walk, ranking, P = chain.walk, chain.ranking, chain.P
    count = 0
    for k in range(walk.opened):
        i = chain.open_items[k]
        item = chain.items[i]
        if item.most == 0:
            continue
        pieces = item.most * repeats
        rank = P[10] * item.span / capacity + P[11] * uniform(walk)
        if pieces >= item.remaining:
            rank = (rank + P[9]) * (item.remaining / pieces) ** 2
        at = count
        while at > 0 and (i == lead or (ranking[at - 1].rank < rank and ranking[at - 1].item != lead)):
            ranking[at].item, ranking[at].rank = ranking[at - 1].item, ranking[at - 1].rank
            at -= 1
        ranking[at].item, ranking[at].rank = i, rank
        walk.work += 6 + (count - at) // 2
        count += 1
    return count


@kernel
def _list_wanted(chain: Chain, count: int, capacity: int, repeats: int, allowed: float) -> None:
    walk, P = chain.walk, chain.P
    scale = allowed * P[7] * (1 + P[8] * uniform(walk) ** 3)
    per_span = scale * P[13] / capacity / repeats
    for c in range(count):
        candidate, item = chain.candidates[c], chain.items[chain.ranking[c].item]
        candidate.item, candidate.span = chain.ranking[c].item, item.span
        candidate.most, candidate.wanted = item.most, item.remaining
        candidate.value, candidate.surplus_cost = item.value, item.surplus_cost
        candidate.lure = per_span * item.span * uniform(walk)
        finishes = candidate.most * repeats >= item.remaining
        candidate.bonus = scale * (P[12] + uniform(walk)) if finishes else 0.0
    walk.work += 10 + 3 * count


@kernel
def _list_padding(chain: Chain, count: int, capacity: int, repeats: int) -> int:
    """Add pieces that nobody wants, where they are cheaper than waste or keep it in its limit."""
    total = len(chain.items)
    offset = below(chain.walk, total)
    for k in range(min(total, 40)):
        i = (offset + k) % total
        item = chain.items[i]
        spare = (item.remaining + item.allowance) // repeats
        spare -= (max(0, item.remaining) + repeats - 1) // repeats
        spare = min(spare, capacity // item.span)
        if spare > 0:
            candidate = chain.candidates[count]
            candidate.item, candidate.span, candidate.most = i, item.span, spare
            candidate.wanted, candidate.surplus_cost = 0, item.surplus_cost
            candidate.value = candidate.lure = candidate.bonus = 0.0
            count += 1
        chain.walk.work += 4
    return count


@kernel
def _look_ahead(chain: Chain, count: int, repeats: int) -> None:
    """Note on each candidate the most that it and the later ones can add."""
    gain = lure = density = 0.0
    for c in range(count - 1, -1, -1):
        candidate = chain.candidates[c]
        per_piece = max(0.0, _gain(candidate, repeats), -candidate.surplus_cost * repeats)
        candidate.gain_left = gain = gain + per_piece * candidate.most
        candidate.density = density = max(density, per_piece / candidate.span)
        candidate.lure_left = lure = lure + candidate.bonus + candidate.lure * candidate.wanted
    chain.walk.work += 2 * count


@kernel
def _gain(candidate: Record, pieces: int) -> float:
    useful = min(pieces, candidate.wanted)
    gain: float = candidate.value * useful - candidate.surplus_cost * (pieces - useful)
    return gain


@kernel
def _search(chain: Chain, capacity: int, repeats: int, needed: float, wanted: int, count: int, forced: int) -> int:
    """Leave the best pattern found in `picks`, and return its number of picks."""
    rules, candidates, path = chain.rules, chain.candidates, chain.picks
    credit = repeats * rules.offcut_credit
    best, best_depth, steps = -np.inf, 0, 0
    limit = chain.P[14]
    path[0].room, path[0].pieces, path[0].distinct = capacity, 0, 0
    path[0].gain = path[0].lure = 0.0
    path[1].candidate, path[1].count = -1, 0
    depth = 1
    while depth > 0 and steps < limit + 2 * count:
        before, pick = path[depth - 1], path[depth]
        steps += 1
        if depth <= forced and pick.count > 0:
            break
        pick.count -= 1
        if pick.count < 1:
            # On to the next candidate that fits. The first pick must be a wanted piece.
            c, stop = pick.candidate + 1, wanted if depth == 1 else count
            while c < stop and candidates[c].span > before.room:
                c += 1
            if c == stop:
                depth -= 1
                continue
            candidate = candidates[c]
            promise = before.gain + credit * before.room
            promise += min(candidate.gain_left, before.room * candidate.density)
            if promise < needed or promise + before.lure + candidate.lure_left <= best:
                depth -= 1
                continue
            pick.candidate, pick.count = c, min(candidate.most, rules.max_pieces - before.pieces)
            if pick.count * candidate.span > before.room:
                pick.count = before.room // candidate.span
            pick.distinct = before.distinct + 1
            if c >= wanted:
                for earlier in path[1:depth]:
                    pick.distinct -= candidates[earlier.candidate].item == candidate.item
            if pick.distinct > rules.max_distinct:
                pick.count = 0
                continue

        candidate = candidates[pick.candidate]
        pieces = pick.count * repeats
        pick.room = before.room - pick.count * candidate.span
        pick.pieces = before.pieces + pick.count
        pick.gain = before.gain + _gain(candidate, pieces)
        pick.lure = before.lure + candidate.lure * min(pieces, candidate.wanted)
        if pieces >= candidate.wanted:
            pick.lure += candidate.bonus
        gain = pick.gain + credit * offcut(rules, pick.room)
        better = depth >= forced and gain >= needed and gain + pick.lure > best
        if better and not wastes_too_much(rules, pick.room, pick.pieces):
            best, best_depth = gain + pick.lure, depth
            limit = min(limit, steps + chain.P[15])
            for d in range(1, depth + 1):
                path[d].best_candidate, path[d].best_count = path[d].candidate, path[d].count
        if pick.pieces < rules.max_pieces and (pick.distinct < rules.max_distinct or count > wanted):
            depth += 1
            path[depth].candidate, path[depth].count = pick.candidate, 0
    chain.walk.work += 4 * steps
    return best_depth
