"""What Excel's function wizard says of each formula. It takes 255 characters for each text."""

from typing import NamedTuple

MOST_PATTERNS = 10_000


class Description(NamedTuple):
    purpose: str
    arguments: dict[str, str]


_STOCK = "The length of a bar, or a range with Length, Quantity and Price."
_KERF = "Optional. The blade width, lost between two pieces."
_JOB = {
    "orders": "A range of lengths and quantities. Only angles and weights need headers.",
    "stock": _STOCK,
    "kerf": _KERF,
    "settings": 'Optional. A range of names and values, or text such as "trim=10; overrun=5%".',
}

DESCRIPTIONS = {
    "CUTPLAN": Description("The cutting patterns, and how many bars to cut to each.", _JOB),
    "CUTCOST": Description("The cost of the plan, term by term.", _JOB),
    "CUTBARS": Description("The number of bars. If it gives an error, CUTPLAN says why.", _JOB),
    "CUTCHECK": Description("Each stage's cost, the bound, the status and any warnings.", _JOB),
    "CUTPATTERNS": Description(
        f"Every pattern that has no room for one more piece, up to {MOST_PATTERNS:,}.",
        {"lengths": "A column or row of piece lengths.", "stock": _STOCK, "kerf": _KERF},
    ),
}
