"""How large a file may be: far above any order list, and below what would exhaust a laptop."""

from xlcutstock.model.errors import Fault, InputError

FILE_BYTES = 100 * 10**6
UNPACKED_BYTES = 500 * 10**6
ROWS = 1_048_576  # as in Excel
CELLS = 20 * 10**6


def refusal(cause: str, cure: str) -> InputError:
    return InputError([Fault(cause, cure)])


def past_limit(limit: str) -> InputError:
    return refusal(
        f"The file is past the limit of {limit}.", "Copy the orders into a workbook of their own."
    )
