"""A batch's names and its local workers. The command has tests of its own."""

import multiprocessing
from pathlib import Path

from tests.batch.workers import fragile
from xlcutstock.batch.inputs import targets_for
from xlcutstock.batch.local import in_processes
from xlcutstock.batch.work import Task, work


def test_inputs_of_one_name_are_kept_apart():
    names = {
        "a/solo.csv": "solo.plan.xlsx",
        "a/macros.xlsm": "macros.plan.xlsm",
        "monday/job.xlsx": "monday-job.plan.xlsx",
        "tuesday/JOB.xlsx": "tuesday-JOB.plan.xlsx",
        "a/list.csv": "list-csv.plan.xlsx",
        "a/list.ods": "list-ods.plan.xlsx",
        "1/x/cut.csv": "cut-1.plan.xlsx",
        "2/x/cut.csv": "cut-2.plan.xlsx",
    }
    targets = targets_for([Path(name) for name in names], Path("out"), {})
    assert [target.name for target in targets.values()] == list(names.values())


def test_a_worker_that_dies_stops_nothing_else(tmp_path, capfd):
    (tmp_path / "once").touch()
    tasks = [Task(name, b"", {}) for name in ("a", "fatal", "b", "c")]
    tasks.append(Task("unlucky", bytes(tmp_path / "once"), {}))
    done = {task.file: done for task, done in in_processes(tasks, 2, work=fragile)}
    assert "died" in done.pop("fatal").outcome.errors[0]
    assert {name: each.outcome.status for name, each in done.items()} == dict.fromkeys(
        ("a", "b", "c", "unlucky"), "optimal"
    )
    assert len({each.files for each in done.values()}) > 1  # from several processes
    assert capfd.readouterr().out == ""


def test_an_interrupted_batch_leaves_no_process():
    finished = in_processes([Task(name, b"", {}) for name in "abcd"], 2, work=fragile)
    next(finished)
    finished.close()
    assert not multiprocessing.active_children()


def test_a_worker_of_another_release_refuses():
    (error,) = work(Task("a.csv", b"", {}, version="0.0")).outcome.errors
    assert "Install 0.0" in error
