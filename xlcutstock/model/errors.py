"""Bad input: where it is, what is wrong and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True, slots=True)
class Place:
    """Where a value came from. Outside a sheet, `cell` is a name such as `--kerf`."""

    sheet: str = ""
    cell: str = ""
    file: str = ""

    def __str__(self) -> str:
        within = "!".join(part for part in (self.sheet, self.cell) if part)
        return ", ".join(part for part in (self.file, within) if part)


NOWHERE = Place()


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `cause` and `cure` are whole sentences."""

    cause: str
    cure: str
    place: Place = NOWHERE
    offers_columns: bool = False  # its cure is, or may be, to say what a column is for

    def __str__(self) -> str:
        where = str(self.place)
        return f"{where}{': ' if where else ''}{self.cause} {self.cure}"


class InputError(ValueError):
    """The input cannot be planned. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    def in_file(self, file: str) -> "InputError":
        """The same faults, each naming `file`."""
        return InputError(replace(f, place=replace(f.place, file=file)) for f in self.faults)
