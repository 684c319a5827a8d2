"""What the reader has to tell, gathered as it goes so that all faults are told at once."""

import re
from dataclasses import dataclass, field

from xlcutstock.model.account import Column, LeftOut
from xlcutstock.model.errors import NOWHERE, Fault, Place

# The lines of a job's `reading` that tell how something was understood, and not only where it lay.
INTERPRETED = ("Angles", "Slitting", "By weight", "Fillers", "Spliced", "Unit")


@dataclass
class Notes:
    flags: bool = False  # settings are spelt as on the command line
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[Fault] = field(default_factory=list)  # faults under `strict`, else warnings
    reading: list[tuple[str, str]] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    def refuse(self, cause: str, cure: str, place: Place = NOWHERE) -> None:
        self.faults.append(Fault(cause, cure, place))

    def spelt(self, setting: str) -> str:
        """A setting's name as this user would type it."""
        return "--" + setting.replace("_", "-") if self.flags else setting

    def typed(self, setting: str, value: str) -> str:
        """The end of a cure: `add --sheet "Hall 4"`, or `set sheet to "Hall 4"`."""
        if not self.flags:
            return f'set {setting} to "{value}"'
        quote = "'" if re.search(r'["$`\\!]', value) else '"'
        return f"give {self.spelt(setting)} {quote}{value}{quote}"
