"""Plans with mitres, fillers and shortfalls, laid out without the solver."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction as F

from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.pattern import Cut, Layout, Pattern, Placed
from xlcutstock.model.problem import problems_of
from xlcutstock.model.result import Plan, Result, Status
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import Shape, Size, joint


def mitred(length, quantity, left, right, label="", depth=40, turn=True, **more):
    return Order(F(length), quantity, label, shape=Shape(F(left), F(right), F(depth), turn), **more)


def laid_out(problem, repeat, *lies):
    """Each of `lies` is an order and the angles with which its piece lies."""
    settings, pieces = problem.settings, []
    for order, left, right in lies:
        piece = Placed(order.size, settings.trim_start, F(left), F(right))
        if pieces:
            gap = joint(pieces[-1].ends[1], piece.ends[0], settings.kerf)
            piece = piece._replace(start=pieces[-1].stop + gap)
        pieces.append(piece)
    sizes = Counter(piece.size for piece in pieces)
    cuts = tuple(Cut(size.length, count, size.shape) for size, count in sizes.items())
    rest = pieces[-1].stop + pieces[-1].ends[1].kerf(settings.kerf)
    return Pattern(problem.supplies[0], repeat, cuts, Layout(tuple(pieces), rest))


def frames(**settings):
    """Tube that nests, turned in every way; and square flat bar."""
    side = mitred(1200, 7, 45, 45, "Côté A", material="SHS 40")
    other = mitred(1200, 2, -45, -45, "Стойка", material="SHS 40")
    brace = mitred(725, 4, 30, 0, "Strebe", material="SHS 40")
    stub = Order(F(150), 3, "=1+1", "SHS 40")
    flat = Order(F("1828.8"), 3, "Flat", "Flat 50")
    stated = Settings(kerf=F(3), trim_start=F(10), unit="mm", min_offcut=F(500))
    job = Job((side, other, brace, stub, flat), (Stock(F(6000)),), replace(stated, **settings))
    tube, bar = problems_of(job)
    patterns = (
        laid_out(tube, 2, *[(side, 45, 45), (side, -45, -45)] * 2, (brace, 30, 0)),
        laid_out(tube, 1, (brace, 0, 30), (side, 45, 45), (brace, 0, -30), *[(stub, 0, 0)] * 3),
    )
    square = (Pattern(bar.supplies[0], 1, (Cut(flat.length, 3),)),)
    plans = (Plan(tube, Status.FEASIBLE, patterns), Plan(bar, Status.FEASIBLE, square))
    return Result(job, plans)


def coils(**settings):
    """A slitter's, with a filler, a shortfall within underrun, and a width that is too wide."""
    orders = (
        Order(F(1500), 1, "Wide"),
        Order(F(300), 10, "A"),
        Order(F("85.5"), 0, "Band", max_quantity=6),
        Order(F(40), 0, max_quantity=3),
    )
    stated = Settings(unit="mm", trim_start=F(7), underrun=F(1, 10), too_long="skip")
    job = Job(orders, (Stock(F(1200)),), replace(stated, **settings), slitting=True)
    (problem,) = problems_of(job)
    cuts = (Cut(F(300), 3), Cut(F("85.5"), 2), Cut(F(40), 1))
    return Result(job, (Plan(problem, Status.SHORT, (Pattern(problem.supplies[0], 3, cuts),)),))


def one_bar(lies, stock=6000, **settings):
    """Each of `lies` is a length and two angles."""
    sizes = Counter(Size(F(length), Shape(F(a), F(b), F(40), True)) for length, a, b in lies)
    orders = {size: Order(size.length, count, shape=size.shape) for size, count in sizes.items()}
    job = Job(tuple(orders.values()), (Stock(F(stock)),), Settings(kerf=F(3), **settings))
    (problem,) = problems_of(job)
    placed = ((orders[Size(F(n), Shape(F(a), F(b), F(40), True))], a, b) for n, a, b in lies)
    return Result(job, (Plan(problem, Status.FEASIBLE, (laid_out(problem, 1, *placed),)),))
