"""CUTGEN1, the order-list generator of Gau and Wäscher (EJOR 84, 1995, 572–579)."""

import struct
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.settings import Settings

SEED = 1994
MODULUS = 2**31 - 1


@dataclass(frozen=True)
class Instance:
    name: str
    stock: int
    lengths: tuple[int, ...]  # longest first, each once
    demands: tuple[int, ...]

    def job(self, settings: Settings | None = None) -> Job:
        rows = zip(self.lengths, self.demands, strict=True)
        orders = tuple(Order(Fraction(length), demand) for length, demand in rows)
        return Job(orders, (Stock(Fraction(self.stock)),), settings or Settings())


@dataclass(frozen=True)
class InstanceClass:
    """A series of instances, drawn one after another from one random stream."""

    name: str
    stock: int
    lengths: int  # drawn per instance, before equal ones are merged
    shortest: float  # as a share of the stock
    longest: float
    mean_demand: int
    count: int = 1
    seed: int = SEED

    def instances(self) -> Iterator[Instance]:
        stream = _lehmer(self.seed)
        for number in range(1, self.count + 1):
            lengths = sorted(map(self._length, self._draws(stream)), reverse=True)
            orders: Counter[int] = Counter()
            for length, demand in zip(lengths, self._demands(self._draws(stream)), strict=True):
                orders[length] += demand
            yield Instance(
                f"{self.name}P{number}", self.stock, tuple(orders), tuple(orders.values())
            )

    def _draws(self, stream: Iterator[float]) -> list[float]:
        return [next(stream) for _ in range(self.lengths)]

    def _length(self, draw: float) -> int:
        return int((self.shortest + (self.longest - self.shortest) * draw) * self.stock + draw)

    def _demands(self, draws: list[float]) -> list[int]:
        pieces, weight = self.lengths * self.mean_demand, sum(draws)
        demands = [max(1, int(_single(pieces * draw / weight) + 0.5)) for draw in draws[:-1]]
        return [*demands, max(1, pieces - sum(demands))]


def _lehmer(state: int) -> Iterator[float]:
    while True:
        state = 16807 * state % MODULUS
        yield state / MODULUS


def _single(number: float) -> float:
    """Rounded to 32 bits: the published instances depend on it where a share is near a half."""
    return float(struct.unpack("f", struct.pack("f", number))[0])


CLASSIC = tuple(
    InstanceClass(f"C{number}", 500, lengths, 0.02, 0.4, demand, count=5)
    for number, (lengths, demand) in enumerate(
        [(10, 10), (10, 100), (20, 10), (20, 100), (40, 10)], 1
    )
)
STANDARD = tuple(
    InstanceClass(f"type{number:02}", 1000, lengths, shortest, longest, demand, count=100)
    for number, ((shortest, longest), lengths, demand) in enumerate(
        product([(0.01, 0.2), (0.01, 0.8), (0.2, 0.8)], [10, 20, 40], [10, 100]), 1
    )
)
CLASSES = {each.name: each for each in (*CLASSIC, *STANDARD)}


def named(name: str) -> list[Instance]:
    """A whole class (`C3`, `type07`) or one instance (`C3P1`); empty if there is no such name."""
    wanted = name.casefold()
    return [
        instance
        for each in CLASSES.values()
        if wanted.startswith(each.name.casefold())
        for instance in each.instances()
        if wanted in (each.name.casefold(), instance.name.casefold())
    ]


def instance(name: str) -> Instance:
    """One instance of the classic or the standard classes, such as `C3P1` or `type07P12`."""
    found = named(name)
    if len(found) != 1:
        raise KeyError(name)
    return found[0]
