"""`method = exact`: spend the time limit on a proof over all patterns.

The least stock, and ties, are proved by `milp`; setups by the ladder, with no limit on its work.
"""

import math
from collections.abc import Iterable

from xlcutstock.solver.annealing.schedule import Annealing
from xlcutstock.solver.form.incumbent import Incumbent
from xlcutstock.solver.form.instance import Column
from xlcutstock.solver.kernels.rules import UNLIMITED
from xlcutstock.solver.proofs.ladder import Ladder, worth_climbing
from xlcutstock.solver.proofs.prover import Prover
from xlcutstock.solver.running.effort import EFFORTS, Means

MOST_PATTERNS = 40_000

# Times the annealing of `normal`, or of a lower effort.
EASY_PROOF = 2  # most proofs end within it
ANOTHER_LOOK = 8  # a second or two, against the minute that the rungs which are left may take
ROUNDS = 16


def prove(best: Incumbent, means: Means, patterns: Iterable[Column]) -> str:
    """Improve the plan and its bounds until they meet, if time allows. Say how that ended."""
    rules, clock = best.instance.rules, means.clock
    prover = Prover(best, clock, nodes=None)
    if not best.instance.provable:
        return "not proved: a price, rate or length has too many digits for a proof"
    clock.doing = "Proving"
    if not rules["setup_cost"] and rules["max_setups"] == UNLIMITED and not best.least_cost:
        prover.least_material(MOST_PATTERNS)
    if worth_climbing(best, math.inf) and not clock.is_up():
        _climb(best, means, patterns)
    listed = best.finished or clock.is_up() or prover.over_all(MOST_PATTERNS)
    if best.finished:
        return "proved over all patterns"
    if not listed:
        return f"not proved: more than {MOST_PATTERNS:,} patterns could matter"
    return "not proved within time_limit" if clock.struck else "not proved"


def _climb(best: Incumbent, means: Means, patterns: Iterable[Column]) -> None:
    """Before a hard proof, anneal again: a slightly cheaper plan makes each tree far smaller."""
    ladder = Ladder(best, means, patterns)
    work = min(means.effort.annealing, EFFORTS["normal"].annealing)
    ladder.climb(EASY_PROOF * work)
    annealing = Annealing(best, means)
    for _ in range(ROUNDS):
        if best.valid and not ladder.at_the_top and not means.clock.is_up():
            annealing.press()
            annealing.round(ANOTHER_LOOK * work / ROUNDS)
    ladder.climb(math.inf)
