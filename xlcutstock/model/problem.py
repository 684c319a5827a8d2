"""One material's share of a job, with equal rows merged: what the solver is asked."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import Overrun, Settings


@dataclass(frozen=True)
class Item:
    """All the orders of one length: cut from `quantity` up to `most` (None: any number)."""

    length: Fraction
    quantity: int
    most: int | None
    orders: tuple[Order, ...] = field(default=(), compare=False, repr=False)


@dataclass(frozen=True)
class Supply:
    """All the stock of one length and price. `price` is None only if no stock is priced."""

    length: Fraction
    quantity: int | None
    price: Fraction | None
    rows: tuple[Stock, ...] = field(default=(), compare=False, repr=False)

    @property
    def worth(self) -> Fraction:
        """What "least stock" counts for one bar."""
        return self.length if self.price is None else self.price


@dataclass(frozen=True)
class Problem:
    material: str | None
    items: tuple[Item, ...]  # longest first
    supplies: tuple[Supply, ...]  # longest first, then cheapest
    settings: Settings

    def amended(self, **settings: Any) -> "Problem":
        return replace(self, settings=replace(self.settings, **settings))

    def unrated(self) -> "Problem":
        """With the least stock as its aim."""
        return self.amended(method="anneal", waste_cost=None, setup_cost=None, surplus_cost=None)

    def cutting(self, pieces: Mapping[Fraction, int]) -> "Problem":
        """With these exact quantities in place of the orders."""
        return replace(
            self,
            items=tuple(Item(length, n, n) for length, n in sorted(pieces.items(), reverse=True)),
        )

    def from_longest_stock(self) -> "Problem":
        """With any amount of the longest stock, and no other."""
        return replace(self, supplies=(Supply(self.supplies[0].length, None, None),))


def problems_of(job: Job) -> list[Problem]:
    """One problem per material."""
    orders: dict[str | None, list[Order]] = defaultdict(list)
    for order in job.orders:
        orders[order.material].append(order)
    return [
        Problem(
            material,
            _items(rows, job.settings.allowed_overrun),
            _supplies(job.stock_for(material), job.priced),
            job.settings,
        )
        for material, rows in orders.items()
    ]


def most_of(order: Order, overrun: Overrun) -> int | None:
    """The most pieces that one order row may get."""
    if order.max_quantity is not None:
        return order.max_quantity
    return None if overrun == "any" else order.quantity + int(order.quantity * overrun)


def _items(orders: list[Order], overrun: Overrun) -> tuple[Item, ...]:
    alike: dict[Fraction, list[Order]] = defaultdict(list)
    for order in orders:
        alike[order.length].append(order)
    return tuple(
        Item(
            length,
            sum(order.quantity for order in rows),
            _total(most_of(order, overrun) for order in rows),
            tuple(rows),
        )
        for length, rows in sorted(alike.items(), reverse=True)
    )


def _supplies(stock: list[Stock], priced: bool) -> tuple[Supply, ...]:
    alike: dict[tuple[Fraction, Fraction | None], list[Stock]] = defaultdict(list)
    for row in stock:
        alike[row.length, (row.price or Fraction(0)) if priced else None].append(row)
    supplies = (
        Supply(length, _total(row.quantity for row in rows), price, tuple(rows))
        for (length, price), rows in alike.items()
    )
    return tuple(sorted(supplies, key=lambda supply: (-supply.length, supply.worth)))


def _total(counts: Iterable[int | None]) -> int | None:
    """A sum in which None is "unlimited"."""
    total = 0
    for count in counts:
        if count is None:
            return None
        total += count
    return total
