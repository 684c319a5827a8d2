import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli.test_solve import run
from tests.files.packages import parts_of

FOLDER = Path(__file__).parents[1] / "workbooks"


def test_the_examples_are_what_the_script_builds(tmp_path):
    subprocess.run([sys.executable, FOLDER / "build.py", tmp_path], check=True)
    built = list(tmp_path.iterdir())
    assert built
    for path in built:
        assert parts_of(path) == parts_of(FOLDER / path.name), "run: python workbooks/build.py"


@pytest.mark.parametrize("name", ["c3p1", "steel", "fabricator", "slitter"])
def test_the_examples_solve_with_no_settings(name):
    done = run("solve", FOLDER / f"{name}.xlsx", "--json")
    assert done.exit_code == 0, done.stderr
    result = json.loads(done.stdout)
    # The classic model puts no price on stock, so a cheap plan may take well over the 45 bars
    # that c3p1 needs, and is then warned of.
    wasteful = name == "c3p1" and result["plans"][0]["bars"] > 1.05 * 45
    assert ["stock than is needed" in each for each in result["warnings"]] == [True] * wasteful
