"""Release 1, commit e22490e, keeps working. The files here were made by that commit: never
remake them with a later one.

| Workbook | Made by |
|---|---|
| `offcuts.xlsx` | `solve --in-place` on the fabricator example |
| `trade-off.xlsx` | `tradeoff --in-place` on the slitter example |
| `from-csv.xlsx` | `solve` on a CSV file, with `--stock`, `--kerf` and `--columns` |
| `button.xlsm` | `solve --in-place` on the example with a macro and one of each formula |
"""

import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.cli.test_solve import run
from tests.files.packages import assert_sound
from tests.release1.surface import surface

HERE = Path(__file__).parent
WORKBOOKS = sorted(path.name for path in HERE.glob("*.xls?"))
REPLACED = {"Cut Summary", "Cut Plan", "Cut Matrix", "Cut Offcuts"}


def test_all_that_it_offered_is_still_offered():
    released = set((HERE / "surface.txt").read_text("utf-8").splitlines())
    assert len(released) > 300
    assert released - surface() == set()


def sheets(path):
    def shown(value):
        return getattr(value, "text", value)  # of an array formula

    book = openpyxl.load_workbook(path)
    return {sheet.title: [list(map(shown, row)) for row in sheet.values] for sheet in book}


@pytest.mark.parametrize("name", WORKBOOKS)
def test_its_workbooks_plan_again_in_place(name, tmp_path):
    path = shutil.copy(HERE / name, tmp_path / name)
    done = run("solve", path, "--in-place")
    assert done.exit_code == 0, done.stderr
    assert_sound(path)

    old, new = sheets(HERE / name), sheets(path)
    assert list(new) == [*old, *["Cut Rack"] * ("Cut Offcuts" in old)]
    for title in old.keys() - REPLACED:  # the trade-off too, since the job is the same
        assert new[title] == old[title], title
    (*_, captions, figures), (*_, were, was) = new["Cut Summary"][:5], old["Cut Summary"][:5]
    assert captions[:6] == were[:6]
    assert figures[0] in ("Optimal", "Least stock", "Feasible")
    assert (figures[1], figures[5]) == (was[1], was[5])  # bars and cost
    assert all(isinstance(figure, int | float) for figure in figures[1:6])


def test_macros_are_kept_to_the_byte(tmp_path):
    path = shutil.copy(HERE / "button.xlsm", tmp_path)
    assert run("solve", path, "--in-place").exit_code == 0
    with zipfile.ZipFile(HERE / "button.xlsm") as old, zipfile.ZipFile(path) as new:
        assert new.read("xl/vbaProject.bin") == old.read("xl/vbaProject.bin")
