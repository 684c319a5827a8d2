"""Simulated annealing by two kinds of move: ruin and recreate, and the relay."""

import numpy as np

from xlcutstock.solver.annealing.kernels.chain import (
    OFF,
    ON,
    ZERO,
    Chain,
    book,
    close_run,
    copy_run,
    list_open,
    same_pattern,
    setups_cost,
    uniform,
)
from xlcutstock.solver.annealing.kernels.recreate import recreate
from xlcutstock.solver.annealing.kernels.relay import relay
from xlcutstock.solver.annealing.kernels.ruin import ruin
from xlcutstock.solver.kernels.jit import by_reference, entry, kernel
from xlcutstock.solver.kernels.rules import bar_cost, wastes_too_much

TIE = 1e-6  # scores this close are equal


@entry
def open_books(given: Chain) -> None:
    """Take the first `walk.setups` runs as the chain's plan, and as its best."""
    chain, walk = by_reference(given), given.walk
    for row in range(walk.setups):
        close_run(chain, row)
        book(chain, row, ON)
    list_open(chain)
    walk.score = _score(chain, walk.setups)
    _keep_as_best(chain)


@entry
def wander(given: Chain, temperature: float, work: int) -> None:
    """Make moves at one temperature until `work` more is done. At 0, ties are settled too."""
    chain, walk = by_reference(given), given.walk
    stop = walk.work + work
    while walk.work < stop:
        cost, tie, scrap = walk.cost, walk.tie, walk.scrap
        # Drawing the acceptance threshold first lets a doomed move be given up early.
        ceiling = walk.score - temperature * np.log(uniform(walk)) + TIE
        _move(chain, ceiling)
        moved = (_score(chain, walk.kept + walk.built), walk.tie, walk.scrap)
        if moved[0] > ceiling or (temperature == 0 and _beats((walk.score, tie, scrap), moved)):
            for row in range(walk.kept, walk.setups + walk.built):
                book(chain, row, ON if row < walk.setups else OFF)
            walk.cost, walk.tie, walk.scrap = cost, tie, scrap
            continue
        _accept(chain)
        best = (walk.best_score, walk.best_tie, walk.best_scrap)
        if _beats((walk.score, walk.tie, walk.scrap), best):
            _keep_as_best(chain)


@kernel
def _move(chain: Chain, ceiling: float) -> None:
    walk, began = chain.walk, chain.walk.work
    relays = walk.relayed < walk.relaying * began
    if relays:
        relay(chain, ceiling)
    else:
        ruin(chain)
        recreate(chain, ceiling)
    walk.work += 40
    if len(chain.stocks) > 1:
        for row in range(walk.setups, walk.setups + walk.built):
            _restock(chain, row)
    walk.relayed += relays * (walk.work - began)


@kernel
def _restock(chain: Chain, row: int) -> None:
    """Move a run to the cheapest stock that holds it; among equals, the shortest."""
    rules, run = chain.rules, chain.runs[row]
    book(chain, row, OFF)
    least = np.inf
    for s in range(len(chain.stocks)):
        stock = chain.stocks[s]
        room = stock.capacity - run.load
        if room < 0:
            break
        if stock.left >= run.repeats and not wastes_too_much(rules, room - run.wide, run.lost):
            cost = bar_cost(rules, stock, run.load + run.wide)
            if cost <= least:
                least, run.stock = cost, s
    book(chain, row, ON)
    chain.walk.work += len(chain.stocks)


@kernel
def _score(chain: Chain, setups: int) -> float:
    score: float = chain.walk.cost + setups_cost(chain.rules, setups)
    for i in chain.open_items[: chain.walk.opened]:
        score += chain.items[i].unfilled_cost * chain.items[i].remaining
    return score


@kernel
def _beats(one: tuple[float, float, float], other: tuple[float, float, float]) -> bool:
    """Compare two plans by score, then tie, then scrap."""
    if abs(one[0] - other[0]) > TIE:
        return one[0] < other[0]
    return one[1] < other[1] if abs(one[1] - other[1]) > TIE else one[2] < other[2]


@kernel
def _accept(chain: Chain) -> None:
    """Move the new runs down over the ruined ones, merging any that the plan already has."""
    walk = chain.walk
    setups = walk.kept
    for row in range(walk.setups, walk.setups + walk.built):
        twin = ZERO
        while twin < setups and not same_pattern(chain, row, twin):
            twin += 1
        walk.work += twin
        if twin < setups:
            chain.runs[twin].repeats += chain.runs[row].repeats
        else:
            copy_run(chain, row, setups)
            setups += 1
    walk.setups = setups
    walk.score = _score(chain, setups)


@kernel
def _keep_as_best(chain: Chain) -> None:
    walk = chain.walk
    walk.best_score, walk.best_tie, walk.best_scrap = walk.score, walk.tie, walk.scrap
    walk.best_setups = walk.setups
    for row in range(walk.setups):
        copy_run(chain, row, walk.best_row + row)
    walk.work += 4 * walk.setups
