"""Mitres as the planner's own list writes them."""

from collections import Counter
from fractions import Fraction

from xlcutstock.model.job import Job
from xlcutstock.model.problem import Problem
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import Shape, Size
from xlcutstock.model.units import show


def as_listed(angle: Fraction, settings: Settings) -> Fraction:
    """`angle` is in degrees off square."""
    return 90 - angle if settings.square == "90" else angle


def angles_text(shape: Shape, settings: Settings) -> str:
    return "/".join(f"{show(as_listed(end.angle, settings))}°" for end in shape.ends)


def mitres_of(problem: Problem) -> dict[Size, str]:
    """What tells each mitred size from the others of its length. As a rule its angles do."""
    settings = problem.settings
    texts = {
        item.size: angles_text(item.ordered_shape, settings)
        for item in problem.items
        if not item.shape.is_square
    }
    alike = Counter((size.length, text) for size, text in texts.items())
    return {
        size: text if alike[size.length, text] == 1 else f"{text}, {_profile(size.shape, settings)}"
        for size, text in texts.items()
    }


def _profile(shape: Shape, settings: Settings) -> str:
    depth = f"depth {show(shape.depth, settings.unit)}" if shape.depth else "no depth"
    return f"{depth}, turns" if shape.turn else depth


def how_read(job: Job) -> str | None:
    """Tools differ on signs, so the planner must be able to check ours. None without mitres."""
    shapes = {order.shape for order in job.orders if not order.shape.is_square}
    if not shapes:
        return None
    side, leaning = (
        angles_text(Shape(Fraction(45), Fraction(right)), job.settings) for right in (45, -45)
    )
    return (
        f"Angles are left/right, with {job.settings.square or 0}° as a square cut: {side} is a "
        f"side of a frame, and {leaning} a parallelogram. {_turning(shapes)} {_nesting(shapes)}"
    )


def _turning(shapes: set[Shape]) -> str:
    if not any(shape.turn for shape in shapes):
        return "Every piece lies as it was given."
    which = "Pieces" if all(shape.turn for shape in shapes) else "Some pieces"
    return f"{which} may be turned end for end and rolled over."


def _nesting(shapes: set[Shape]) -> str:
    if not any(shape.depth for shape in shapes):
        return "No depth is given, so no two mitres nest."
    where = "" if all(shape.depth for shape in shapes) else "Where a depth is given, "
    return f"{where}neighbours nest if their ends slope the same way.".capitalize()
