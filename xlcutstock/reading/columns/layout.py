"""A table's columns as they are given their uses, with the reasons and the doubts."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from xlcutstock.model.account import Role
from xlcutstock.model.lengths import Measure
from xlcutstock.model.phrases import listed
from xlcutstock.model.units import convert
from xlcutstock.reading.columns.chosen import Chosen, Columns
from xlcutstock.reading.columns.facts import Facts
from xlcutstock.reading.headers import Term
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.sections import length_in, less_length
from xlcutstock.reading.tables.table import SAMPLE, Table
from xlcutstock.reading.totals import is_total
from xlcutstock.reading.values import as_text, is_numeric

BY_HEADER, BY_POSITION = "its header", "its position"


_SHORTEST = 200  # a list whose longest piece is a smaller part of the bar is in another unit


class Answer(NamedTuple):
    """`If C holds the lengths`, and the `columns` that say so."""

    condition: str
    columns: Columns


class Doubt(NamedTuple):
    columns: Sequence[int]
    cause: str
    answers: Sequence[Answer]


class Hints(NamedTuple):
    """What the settings and the other tables say of a table, before it is read."""

    bar: Measure | None = None  # the longest stock
    lacks_stock: bool = False
    has_mitres: bool = False
    has_depth: bool = False
    has_stock_weight: bool = False
    stock_has_weights: bool = False  # in a column of its table
    stock_rates: tuple[float, ...] = ()  # those weights, each over its row's length
    slitting: bool | None = None
    is_by_weight: bool = False  # the orders are, and so the stock needs its weights


@dataclass
class Layout:
    table: Table
    chosen: Chosen
    is_of_orders: bool  # or else of the stock
    hints: Hints = field(default_factory=Hints)

    rows: Sequence[int] = ()  # the sample
    facts: dict[int, Facts] = field(default_factory=dict)  # of each column, over those rows
    columns: Columns = field(default_factory=dict)  # a role with no column is settled as `none`
    why: dict[int, str] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    asides: list[Doubt] = field(default_factory=list)  # only told, since little hangs on them

    guessed: set[int] = field(default_factory=set)  # used for their values, not their headers
    coded: set[int] = field(default_factory=set)  # their texts hold the piece's length
    tallies: set[int] = field(default_factory=set)  # their headers name materials: `D10`, `D13`
    carried: set[int] = field(default_factory=set)  # a blank in them repeats the value above
    more_angles: Sequence[int] = ()  # unused, and about the mitres too
    is_length_within: bool = False  # the length is part of a text: `Tube 40x40 L=1200`

    # The cells

    def look_at(self, rows: Iterable[int]) -> None:
        table, self.rows = self.table, list(islice(rows, SAMPLE))
        self.facts = {
            c: Facts(c, table.heading(c), table.unit_of(c), [self.cell(r, c) for r in self.rows])
            for c in table.columns
        }

    def rows_with_numbers(self) -> Iterator[int]:
        for row in self.table.body:
            cells = self.table.filled(row)
            texts = (cell for cell in cells if isinstance(cell, str))
            if any(is_numeric(c) or length_in(c) for c in cells) and not any(map(is_total, texts)):
                yield row

    def cell(self, row: int, column: int) -> object:
        """As it names a material, with any length that it holds struck out."""
        value = self.table.cell(row, column)
        if column in self.coded and isinstance(value, str):
            return less_length(value, as_text(self.length_cell(row)))
        return value

    def length_cell(self, row: int) -> object:
        for column in self.lengths:
            if (value := self.table.grid.cell(row, column)) is not None:
                return length_in(value) if self.is_length_within else value
        return None

    # What is settled so far

    def used(self, role: Role) -> list[Facts]:
        return [self.facts[column] for column in self.columns.get(role, ())]

    def role_of(self, column: int) -> Role | None:
        return next((role for role, each in self.columns.items() if column in each), None)

    def is_open(self, role: Role) -> bool:
        return role not in self.columns

    def is_chosen(self, facts: Facts) -> bool:
        """Whether the user gave the column its role."""
        is_set = self.role_of(facts.index) in self.chosen.setting
        return is_set or facts.index in self.chosen.on_sheet(self.table)

    @property
    def free(self) -> list[Facts]:
        return [facts for column, facts in self.facts.items() if self.role_of(column) is None]

    @property
    def lengths(self) -> tuple[int, ...]:
        return self.columns.get(Role.LENGTH) or self.columns.get(Role.TOTAL_LENGTH, ())

    @property
    def length(self) -> Facts:
        return self.facts[self.lengths[0]]

    @property
    def count(self) -> Facts | None:
        return next(iter(self.used(Role.QUANTITY)), None)

    @property
    def materials(self) -> list[tuple[str, ...]]:
        """Of each row of the sample."""
        columns = [facts.cells for facts in self.used(Role.MATERIAL)]
        return [tuple(as_text(c[n]).casefold() for c in columns) for n in range(len(self.rows))]

    @property
    def is_slit(self) -> bool:
        """Whether the pieces are rolls, which are cut to a width."""
        return self.count is not None and self.count.meaning.any(Term.ROLLS)

    @property
    def is_sure(self) -> bool:
        """Whether plain headers, or the user, name both the length and the quantity."""
        both = filter(None, (self.length, self.count))
        return not self.is_open(Role.QUANTITY) and not any(map(self._is_a_guess, both))

    def _is_a_guess(self, facts: Facts) -> bool:
        why, is_vague = self.why[facts.index], facts.meaning.any(Term.CUT, Term.SIZE, Term.AMOUNT)
        return facts.index in self.guessed or why == BY_POSITION or (why == BY_HEADER and is_vague)

    # Settling more

    def best(self, role: Role, fits: Callable[[Facts], bool] = lambda facts: True) -> list[Facts]:
        """The free columns whose headers are likeliest for the role. A filled one comes first."""
        named = [facts for facts in self.free if facts.may_head(role) and fits(facts)]
        named = narrowed(named, lambda facts: self.table.sample(facts.index))
        ranks = {facts: facts.meaning.rank(role) or 0 for facts in named}
        best = [facts for facts in named if ranks[facts] == min(ranks.values())]
        return narrowed(best, lambda facts: facts.meaning.exact)

    def give(self, role: Role, columns: Iterable[Facts], why: str = BY_HEADER) -> None:
        if indexes := [facts.index for facts in columns]:
            self.columns[role] = (*self.columns.get(role, ()), *indexes)
            self.why |= dict.fromkeys(indexes, why)

    def guess(self, role: Role, facts: Facts, why: str) -> None:
        self.give(role, [facts], why)
        self.guessed.add(facts.index)

    def withdraw(self, facts: Facts, why: str) -> None:
        """Take a role back from its only column."""
        self.columns = {role: each for role, each in self.columns.items() if each != (facts.index,)}
        self.doubts = [doubt for doubt in self.doubts if facts.index not in doubt.columns]
        self.guessed.discard(facts.index)
        self.why[facts.index] = why

    def doubt(self, columns: Iterable[Facts], cause: str, *answers: Answer) -> None:
        self.doubts.append(Doubt([facts.index for facts in columns], cause, answers))

    def bar_for(self, facts: Facts) -> float | None:
        """The stock's length in this column's unit. None if either is not known."""
        bar = self.hints.bar
        if bar is None or (bar.unit and not facts.own_unit):
            return None
        (amount, unit), own = bar, facts.own_unit
        return float(convert(amount, unit, own) if unit and own else amount)

    def fits_stock(self, facts: Facts) -> bool:
        bar = self.bar_for(facts)
        return bar is None or bar / _SHORTEST <= facts.largest <= bar

    # In words

    def named(self, *columns: Facts) -> str:
        return listed([self.table.name_column(facts.index) for facts in columns], most=40)

    def if_it_holds(self, role: Role, facts: Facts) -> Answer:
        """The answer that gives a column the role, and puts aside the one that has it now."""
        what = {Role.LENGTH: "the lengths", Role.QUANTITY: "the quantities"}[role]
        changes: Columns = {role: (facts.index,)}
        if former := tuple(c for c in self.columns.get(role, ()) if c not in self.guessed):
            changes[Role.IGNORE] = former
        return Answer(f"If {self.named(facts)} holds {what}", changes)

    def if_right(self, role: Role) -> Answer:
        return Answer("If that is right", {role: self.columns[role]})

    def cure(self, answers: Iterable[Answer], notes: Notes) -> str:
        texts = ((a.condition, self.chosen.amended(self.table, a.columns)) for a in answers)
        return " ".join(f"{when}, {notes.typed('columns', text)}." for when, text in texts)


def narrowed(columns: list[Facts], *tests: Callable[[Facts], object]) -> list[Facts]:
    """Those that pass each test in turn. A test that none passes is left out."""
    for test in tests:
        columns = [facts for facts in columns if test(facts)] or columns
    return columns


def doubt_rivals(layout: Layout, role: Role, rivals: list[Facts], *more: Answer) -> None:
    (taken,) = layout.used(role)
    cause = f"{layout.named(taken)} was read as the {role}, but {layout.named(*rivals)} could be."
    others = (layout.if_it_holds(role, facts) for facts in rivals[:3])
    layout.doubt([taken, *rivals], cause, layout.if_right(role), *others, *more)
