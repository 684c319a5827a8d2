"""The button reads mitres, weights, fillers and splices as the command does."""

import pytest

from tests.excel.test_buttons import job_at
from tests.reading.sheets import read
from tests.test_trades import CASES
from xlcutstock.files.write import new_workbook
from xlcutstock.report.template import job_sheets


@pytest.mark.parametrize("name", ["nested", "underrun", "fillers", "spliced"])
def test_the_job_on_the_screen_is_that_of_the_file(name, sit, mac):
    rows, stock, settings, _ = CASES[name]
    job = read(rows, stock=stock, **settings)
    user = sit(mac, lambda path: new_workbook(path, job_sheets(job)))
    assert job_at(user) == job
