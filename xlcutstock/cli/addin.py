"""`xlcutstock addin`: the ribbon tab and the formulas, into Excel and out again."""

from pathlib import Path

import click

from xlcutstock import solver
from xlcutstock.cli.terminal import printable
from xlcutstock.files.atomic import atomic
from xlcutstock.model.errors import Fault, InputError, Place


@click.group()
def addin() -> None:
    """Install, remove or build the Excel add-in."""


@addin.command()
def install() -> None:
    """Add the Cut Stock tab and the formulas to Excel. Close Excel first."""
    from xlcutstock.excel import doctor, install
    from xlcutstock.excel.addin import Setup

    install.addin_path()  # where there is no Excel, that is the thing to say
    setup = Setup.here()
    for check in doctor.prerequisites(setup):
        if not check.passed:
            raise click.ClickException(f"{check.link}: {check.finding} {check.cure}")
    click.echo(printable(f"Installed {install.install(setup)}"))
    click.echo("Preparing the solver. The first time, this takes about half a minute.")
    solver.compile_kernels()
    click.echo("Start Excel, open the Cut Stock tab and click Check set-up.")


@addin.command()
def uninstall() -> None:
    """Take the add-in out of Excel. Close Excel first."""
    from xlcutstock.excel import install

    removed = install.uninstall()
    click.echo(printable(f"Removed {removed}" if removed else "The add-in is not installed."))


@addin.command()
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The .xlam file to write.",
)
def build(output: Path) -> None:
    """Write the add-in without installing it. It runs this Python, on this machine."""
    from xlcutstock.excel import addin

    if output.suffix.lower() != ".xlam":
        fault = Fault("An add-in is an .xlam file.", "End its name in .xlam.", Place(cell="-o"))
        raise InputError([fault])
    content = addin.build(addin.Setup.here())
    with atomic(output) as file:
        file.write(content)
    click.echo(printable(f"Wrote {output}"))
