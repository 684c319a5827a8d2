"""What each end of a mitred piece takes of any joint, at least.

Any shares that add up to no more than the joints give true bounds. The nearer they come to the
joints of a good plan, the tighter the bounds, and the fewer patterns only seem to fit.
"""

import numpy as np
from numpy.typing import NDArray

from xlcutstock.solver.kernels.rules import Records

Lengths = NDArray[np.int64]


def shares_of(lies: Records, pieces: Lengths | None) -> tuple[Lengths, Lengths]:
    """For each lie's left end, and its right. Each side takes up all that the other leaves."""
    runs = abs(lies["left_run"])
    saved = runs // 2 if pieces is None else _saved_where_scarce(lies, pieces)
    right = _least(lies, "right", "left", lies["left_kerf"] // 2 - saved)
    return _least(lies, "left", "right", right), right


def _saved_where_scarce(lies: Records, pieces: Lengths) -> Lengths:
    """How much of its run each left end is credited with.

    A joint saves each stretch of run that both its ends have. Where more ends of one side have
    that stretch than of the other, one more of them saves nothing: the scarce side gets the credit.
    """
    saved = np.zeros(len(lies), np.int64)
    for sign in (1, -1):
        left, right = sign * lies["left_run"], -sign * lies["right_run"]
        levels = np.unique(np.maximum(0, [*left, *right, 0]))
        scarce = [pieces[left > level].sum() < pieces[right > level].sum() for level in levels]
        credit = np.cumsum([0, *(np.diff(levels) * scarce[:-1])])
        saved += credit[np.searchsorted(levels, np.maximum(0, left))]
    return saved


def _least(lies: Records, side: str, other: str, shares: Lengths) -> Lengths:
    """The least that is left of any joint for each end of one side, given the other's `shares`."""
    ends = lies[[f"{side}_kerf", f"{side}_run", "plane"]].tolist()
    kerfs, runs, found = lies[f"{other}_kerf"], lies[f"{other}_run"], {}
    for kerf, run, plane in set(ends):
        nests = (np.sign(runs) * run < 0) & (lies["plane"] == plane)
        joints = np.maximum(kerf, kerfs) - np.minimum(abs(run), abs(runs)) * nests
        found[kerf, run, plane] = (joints - shares).min()
    return np.array([found[end] for end in ends])
