"""The second step: a use for each column, by the user's word, its header or its values.

`length`, `quantity`, `material`, `mitres`, `slitter`, `weights` and `others` each give their roles
on a `Layout`, from the `facts` of single columns and the `relations` between them. Once the rows
are read, `account` shows that each column left over is `harmless`, or asks.
"""

from collections import defaultdict
from itertools import islice

from xlcutstock.model.account import Role
from xlcutstock.reading.columns import (
    material,
    mitres,
    others,
    position,
    quantity,
    slitter,
    weights,
)
from xlcutstock.reading.columns.chosen import Chosen
from xlcutstock.reading.columns.layout import Hints, Layout
from xlcutstock.reading.columns.length import doubt_additions, find_length
from xlcutstock.reading.columns.refusals import refuse_no_length, refuse_rivals
from xlcutstock.reading.notes import Notes
from xlcutstock.reading.sections import length_in
from xlcutstock.reading.tables.table import SAMPLE, Table
from xlcutstock.reading.values import roughly

_SHARED = (
    Role.LENGTH,
    Role.LABEL,
    Role.MATERIAL,
    Role.QUANTITY,
    Role.IGNORE,
)  # by any number of columns


def layout_of_orders(table: Table, chosen: Chosen, hints: Hints, notes: Notes) -> Layout:
    """If the table cannot be read, `notes` says why."""
    faults, layout = len(notes.faults), _begun(Layout(table, chosen, True, hints), notes)
    mitres.find_angles(layout)
    _find_pieces(layout, notes)
    if len(notes.faults) > faults:
        return layout

    # Bolts and plates have no length, and must not blur what the pieces' own rows show.
    layout.look_at(row for row in layout.rows_with_numbers() if roughly(layout.length_cell(row)))
    material.find_coded(layout)
    layout.look_at(layout.rows)
    quantity.doubt_sets(layout)
    doubt_additions(layout)
    if layout.is_open(Role.UNIT):
        others.find_unit(layout)
    if layout.is_open(Role.STOCK):
        others.find_stock_length(layout)
    if layout.is_open(Role.STOCK) and hints.lacks_stock:
        others.stock_by_values(layout)
    if layout.is_open(Role.MAX_QUANTITY):
        refuse_rivals(layout, Role.MAX_QUANTITY, others.find_max_quantity(layout), notes)
    if Role.MATERIAL not in chosen.setting:
        material.material_by_header(layout)
        material.material_by_headings(layout)
        material.material_by_values(layout)
        material.material_by_article(layout)
    material.find_carried(layout)
    mitres.find_profile(layout)
    refuse_rivals(layout, Role.WEIGHT, slitter.find_ordered_weight(layout), notes)
    if not slitter.is_slitter(layout):
        weights.find_weight_per_length(layout)
    if layout.is_open(Role.LABEL):
        others.find_label(layout)
    if layout.is_open(Role.LABEL):
        others.label_by_values(layout)
    return layout


def layout_of_stock(table: Table, materials: set[str], hints: Hints, notes: Notes) -> Layout:
    """`materials` are the orders', in lower case: a column that names them is the stock's own."""
    faults, layout = len(notes.faults), _begun(Layout(table, Chosen(), False, hints), notes)
    if layout.lengths:
        return layout
    refuse_rivals(layout, Role.QUANTITY, quantity.quantity_by_header(layout), notes)
    refuse_rivals(layout, Role.PRICE, others.find_price(layout), notes)
    slitter.find_coil_width(layout)
    if not layout.lengths:
        refuse_rivals(layout, Role.LENGTH, find_length(layout, by_values=table.guessed), notes)
    if not layout.lengths and len(notes.faults) == faults:
        slitter.find_named_width(layout)
    if not layout.lengths and len(notes.faults) == faults:
        notes.refuse("The Stock table has no Length column.", "Head one Length.", table.place)
    if len(notes.faults) == faults:
        material.material_by_header(layout)
        if layout.is_open(Role.MATERIAL):
            same = [f for f in layout.free if f.mostly(lambda text: text.casefold() in materials)]
            layout.give(Role.MATERIAL, same[:1], "it names the orders' materials")
        weights.find_stock_measures(layout)
        others.find_label(layout)
    return layout


def _begun(layout: Layout, notes: Notes) -> Layout:
    """With the roles that the user has given, or that follow from position."""
    rows = list(islice(layout.rows_with_numbers(), SAMPLE))
    full = [row for row in rows if len(layout.table.filled(row)) > 1]
    layout.look_at(full if 2 * len(full) > len(rows) else rows)  # a lone number is not typical
    _as_chosen(layout, notes)
    for role, columns in layout.columns.items():
        if role not in _SHARED and len(columns) > 1:
            cause = f"{layout.named(*layout.used(role))} cannot all be the {role.caption}."
            notes.refuse(cause, "Choose one.", layout.table.place)
    sides = [*layout.used(Role.LEFT_ANGLE), *layout.used(Role.RIGHT_ANGLE)]
    if sides and (both := layout.used(Role.ANGLES)):
        cause = f"{layout.named(*both)} gives both ends, and {layout.named(sides[0])} one of them."
        notes.refuse(cause, "Choose one.", layout.table.place)
    if layout.lengths:
        layout.is_length_within = not layout.length.holds_numbers and layout.length.mostly(
            length_in
        )
    elif position.is_plain(layout):
        position.by_position(layout)
    return layout


def _as_chosen(layout: Layout, notes: Notes) -> None:
    table, chosen = layout.table, layout.chosen
    layout.columns |= {role: () for role, names in chosen.setting.items() if not names}
    for role, columns in chosen.in_setting(table).items():
        layout.give(role, (layout.facts[c] for c in columns), f"{notes.spelt('columns')} says so")
    picked = defaultdict(list)
    for column, (_, _, role) in chosen.on_sheet(table).items():
        if layout.role_of(column) is None and (role is Role.IGNORE or role not in chosen.setting):
            picked[role].append(layout.facts[column])
    for role, each in picked.items():
        layout.give(role, each, "you chose it on Cut Columns")


def _find_pieces(layout: Layout, notes: Notes) -> None:
    """The length and the quantity. A known quantity helps to tell the length, so it goes first."""
    faults = len(notes.faults)
    if layout.is_open(Role.QUANTITY):
        refuse_rivals(layout, Role.QUANTITY, quantity.quantity_by_header(layout), notes)
    if len(notes.faults) == faults:
        quantity.find_tallies(layout)
    if not layout.lengths:
        slitter.find_slit_width(layout)
    if not layout.lengths:
        refuse_rivals(layout, Role.LENGTH, find_length(layout, by_values=True), notes)
    if len(notes.faults) > faults:
        return
    if not layout.lengths:
        slitter.find_named_width(layout)
    if not layout.lengths:
        refuse_no_length(layout, notes)
    elif layout.is_open(Role.QUANTITY) and not slitter.stand_for_quantities(layout):
        quantity.quantity_by_values(layout)
