"""A relay's step that changes a pattern: it takes a handful of loose pieces for one of its own.

A *handful* is up to two pieces a bar. Spans and duals say which swaps are worth trying, and `fill`
then makes the run, so that it keeps every rule.
"""

from typing import NamedTuple

from xlcutstock.solver.annealing.kernels.chain import ZERO, Chain, below
from xlcutstock.solver.annealing.kernels.fill import Brief, fill
from xlcutstock.solver.annealing.kernels.shift import shorten
from xlcutstock.solver.kernels.jit import kernel, whole
from xlcutstock.solver.kernels.rules import Record, Records, layout

HANDFUL = layout("first second span", "value")  # its items, and its value over all the bars
MOST_HANDFULS = 32  # on either side: every one from seven lengths, and enough from more
NOTHING = whole(-1)  # in place of an item
ROUNDING = 1e-6  # of a bar's cost


class Terms(NamedTuple):
    bars: int
    allowed: float  # loss, beyond what those bars lose now
    room: int  # for more loose pieces, which a shorter stock would leave
    splits: bool  # whether the bars may be part of a longer run, which adds a setup


@kernel
def swap(chain: Chain, terms: Terms) -> bool:
    """Book a changed run. False if none is found, though pieces may then have been set loose."""
    walk = chain.walk
    loose = chain.handfuls[0, : _list_loose(chain, terms.bars)]
    row = below(walk, walk.kept)
    for _ in range(walk.kept):
        row = row + 1 if row + 1 < walk.kept else 0
        walk.work += 1
        repeats = chain.runs[row].repeats
        if repeats == terms.bars or (repeats > terms.bars and terms.splits):
            stock, given, taken = _seek(chain, row, loose, terms)
            if stock >= 0:
                return _remake(chain, row, stock, loose[given], chain.handfuls[1, taken], terms)
    return False


@kernel
def _seek(chain: Chain, row: int, loose: Records, terms: Terms) -> tuple[int, int, int]:
    """A stock, a loose handful and one of the run's own that meet the terms; or a stock of -1."""
    walk, run, total = chain.walk, chain.runs[row], len(chain.stocks)
    held = chain.handfuls[1, : _list_held(chain, row, terms.bars)]
    own, s = chain.stocks[run.stock], below(walk, total)
    walk.work += total
    for _ in range(total):
        s = s + 1 if s + 1 < total else 0
        stock = chain.stocks[s]
        if s != run.stock and (
            stock.left < terms.bars or own.capacity > stock.capacity + terms.room
        ):
            continue
        dearer = terms.bars * (stock.cost + stock.premium - own.cost - own.premium) - terms.allowed
        walk.work += len(held) * (2 + len(loose)) // 3
        for taken in range(len(held)):
            room, needed = stock.capacity - run.load + held[taken].span, dearer + held[taken].value
            for given in range(len(loose)):
                suits = (loose[given].span <= room) & (loose[given].value >= needed)
                if suits and not _overlap(loose[given], held[taken]):
                    return s, given, taken
    return -1, 0, 0


@kernel
def _list_loose(chain: Chain, bars: int) -> int:
    """The handfuls of open pieces, each pair before its first piece alone. Returns how many."""
    walk, items, count = chain.walk, chain.items, ZERO
    start = below(walk, walk.opened)
    for a in range(walk.opened):
        i = chain.open_items[(start + a) % walk.opened]
        if items[i].remaining + items[i].allowance < bars:
            continue
        value = _value(items[i], items[i].remaining, bars)
        for b in range(a, walk.opened):
            j = chain.open_items[(start + b) % walk.opened]
            left = items[j].remaining - bars * (a == b)
            if left > 0 and left + items[j].allowance >= bars:
                both = value + _value(items[j], left, bars)
                count = _note(chain.handfuls[0], count, i, j, items[i].span + items[j].span, both)
        count = _note(chain.handfuls[0], count, i, NOTHING, items[i].span, value)
        if count == MOST_HANDFULS:
            break
    walk.work += 5 * count
    return count


@kernel
def _list_held(chain: Chain, row: int, bars: int) -> int:
    """The handfuls of a run's own pieces, the empty one first. Returns how many."""
    items, cuts = chain.items, chain.cuts[row, : chain.runs[row].distinct]
    count = _note(chain.handfuls[1], ZERO, NOTHING, NOTHING, ZERO, 0.0)
    for a in range(len(cuts)):
        i = cuts[a].index
        value = _value(items[i], items[i].remaining + bars, bars)
        count = _note(chain.handfuls[1], count, i, NOTHING, items[i].span, value)
        for b in range(a + (cuts[a].count == 1), len(cuts)):
            j = cuts[b].index
            both = value + _value(items[j], items[j].remaining + bars * (1 + (a == b)), bars)
            count = _note(chain.handfuls[1], count, i, j, items[i].span + items[j].span, both)
        if count == MOST_HANDFULS:
            break
    chain.walk.work += 2 * count
    return count


@kernel
def _value(item: Record, wanted: int, pieces: int) -> float:
    """Of so many pieces, of which only those that are wanted count."""
    return float(item.dual * max(0, min(wanted, pieces)))


@kernel
def _note(handfuls: Records, count: int, first: int, second: int, span: int, value: float) -> int:
    if count == len(handfuls):
        return count
    handful = handfuls[count]
    handful.first, handful.second, handful.span, handful.value = first, second, span, value
    return count + 1


@kernel
def _pieces_of(handful: Record, item: int) -> int:
    return int(handful.first == item) + int(handful.second == item)


@kernel
def _overlap(given: Record, taken: Record) -> bool:
    second = given.second != NOTHING and _pieces_of(taken, given.second) > 0
    return bool(second or _pieces_of(taken, given.first) > 0)


@kernel
def _remake(chain: Chain, row: int, stock: int, given: Record, taken: Record, terms: Terms) -> bool:
    """Offer `fill` only the lengths of the new pattern, so that it cannot make the old one."""
    walk, run, bars = chain.walk, chain.runs[row], terms.bars
    own = chain.stocks[run.stock]
    loss = bars * (own.cost + own.premium)
    chain.open_items[0], chain.open_items[1] = given.first, given.second
    walk.opened = 1 if given.second == NOTHING or given.second == given.first else 2
    for cut in chain.cuts[row, : run.distinct]:
        item, pieces = chain.items[cut.index], cut.count * bars
        loss -= _value(item, item.remaining + pieces, pieces)
        stays = cut.count > _pieces_of(taken, cut.index) and item.remaining + pieces > 0
        if stays and _pieces_of(given, cut.index) == 0:
            chain.open_items[walk.opened], item.value = cut.index, item.dual
            walk.opened += 1
    shorten(chain, row, bars)
    allowed = max(0.0, loss) + terms.allowed + ROUNDING * own.cost
    return fill(chain, Brief(stock, bars, allowed, given.first))
