import json

import openpyxl

from tests.cli.test_solve import run
from tests.files.packages import assert_sound


def test_a_new_workbook_solves_once_it_is_filled_in(tmp_path):
    path = tmp_path / "job.xlsx"
    assert run("new", tmp_path / "job").exit_code == 0
    assert_sound(path)
    assert run("solve", path).exit_code == 2

    book = openpyxl.load_workbook(path)
    lists = [each.formula1 for each in book["Settings"].data_validations.dataValidation]
    assert '"quick,normal,thorough"' in lists
    book["Orders"].append([500, 4])
    book["Stock"].append([1000])
    book.save(path)
    assert json.loads(run("solve", path, "--json").stdout)["plans"][0]["bars"] == 2


def test_new_never_overwrites(tmp_path):
    path = tmp_path / "job.xlsx"
    path.write_text("mine")
    assert run("new", path).exit_code == 2
    assert path.read_text() == "mine"
