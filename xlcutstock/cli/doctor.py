"""`xlcutstock doctor`: why the add-in does not work."""

import click

from xlcutstock.cli.exits import Exit
from xlcutstock.cli.terminal import printable


@click.command()
def doctor() -> None:
    """Check each link between Excel and the solver, and name the cure for any that fails."""
    from xlcutstock.excel.addin import Setup
    from xlcutstock.excel.doctor import checks

    found = checks(Setup.here())
    for check in found:
        verdict = click.style("ok  ", "green") if check.passed else click.style("FAIL", "red")
        click.echo(printable(f"{verdict}  {check.link}: {check.finding}"))
        if check.cure:
            click.echo(printable(f"      {check.cure}"))
    if not all(check.passed for check in found):
        click.get_current_context().exit(Exit.FAILED)
