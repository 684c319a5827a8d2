"""The exit codes. Scripts depend on them."""

from enum import IntEnum


class Exit(IntEnum):
    PLANNED = 0
    FAILED = 1
    BAD_INPUT = 2
    INCOMPLETE = 3  # short, infeasible or not found
