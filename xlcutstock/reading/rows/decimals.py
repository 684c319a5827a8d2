"""Whether `1.200` is 1200 or 1.2."""

import re

from xlcutstock.model.account import Role
from xlcutstock.model.lengths import DecimalMark, mark_shown
from xlcutstock.reading.columns.chosen import Columns
from xlcutstock.reading.tables.table import Table

_NUMERIC = (
    Role.LENGTH,
    Role.QUANTITY,
    Role.MAX_QUANTITY,
    Role.PRICE,
    Role.STOCK,
    Role.SETS,
    Role.TOTAL_LENGTH,
    Role.WEIGHT,
)
# These follow the others, and do not speak for them.
_LESSER = (Role.DEPTH, Role.WEIGHT_PER_LENGTH, Role.PRICE_BY_MEASURE)


def marks_of(
    table: Table, columns: Columns, decimal: DecimalMark | None
) -> dict[Role, DecimalMark | None]:
    """By the setting, the column's own cells, the other columns or the file. None: in doubt."""
    roles = [role for role in (*_NUMERIC, *_LESSER) if columns.get(role)]
    if decimal:
        return dict.fromkeys(roles, decimal)
    texts = {
        role: {text for column in columns[role] for text in table.texts(column)} for role in roles
    }
    own = {role: set(map(mark_shown, texts[role])) - {None} for role in roles}
    shared = set[DecimalMark | None]().union(*(own[role] for role in roles if role in _NUMERIC))
    marks = {}
    for role in roles:
        unit = table.unit_of(columns[role][0])
        implied = None if _look_like_thousands(texts[role], unit) else table.grid.decimal_mark
        shown = own[role] or shared or {implied}
        marks[role] = next(iter(shown)) if len(shown) == 1 else None
    return marks


def _look_like_thousands(texts: set[str], unit: str | None) -> bool:
    """`950`, `1.200`, `2.400`: whatever the file's separator, these are no 1.2 and 2.4."""
    whole = [int(text) for text in texts if re.fullmatch(r"\s*\d{1,9}\s*", text)]
    dotted = [float(text) for text in texts if re.fullmatch(r"\s*[1-9]\d?\.\d{3}\s*", text)]
    if not dotted or max(dotted) >= 20:
        return False
    return 100 <= min(whole) <= max(whole) < 1000 if whole else unit == "mm"
