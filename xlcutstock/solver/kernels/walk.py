"""Simulated annealing by ruin and recreate (Schrimpf and others, 2000)."""

import numpy as np

from xlcutstock.solver.kernels.chain import (
    Chain,
    book,
    copy_run,
    list_open,
    same_pattern,
    setups_cost,
    uniform,
)
from xlcutstock.solver.kernels.jit import by_reference, entry, kernel
from xlcutstock.solver.kernels.recreate import recreate, restock
from xlcutstock.solver.kernels.ruin import ruin

TIE = 1e-6  # scores this close are equal


@entry
def open_books(given: Chain) -> None:
    """Take the first `walk.setups` runs as the chain's plan, and as its best."""
    chain, walk = by_reference(given), given.walk
    for row in range(walk.setups):
        book(chain, row, 1)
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
        ruin(chain)
        recreate(chain, ceiling)
        walk.work += 40
        walk.moves += 1
        if len(chain.stocks) > 1:
            for row in range(walk.setups, walk.setups + walk.built):
                restock(chain, row)
        score = _score(chain, walk.kept + walk.built)
        if score <= ceiling and (temperature > 0 or not _beats(walk.score, tie, scrap, score, walk.tie, walk.scrap)):
            _accept(chain)
            walk.accepted += 1
            if _beats(walk.score, walk.tie, walk.scrap, walk.best_score, walk.best_tie, walk.best_scrap):
                _keep_as_best(chain)
        else:
            for row in range(walk.kept, walk.setups + walk.built):
                book(chain, row, 1 if row < walk.setups else -1)
            walk.cost, walk.tie, walk.scrap = cost, tie, scrap


@kernel
def _score(chain: Chain, setups: int) -> float:
    score: float = chain.walk.cost + setups_cost(chain.rules, setups)
    for i in chain.open_items[: chain.walk.opened]:
        score += chain.items[i].unfilled_cost * chain.items[i].remaining
    return score


@kernel
def _beats(score: float, tie: float, scrap: float, score2: float, tie2: float, scrap2: float) -> bool:
    if abs(score - score2) > TIE:
        return score < score2
    return tie < tie2 if abs(tie - tie2) > TIE else scrap < scrap2


@kernel
def _accept(chain: Chain) -> None:
    """Move the new runs down over the ruined ones, merging any that the plan already has."""
    walk = chain.walk
    setups = walk.kept
    for row in range(walk.setups, walk.setups + walk.built):
        twin = 0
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
