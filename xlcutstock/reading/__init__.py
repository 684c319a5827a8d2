"""Grids of cells into a `Job`: the one reader for files, the button, formulas and Python.

Its steps are to find the `tables` and the `settings`, to give the `columns` their uses, to read the
`rows`, to `resolve` what they mean together, and to `build` the job in one of the `units`. Each
adds to the `notes` and goes on, so that an `InputError` tells every fault at once.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from xlcutstock.cells.choices import choices_in, has_the_name, holds_choices
from xlcutstock.cells.grid import Grid
from xlcutstock.cells.mark import Rows, is_ours
from xlcutstock.model.account import Choice
from xlcutstock.model.errors import InputError
from xlcutstock.model.job import Job
from xlcutstock.model.phrases import listed
from xlcutstock.reading.build import Survey, build
from xlcutstock.reading.columns.chosen import Chosen, parse_chosen
from xlcutstock.reading.headers import Subject, subject_of
from xlcutstock.reading.notes import INTERPRETED, Notes
from xlcutstock.reading.settings import Given, parse
from xlcutstock.reading.settings.entries import (
    Entry,
    from_overrides,
    from_range,
    from_sheet,
    from_stock_range,
    less_foreign,
)
from xlcutstock.reading.tables import typed
from xlcutstock.reading.tables.choose import Tables, choose, completed, of_range
from xlcutstock.reading.tables.find import tables_in
from xlcutstock.reading.tables.named import with_header_rows
from xlcutstock.reading.tables.stacked import unstacked

__all__ = ["INTERPRETED", "Survey", "check_overrides", "is_input", "job_from", "read_job", "survey"]

_NONE: Mapping[str, object] = MappingProxyType({})


def read_job(
    grids: Iterable[Grid], overrides: Mapping[str, object] = _NONE, *, flags: bool = False
) -> Job:
    """The job in a workbook's sheets.

    `overrides` holds settings by name, as text or numbers, and beats the sheets. Its `stock` may
    also be a list or a grid. With `flags`, messages spell settings as the command line does.
    """
    return survey(grids, overrides, flags=flags).planned()


def survey(
    grids: Iterable[Grid],
    overrides: Mapping[str, object] = _NONE,
    *,
    flags: bool = False,
    for_sheet: bool = False,
) -> Survey:
    """What `read_job` reads, as far as it gets. `for_sheet`: Cut Columns is wanted in any case."""
    notes, grids = Notes(flags), list(grids)
    choices = _choices(list(filter(holds_choices, grids)), notes)
    sheets = [_tidied(g) for g in grids if is_input(g.name, g.rows) and not holds_choices(g)]
    stronger = parse(from_overrides(overrides, notes), notes)
    found = {grid.name: tables_in(grid, Chosen()) for grid in sheets}
    entries = {
        grid.name: less_foreign(from_sheet(grid, found[grid.name]), notes) for grid in sheets
    }
    taken = {name: [entry.at for entry in each if entry.at] for name, each in entries.items()}

    # `sheet` and `columns` steer the search for the orders, and the orders' sheet decides which
    # other sheets' settings count. So these two are read first, and their faults told below.
    steering = parse(_all(entries.values()), Notes()) | stronger
    sheet, chosen = _sheet(sheets, steering, notes), _chosen(steering, choices)
    if chosen:
        found = {grid.name: tables_in(grid, chosen) for grid in sheets}
    tables = choose(sheets, [t for each in found.values() for t in each], taken, sheet, notes)

    used = {table.grid.name for table in (*tables.orders, *tables.stock)}
    notes.warnings[:0] = (
        w for grid in sheets if grid.name in used or grid.typed_in is None for w in grid.warnings
    )
    counted = (
        each
        for name, each in entries.items()
        if name in used or not found[name] or subject_of(name) is Subject.SETTINGS
    )
    given = parse(_all(counted), notes, stronger.decimal) | stronger
    chosen = replace(chosen, has_sheet=for_sheet or any(map(holds_choices, grids)))
    return build(tables, given, chosen, taken, notes)


def is_input(name: str, first_rows: Rows) -> bool:
    """Of the result sheets only Cut Columns is, and one that is renamed as the stock."""
    return subject_of(name) is Subject.STOCK or has_the_name(name) or not is_ours(first_rows)


def job_from(
    orders: Grid,
    stock: Grid | None = None,
    settings: Grid | None = None,
    overrides: Mapping[str, object] = _NONE,
) -> Job:
    """The job in ranges whose parts are known, each with or without headers.

    `settings` is two columns, or one cell of text such as `setup_cost=100; waste_cost=10`.
    """
    notes = Notes()
    given = parse(from_range(settings) if settings else [], notes)
    if stock is not None:
        given |= parse([from_stock_range(stock)], notes, given.decimal)
    given |= parse(from_overrides(overrides, notes), notes)
    orders, chosen = _tidied(orders), _chosen(given)
    notes.warnings += orders.warnings
    tables = completed(of_range(orders, tables_in(orders, chosen)), (), {})
    return build(Tables(tables, []), given, chosen, {}, notes).planned()


def check_overrides(overrides: Mapping[str, object], *, flags: bool = False) -> None:
    """Refuse now what `read_job` would refuse in any workbook."""
    notes = Notes(flags)
    parse(from_overrides(overrides, notes), notes)
    if notes.faults:
        raise InputError(notes.faults)


def _tidied(grid: Grid) -> Grid:
    """With one header row for each table, and one value for each cell."""
    is_settings = subject_of(grid.name) is Subject.SETTINGS
    return unstacked(with_header_rows(grid if is_settings else typed.split(grid)))


def _choices(sheets: Sequence[Grid], notes: Notes) -> tuple[Choice, ...]:
    """Of two choices for one column, the later sheet's holds."""
    choices: dict[tuple[str, str], Choice] = {}
    for grid in sheets:
        chosen, faults = choices_in(grid)
        choices |= {(choice.letter, choice.header): choice for choice in chosen}
        notes.faults += faults
        notes.warnings += grid.warnings if chosen else ()
    return tuple(choices.values())


def _sheet(sheets: list[Grid], given: Given, notes: Notes) -> str | None:
    wanted = given.values.get("sheet")
    if wanted is None:
        return None
    for grid in sheets:
        if grid.name.strip().casefold() in (wanted.casefold(), wanted.strip('"').casefold()):
            return grid.name
    names = [grid.name for grid in sheets if grid.name]
    cure = f"The workbook has {listed(names)}." if names else "This file has none: leave it out."
    notes.refuse(f"There is no sheet {wanted!r}.", cure, given.places["sheet"])
    raise InputError(notes.faults)


def _chosen(given: Given, choices: tuple[Choice, ...] = ()) -> Chosen:
    return Chosen(parse_chosen(given.values.get("columns", "")), choices)


def _all(entries: Iterable[list[Entry]]) -> list[Entry]:
    return [entry for each in entries for entry in each]
