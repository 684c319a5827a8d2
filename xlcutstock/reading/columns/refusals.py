"""Why a table's columns cannot be read, each with a cure that works on that very table."""

from collections.abc import Sequence
from dataclasses import replace

from xlcutstock.model.account import Role
from xlcutstock.model.errors import Fault
from xlcutstock.model.job import Order, Stock
from xlcutstock.reading.columns.facts import Facts
from xlcutstock.reading.columns.layout import Answer, Layout
from xlcutstock.reading.columns.length import totals_in
from xlcutstock.reading.notes import Notes

_MOST_SHOWN = 20  # columns
_IF_TOTAL = "If it is the total of each row's pieces"


def refuse_rivals(layout: Layout, role: Role, rivals: list[Facts], notes: Notes) -> None:
    if not rivals:
        return
    cause, cure = (
        f"{layout.named(*rivals)} could each be the {role.caption}.",
        "Rename all but one.",
    )
    if lesser := [facts for facts in layout.free if facts not in rivals and facts.may_head(role)]:
        cause += f" So could {layout.named(*lesser)}."
    if layout.is_of_orders:
        cure += " " + layout.cure([Answer("Or, for the first", {role: (rivals[0].index,)})], notes)
    notes.faults.append(Fault(cause, cure, layout.table.place, offers_columns=layout.is_of_orders))


def refuse_no_length(layout: Layout, notes: Notes) -> None:
    filled = [facts for facts in layout.facts.values() if facts.texts][:_MOST_SHOWN]
    shown = ", ".join(f"{layout.named(facts)} has {facts.texts[0]!r}" for facts in filled)
    totals = totals_in(layout)[:1]
    numbers = [f for f in layout.free if f.holds_numbers and f.given and not f.is_running]
    answers = [layout.if_it_holds(Role.LENGTH, facts) for facts in totals or numbers[:2]]
    answers += (Answer(_IF_TOTAL, {Role.TOTAL_LENGTH: (facts.index,)}) for facts in totals)
    cure = f"Put the lengths in a column of their own, headed Length. {layout.cure(answers, notes)}"
    cause = "No column looks like the length of a piece" + (f": {shown}." if shown else ".")
    fault = Fault(cause, cure.strip(), layout.table.place, offers_columns=bool(answers))
    notes.faults.append(fault)


def explain_too_long(
    layout: Layout, pieces: Sequence[Order], bars: Sequence[Stock], notes: Notes
) -> None:
    """Where most pieces are longer than the stock, the cause is seldom in their own cells."""
    bar, column = max(row.length for row in bars), layout.length.index
    misfits = [order for order in pieces if order.length > bar]
    if 2 * len(misfits) <= len(pieces):
        return
    cause = f"Most lengths in {layout.named(layout.length)} are longer than the stock."
    cure = "If they are in another unit, write it after each."
    if may_be_totals := all(order.length <= bar * order.quantity for order in misfits):
        cure += " " + layout.cure([Answer(_IF_TOTAL, {Role.TOTAL_LENGTH: (column,)})], notes)
    for number, fault in enumerate(notes.faults):
        if fault.place == misfits[0].place:
            longer = f"{fault.cure} {cause} {cure}"
            notes.faults[number] = replace(fault, cure=longer, offers_columns=may_be_totals)
