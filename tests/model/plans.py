"""Short ways to write a problem and its patterns."""

from fractions import Fraction as F

from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.pattern import Cut, Pattern
from xlcutstock.model.problem import problems_of
from xlcutstock.model.settings import Settings

BAR = Stock(F(100))


def problem_of(orders, stock=BAR, **settings):
    rows = tuple(Order(F(length), quantity) for length, quantity in orders.items())
    return problems_of(Job(rows, (stock,), Settings(**settings)))[0]


def pattern_of(problem, repeat, cuts):
    return Pattern(problem.supplies[0], repeat, tuple(Cut(F(n), a) for n, a in cuts.items()))
