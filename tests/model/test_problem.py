from fractions import Fraction as F

import pytest

from tests.model.plans import BAR
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.problem import problems_of
from xlcutstock.model.settings import Settings


def test_each_material_is_a_problem_with_its_own_stock():
    orders = (Order(F(4), 1, material="oak"), Order(F(4), 2, material="ash"))
    oak, ash = problems_of(Job(orders, (BAR, Stock(F(120), material="ash"))))
    assert (oak.material, [s.length for s in oak.supplies]) == ("oak", [100])
    assert (ash.material, [s.length for s in ash.supplies]) == ("ash", [120, 100])


def test_equal_lengths_are_merged_longest_first_and_keep_their_rows():
    orders = (Order(F(4), 1, "a"), Order(F(9), 2, "b"), Order(F(4), 3, "c"))
    (problem,) = problems_of(Job(orders, (BAR,)))
    items = [(i.length, i.quantity, [o.label for o in i.orders]) for i in problem.items]
    assert items == [(9, 2, ["b"]), (4, 4, ["a", "c"])]


@pytest.mark.parametrize(
    ("settings", "cap", "most"),
    [
        ({}, None, 60),
        ({"overrun": F(5, 100)}, None, 62),  # rounded down row by row: 5% of 60 would be 3
        ({"overrun": "any"}, None, None),
        ({"overrun": "any"}, 32, 64),
        ({}, 32, 64),
        ({"waste_cost": F(1), "surplus_cost": F(1)}, None, None),
        ({"waste_cost": F(1), "surplus_cost": F(1), "overrun": F(0)}, None, 60),
    ],
)
def test_the_most_that_may_be_cut(settings, cap, most):
    job = Job((Order(F(4), 30, max_quantity=cap),) * 2, (BAR,), Settings(**settings))
    assert problems_of(job)[0].items[0].most == most


def test_like_stock_is_merged_and_the_rack_is_free_beside_priced_stock():
    stock = (Stock(F(100), price=F(8)), Stock(F(100), 2), Stock(F(100), 3))
    (problem,) = problems_of(Job((Order(F(4), 1),), stock))
    assert [(s.quantity, s.worth) for s in problem.supplies] == [(5, 0), (None, 8)]
