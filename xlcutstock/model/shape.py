"""A piece's two ends, and the room that mitres take on a bar.

Angles are in degrees off square. Above 0 the top edge is cut back, and below 0 the bottom. Tangents
and cosines are rounded so that no piece comes out short: runs down, and kerfs up.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

STEEPEST = 80  # degrees off square

_ZERO = Fraction(0)
_NOISE = 1e-7  # of floating point, in the last decimal kept: tan 45° is 1, not 0.99999


class End(NamedTuple):
    angle: Fraction
    depth: Fraction  # of the profile, in the plane of the cut; 0 if it is not known

    @property
    def run(self) -> Fraction:
        """How far along the bar the cut reaches."""
        return self.depth * _tangent(abs(self.angle))

    def kerf(self, blade: Fraction) -> Fraction:
        """What the blade takes, measured along the bar."""
        return blade * _secant(abs(self.angle))


class Shape(NamedTuple):
    left: Fraction = _ZERO
    right: Fraction = _ZERO
    depth: Fraction = _ZERO
    turn: bool = False  # it may be turned end for end, and rolled over

    @property
    def is_square(self) -> bool:
        return not (self.left or self.right)

    @property
    def ends(self) -> tuple[End, End]:
        return End(self.left, self.depth), End(self.right, self.depth)

    @property
    def lies(self) -> tuple[tuple[Fraction, Fraction], ...]:
        """The (left, right) angles that it may have on the bar, its own first."""
        left, right = self.left, self.right
        turned = [(-left, -right), (right, left), (-right, -left)] if self.turn else []
        return tuple(dict.fromkeys([(left, right), *turned]))

    @property
    def standard(self) -> "Shape":
        """The same for all shapes that can take each other's place."""
        return SQUARE if self.is_square else Shape(*max(self.lies), self.depth, self.turn)


SQUARE = Shape()


class Size(NamedTuple):
    """What tells pieces apart at the saw. `length` is overall, from the first point to the last."""

    length: Fraction
    shape: Shape = SQUARE

    def __hash__(self) -> int:
        return hash(self.length.as_integer_ratio())  # a Fraction's own hash is slow

    @property
    def net(self) -> Fraction:
        """The length along its middle: the material that it holds."""
        if not self.shape.depth:
            return self.length
        left, right = self.shape.ends
        return self.length - (left.run + right.run) / 2

    @property
    def is_possible(self) -> bool:
        """Whether its two cuts do not cross."""
        left, right = self.shape.ends
        same_edge = left.angle * right.angle > 0
        shortened = left.run + right.run if same_edge else max(left.run, right.run)
        return self.length >= shortened and self.net > 0


def joint(before: End, after: End, blade: Fraction) -> Fraction:
    """The least from one piece's last point to the next one's first. Below 0 where they nest.

    Ends of different depths are cut in different planes, and do not nest.
    """
    nests = before.angle * after.angle < 0 and before.depth == after.depth
    return max(before.kerf(blade), after.kerf(blade)) - (min(before.run, after.run) if nests else 0)


@lru_cache(maxsize=4096)
def _tangent(angle: Fraction) -> Fraction:
    return Fraction(math.floor(10**5 * math.tan(math.radians(angle)) + _NOISE), 10**5)


@lru_cache(maxsize=4096)
def _secant(angle: Fraction) -> Fraction:
    return Fraction(math.ceil(10**4 / math.cos(math.radians(angle)) - _NOISE), 10**4)
