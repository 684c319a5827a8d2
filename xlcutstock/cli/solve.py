"""`xlcutstock solve`: an order list in, a plan out."""

import json
from pathlib import Path

import click

from xlcutstock import solver
from xlcutstock.cli import terminal
from xlcutstock.cli.exits import Exit
from xlcutstock.cli.settings import overrides, with_settings
from xlcutstock.files.read import load_job
from xlcutstock.files.write import plan_suffix, takes_sheets, write_result
from xlcutstock.model.errors import Fault, InputError, Place
from xlcutstock.tables.records import as_json


@with_settings
@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The workbook to write.  [default: NAME.plan.xlsx, beside FILE]",
)
@click.option("--in-place", is_flag=True, help="Add the result sheets to FILE itself.")
@click.option("--json", "json_", is_flag=True, help="Print JSON, and write a file only if asked.")
def solve(file: Path, output: Path | None, in_place: bool, json_: bool, **flags: object) -> None:
    """Plan the orders in FILE, a workbook or a CSV file.

    Writes a copy of the workbook with the sheets Cut Summary, Cut Plan and Cut Matrix added.
    A flag beats the same setting in the workbook.
    """
    target = None if json_ and not (output or in_place) else _target(file, output, in_place)
    job = load_job(file, overrides(flags), flags=True)
    with terminal.solving() as progress:
        result = solver.solve(job, progress)
    if json_:
        click.echo(json.dumps(as_json(result), indent=2))
    else:
        terminal.print_summary(result)
    if target:
        names = write_result(file, target, result)
        if not json_:
            click.echo(terminal.printable(f"Wrote {', '.join(names)} to {target}"))
    click.get_current_context().exit(Exit.PLANNED if result.complete else Exit.INCOMPLETE)


def _target(file: Path, output: Path | None, in_place: bool) -> Path:
    """Where the result goes. What is wrong with it is said now, not after a long solve."""
    suffix = plan_suffix(file)
    if in_place and output:
        raise _refusal("-o", "It cannot go with --in-place.", "Give one of them.")
    if in_place and not takes_sheets(file):
        raise _refusal("--in-place", f"{file.name} cannot take new sheets.", "Leave the flag out.")
    if in_place:
        return file

    target = output or file.with_name(f"{file.stem}.plan{suffix}")
    if target.exists() and target.samefile(file):
        cure = "Name another file, or use --in-place to add the sheets to a workbook itself."
        raise _refusal("-o", f"{target} is the input.", cure)
    if target.suffix.lower() != suffix:
        raise _refusal("-o", f"The result is an {suffix} workbook.", f"End its name in {suffix}.")
    if not target.parent.is_dir():
        raise _refusal("-o", f"There is no folder {target.parent}.", "Make it, or name another.")
    return target


def _refusal(flag: str, cause: str, cure: str) -> InputError:
    return InputError([Fault(cause, cure, Place(cell=flag))])
