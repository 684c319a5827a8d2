"""The last step: orders, stock and settings into a `Job`, or into all that is wrong with them."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from xlcutstock.model.account import Account
from xlcutstock.model.errors import Fault, InputError
from xlcutstock.model.job import Job, Order, Stock
from xlcutstock.model.phrases import listed
from xlcutstock.model.settings import Settings
from xlcutstock.reading.columns.chosen import Chosen
from xlcutstock.reading.columns.refusals import explain_too_long
from xlcutstock.reading.headers import Subject
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.orders import Orders, read_orders
from xlcutstock.reading.resolve import resolved
from xlcutstock.reading.rows.row import Row
from xlcutstock.reading.settings import Given, check_schedule
from xlcutstock.reading.stock import no_stock, read_stock
from xlcutstock.reading.tables.choose import SettingCells, Tables
from xlcutstock.reading.units import (
    DECIMALS,
    in_unit,
    is_too_fine,
    mixed_units,
    unit_by_measures,
    unit_of,
)

MOST_LENGTHS = 5_000  # different ones, of one material

_OF_THE_FIT = {"stock", "unit", "stock_weight", "too_long", "lap", "min_segment"}


@dataclass(frozen=True)
class Survey:
    """All that was read. There is a job only if there are no faults."""

    orders: tuple[Order, ...]
    stock: tuple[Stock, ...]
    settings: Settings
    warnings: tuple[str, ...]
    reading: tuple[tuple[str, str], ...]
    account: Account
    weights: Mapping[str | None, Fraction]
    weight_unit: str
    slitting: bool
    has_coils: bool
    job: Job | None = None
    faults: tuple[Fault, ...] = ()
    lacks_only_stock: bool = False

    def planned(self) -> Job:
        if self.job is None:
            raise InputError(self.faults)
        return self.job


def build(
    tables: Tables, given: Given, chosen: Chosen, taken: SettingCells, notes: Notes
) -> Survey:
    orders = read_orders(tables, given, chosen, taken, notes)
    faults = len(notes.faults)
    stock = read_stock(tables.stock, orders, given, taken, notes)
    lacks_stock = not stock and len(notes.faults) == faults and "stock" not in given.refused
    notes.faults += [no_stock(tables.stock, notes)] if lacks_stock else []
    settings = _settings(given, _unit(orders, stock, given, notes), orders.square)
    draft = resolved(orders, stock, settings, given, notes)
    # Rows are compared with the stock only if it is sound, or one fault would breed many.
    comparable = len(notes.faults) == faults and not given.refused & _OF_THE_FIT

    check_schedule(settings, given, notes)
    _check_size(orders.rows, notes)
    _note_rows(orders.rows, stock, notes)
    _note_settings(given, notes)
    notes.faults += notes.questions if settings.strict else ()

    pieces, bars = tuple(draft.orders), tuple(draft.stock)
    account = replace(orders.account, questions=tuple(map(str, notes.questions)))
    mixed = mixed_units(pieces, bars, settings) if pieces and bars else ()
    warnings = tuple(dict.fromkeys((*account.questions, *notes.warnings, *mixed)))
    read = Survey(
        pieces,
        bars,
        settings,
        warnings=warnings,
        reading=tuple(dict.fromkeys(notes.reading)),
        account=account,
        weights=draft.weights,
        weight_unit=draft.weight_unit,
        slitting=draft.slitting,
        has_coils=draft.has_coils,
    )
    job = _job(read, given, notes) if pieces and bars and comparable else None
    if orders.layout and bars and comparable and not job and not faults:
        explain_too_long(orders.layout, pieces, bars, notes)
    return replace(
        read,
        job=None if notes.faults else job,
        faults=tuple(sorted(dict.fromkeys(notes.faults), key=_position)),
        lacks_only_stock=lacks_stock and len(notes.faults) == 1,
    )


def _job(read: Survey, given: Given, notes: Notes) -> Job | None:
    try:
        return Job(
            read.orders,
            read.stock,
            read.settings,
            warnings=read.warnings,
            reading=read.reading,
            setting_places=given.places,
            account=read.account,
            weights=read.weights,
            weight_unit=read.weight_unit,
            slitting=read.slitting,
            has_coils=read.has_coils,
        )
    except InputError as error:
        # A refused waste_cost would be reported a second time, as a missing one.
        echoes = given.places.values() if given.refused & {"", "waste_cost"} else ()
        notes.faults += (fault for fault in error.faults if fault.place not in echoes)
        return None


def _unit(orders: Orders, stock: list[Row], given: Given, notes: Notes) -> str | None:
    depths = (row.ends.depth for row in orders.rows if row.ends and row.ends.depth)
    unit: str | None = given.values.get("unit") or unit_of(
        orders.rows, stock, [*given.lengths.values(), *depths], notes
    )
    if unit or orders.slitting:
        return unit
    return unit_by_measures(orders.rows, stock, given.values.get("weight_per_length"), notes)


def _settings(given: Given, unit: str | None, square: str | None) -> Settings:
    lengths = {name: in_unit(length, unit) for name, length in given.lengths.items()}
    values: dict[str, Any] = {"square": square} | given.values | lengths | {"unit": unit}
    return Settings(**{name: value for name, value in values.items() if name != "stock"})


def _check_size(orders: list[Row], notes: Notes) -> None:
    if len(orders) <= MOST_LENGTHS:
        return
    lengths: dict[str, set[object]] = defaultdict(set)
    for row in orders:
        seen = lengths[row.material.casefold()]
        seen.add((row.length.amount.as_integer_ratio(), row.length.unit))
        if len(seen) > MOST_LENGTHS:
            notes.refuse(
                f"{row.material or 'The list'} is past the limit of {MOST_LENGTHS:,} different "
                "lengths of one material.",
                "Round the lengths to what the saw can cut, or split the list.",
                row.place,
            )
            return


def _note_rows(orders: list[Row], stock: list[Row], notes: Notes) -> None:
    if rounded := [str(row.place) for row in (*orders, *stock) if is_too_fine(row.length)]:
        notes.warnings.append(f"Rounded to {DECIMALS} decimals: {listed(rounded)}.")


def _note_settings(given: Given, notes: Notes) -> None:
    on_sheets = [f"{name}: {place}" for name, place in given.places.items() if place.sheet]
    if on_sheets:
        notes.reading.append((Subject.SETTINGS.value, "; ".join(on_sheets)))


def _position(fault: Fault) -> tuple[str, int]:
    """Down each sheet, as the user will mend them."""
    row = re.search(r"\d+$", fault.place.cell)
    return fault.place.sheet, int(row[0]) if row else 0
