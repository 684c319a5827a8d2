"""Stand-ins for a batch's work, in a module that a worker imports quickly."""

import os
from pathlib import Path

from xlcutstock.batch.work import Done, Outcome


def fragile(task):
    """Dies on `fatal`, and on any other file that is there to be removed."""
    os.write(1, b"stray line\n")
    if task.file == "fatal":
        os._exit(1)
    if task.data and Path(task.data.decode()).exists():
        Path(task.data.decode()).unlink()
        os._exit(1)
    return Done(Outcome(task.file, "optimal"), (str(os.getpid()).encode(),))
