"""A material's mitres in whole numbers: spans that no order can undercut, and each bar's layout."""

import random
import threading
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from xlcutstock.model.pattern import Layout, Placed
from xlcutstock.model.problem import Problem
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import Shape, Size
from xlcutstock.solver.form.shares import shares_of
from xlcutstock.solver.kernels import laying
from xlcutstock.solver.kernels.jit import COMPILED
from xlcutstock.solver.kernels.rules import Records

Piles = tuple[tuple[int, int], ...]  # (form, pieces), by rising form

MEMO = 2**13  # patterns that a saw remembers
TABLE = 2**16
# The most steps for which a bar's best order is sought. With few forms the same bars come up
# again and again, and are remembered; with many, each costs anew.
FEW_FORMS = 12
MOST_STEPS, MOST_STEPS_OF_MANY = (2**19, 2**14) if COMPILED else (2**12, 2**10)


def lengths_of(problem: Problem) -> Iterator[Fraction]:
    """Those that mitres add, which have to be whole numbers too."""
    for shape in {item.shape for item in problem.items}:
        for end in shape.ends:
            yield from (end.run / 2, end.kerf(problem.settings.kerf) / 2)


class Mitres:
    """Lengths are times `scale`. Threads may share it: each search takes a `saw` of its own."""

    def __init__(self, problem: Problem, scale: int) -> None:
        self.shapes = sorted({item.shape for item in problem.items})
        self.form_of = {shape: form for form, shape in enumerate(self.shapes)}
        self._angles = [(self.form_of[each], *lie) for each in self.shapes for lie in each.lies]
        lying = [Shape(left, right, self.shapes[form].depth) for form, left, right in self._angles]
        self._lies = lies = _lies(lying, problem.settings.kerf, scale)
        self._scale = scale
        # Fillers are not counted, so that a plan made without them is laid out the same with them.
        few = len({item.shape for item in problem.items if item.quantity}) <= FEW_FORMS
        self._most_steps = MOST_STEPS if few else MOST_STEPS_OF_MANY

        before, after = shares_of(lies, self._pieces_of_each_lie(problem))
        self.bonus = int(before.max() + after.max())
        self._forms = forms = np.zeros(len(self.shapes), laying.FORM)
        forms["stop"] = np.cumsum([len(shape.lies) for shape in self.shapes])
        forms["start"][1:] = forms["stop"][:-1]
        forms["share"] = np.minimum.reduceat(before + after, forms["start"])
        runs = abs(lies["left_run"]) + abs(lies["right_run"])
        forms["wedge"] = forms["share"] + runs[forms["start"]] // 2
        kerfs = np.maximum(lies["left_kerf"], lies["right_kerf"])
        forms["wide"] = kerfs[forms["start"]] - int(problem.settings.kerf * scale)
        self.widths: list[int] = forms["wide"].tolist()
        rng = random.Random(0)
        for name in ("key", "check"):
            forms[name] = [1 + rng.getrandbits(40) for _ in self.shapes]

        shortest = min(self.span(item.size) for item in problem.items)
        self._most_pieces = (int(problem.supplies[0].length * scale) + self.bonus) // shortest + 1
        self._own, self._lock = self.saw(memo=1), threading.Lock()
        self._overhangs: dict[Piles, int] = {}

    def _pieces_of_each_lie(self, problem: Problem) -> NDArray[np.int64] | None:
        """None if pieces may turn, or if some are so short that nesting could take all of one."""
        pieces = np.zeros(len(self.shapes), np.int64)
        for item in problem.items:
            if item.shape.turn or item.size.net <= item.length / 2:
                return None
            pieces[self.form_of[item.shape]] += item.quantity
        return pieces

    def span(self, size: Size) -> int:
        return int(size.length * self._scale) + int(self._forms["share"][self.form_of[size.shape]])

    def saw(self, memo: int = MEMO) -> laying.Saw:
        saw = _saw(self._forms, self._lies, memo, TABLE, self._most_pieces)
        saw.bench["bonus"] = self.bonus
        saw.bench["most_steps"] = self._most_steps
        return saw

    def overhang(self, piles: Piles) -> int:
        if piles not in self._overhangs:
            self._overhangs[piles] = self._lay_out(piles)[0]
        return self._overhangs[piles]

    def layout(self, pieces: Counter[Size], settings: Settings) -> Layout:
        """The pieces in their best order, each as near to the start of the bar as it can be."""
        waiting: dict[int, deque[Size]] = defaultdict(deque)
        for size in sorted(pieces, reverse=True):
            waiting[self.form_of[size.shape]] += [size] * pieces[size]
        piles = sorted((form, len(sizes)) for form, sizes in waiting.items())
        _, lies, joints = self._lay_out(tuple(piles))
        placed, start = [], settings.trim_start
        # The end is freed by the bar's widest kerf, so that it does not hang on the order.
        freeing = int(settings.kerf * self._scale) + max(self.widths[form] for form in waiting)
        for lie, joint in zip(lies, [*joints, freeing], strict=True):
            form, left, right = self._angles[lie]
            placed.append(Placed(waiting[form].popleft(), start, left, right))
            start = placed[-1].stop + Fraction(joint, self._scale)
        return Layout(tuple(placed), rest=start)

    def _lay_out(self, piles: Piles) -> tuple[int, list[int], list[int]]:
        """The overhang, each piece's lie, and the joints."""
        pieces = sum(count for _, count in piles)
        joints = np.empty(pieces - 1, np.int64)
        with self._lock:
            overhang = laying.lay_out(self._own, np.array(piles, np.int64), joints)
            return int(overhang), self._own.order[:pieces].tolist(), joints.tolist()


def _saw(forms: Records, lies: Records, memo: int, table: int, pieces: int) -> laying.Saw:
    return laying.Saw(
        np.zeros(1, laying.BENCH)[0],
        forms,
        lies,
        np.zeros(memo, laying.MEMO),
        np.zeros(len(forms), laying.PILE),
        np.zeros(len(lies), laying.WAY),
        np.empty(table, np.int64),
        np.empty(pieces, np.int64),
    )


NO_SAW = _saw(np.zeros(0, laying.FORM), np.zeros(0, laying.LIE), 0, 0, 0)  # for square ends


def _lies(shapes: Sequence[Shape], blade: Fraction, scale: int) -> Records:
    lies, planes = np.zeros(len(shapes), laying.LIE), dict[Fraction, int]()
    for lie, shape in zip(lies, shapes, strict=True):
        for side, end in zip(("left", "right"), shape.ends, strict=True):
            lie[f"{side}_kerf"] = int(end.kerf(blade) * scale)
            lie[f"{side}_run"] = int(end.run * scale) * (1 if end.angle > 0 else -1)
        lie["plane"] = planes.setdefault(shape.depth, len(planes))
        lie["even"] = abs(shape.left) == abs(shape.right)
    return lies
