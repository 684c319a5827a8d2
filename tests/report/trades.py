"""Known plans with mitres, weights, fillers, shortfalls and pieces that are too long."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction as F

from xlcutstock.model.cost import cost_of
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.pattern import Cut, Layout, Pattern, Placed
from xlcutstock.model.problem import problems_of
from xlcutstock.model.result import Plan, Result, Stage, Status
from xlcutstock.model.settings import Settings
from xlcutstock.model.shape import Shape, joint
from xlcutstock.model.verify import verify


def planned(job, *runs):
    """One material's plan. Each run is its repeats, and then its orders along the bar."""
    (problem,) = problems_of(job)
    patterns = tuple(_pattern(problem, repeat, orders) for repeat, *orders in runs)
    plan = Plan(problem, Status.SHORT, patterns, stages=(Stage("anneal", patterns),))
    if not plan.unfilled:
        plan = replace(plan, status=Status.OPTIMAL, bound=cost_of(problem, patterns).total)
    elif {cut.size for cut in plan.unfilled} <= {item.size for item in problem.too_long}:
        plan = replace(plan, rest=Status.OPTIMAL)
    return Result(job, (verify(plan),))


def _pattern(problem, repeat, orders):
    sizes = Counter(order.size for order in orders)
    cuts = tuple(Cut(size.length, pieces, size.shape) for size, pieces in sizes.items())
    layout = laid(orders, problem.settings) if problem.is_mitred else None
    return Pattern(problem.supplies[0], repeat, cuts, layout)


def laid(orders, settings):
    """End to end, each as it was ordered."""
    pieces, start = [], settings.trim_start
    for order in orders:
        if pieces:
            start = pieces[-1].stop + joint(pieces[-1].ends[1], order.shape.ends[0], settings.kerf)
        pieces.append(Placed(order.size, start, order.shape.left, order.shape.right))
    return Layout(tuple(pieces), pieces[-1].stop + pieces[-1].ends[1].kerf(settings.kerf))


def frames(**settings):
    """Three sizes of 500. A side and a brace nest by 50, so two sides and a brace fit 1400."""
    side = Order(F(500), 4, "Side", shape=Shape(F(45), F(45), F(50)))
    brace = Order(F(500), 2, "Brace", shape=Shape(F(-45), F(-45), F(50)))
    post = Order(F(500), 2, "Post")
    job = Job((side, brace, post), (Stock(F(1400)),), Settings(unit="mm", **settings))
    return planned(
        replace(job, weights={None: F(2, 1000)}), (2, side, brace, side), (1, post, post)
    )


def coils():
    """Coils of 6,000 kg, so a millimetre of width weighs 5. Its labels must stay as typed."""
    wide = Order(F(300), 4, "Long bar", "DX51", weight=F(5500), min_quantity=4)
    narrow = Order(F(200), 5, "B", "DX51", weight=F(4400), min_quantity=4)
    filler = Order(F(70), 0, "Strapping", "DX51", max_quantity=8)
    settings = Settings(unit="mm", underrun=F(1, 10), min_offcut=F(100), trim_start=F(10))
    stock = (Stock(F(1200), 3, F(4000), "DX51"),)
    job = Job((wide, narrow, filler), stock, settings, weights={"DX51": F(5)})
    job = replace(job, slitting=True, has_coils=True)
    return planned(job, (2, wide, wide, narrow, narrow, filler))


def skipping(bars=None):
    """Two pieces are too long. The other four take two bars."""
    long, short = Order(F(1500), 2, "Long"), Order(F(500), 4, "Short")
    job = Job((long, short), (Stock(F(1000), bars),), Settings(unit="mm", too_long="skip"))
    return planned(job, (bars or 2, short, short))
