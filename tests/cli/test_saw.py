"""The cut list and the labels, from the commands and from Python."""

import json
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import xlcutstock
from tests.files.saw.printer import scanned
from xlcutstock import solver
from xlcutstock.cli import main

ORDERS = "Length (mm),Qty,Label\n2900,3,Träger 梁\n1000,2,007\n"
BOTH = ("--cut-list", "cuts.csv", "--labels", "labels.pdf")


@pytest.fixture(autouse=True)
def orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("job.csv").write_text(ORDERS, "utf-8")


def run(command, *flags, file="job.csv"):
    return CliRunner().invoke(main, [command, file, "--stock", "6000", *flags])


@pytest.mark.parametrize("command", ["solve", "tradeoff"])
def test_the_file_the_sheet_and_the_labels_name_the_same_pieces(command):
    done = run(command, *BOTH, "--cut-list-sheet", "--min-offcut", "500")
    assert done.exit_code == 0, done.stderr
    assert "Wrote cuts.csv\nWrote labels.pdf" in done.stdout and "font lacks 梁" in done.stderr
    codes = pd.read_csv("cuts.csv")["Code"].tolist()
    sheet = openpyxl.load_workbook("job.plan.xlsx")["Cut List"]
    assert [row[-1] for row in sheet.iter_rows(min_row=5, values_only=True)] == codes
    offcuts = set(scanned(Path("labels.pdf"), 203)).symmetric_difference(codes)
    assert len(codes) == 5 and offcuts in ({"B1-R"}, {"B2-R"})


def test_json_stays_alone_on_standard_output():
    assert json.loads(run("solve", "--json", *BOTH).stdout)["plans"]
    assert {path.name for path in Path().iterdir()} == {"job.csv", "cuts.csv", "labels.pdf"}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--cut-list", "./job.csv"), "It is the input"),
        (("--cut-list", "cuts.xlsx"), "End its name in .csv"),
        (("--labels", "job.plan.xlsx"), "End its name in .pdf"),
        (("--labels", "nowhere/labels.pdf"), "no folder nowhere"),
        (("--labels", "labels.pdf", "--label-size", "62x29"), "--label-size: label_size is"),
    ],
)
def test_what_can_be_foreseen_is_refused_before_the_solve(monkeypatch, flags, words):
    monkeypatch.delattr(solver, "solve")
    done = run("solve", *flags)
    assert (done.exit_code, words in done.stderr) == (2, True), done.stderr
    assert [path.read_text("utf-8") for path in Path().iterdir()] == [ORDERS]


def test_a_rerun_in_another_language_finds_its_sheets_and_leaves_no_old_list():
    def titles():
        return {sheet.title: sheet["A1"].value for sheet in openpyxl.load_workbook("job.plan.xlsx")}

    run("solve", "--cut-list-sheet", "--language", "pt")
    first, again = titles(), ("solve", "job.plan.xlsx", "--in-place")
    assert CliRunner().invoke(main, [*again, "--language", "fr"]).exit_code == 0
    assert titles() == first | {"Cut Plan": "Plan de coupe", "Cut List": "Liste de débit"}
    assert CliRunner().invoke(main, [*again, "--no-cut-list-sheet"]).exit_code == 0
    assert openpyxl.load_workbook("job.plan.xlsx")["Cut List"].max_row == 3


def test_python_writes_what_the_command_does():
    run("solve", *BOTH)
    result = xlcutstock.solve("job.csv", 6000)
    result.save_cut_list("mine.csv")
    with pytest.warns(UserWarning, match="font lacks 梁") as caught:
        result.save_labels("mine.pdf")
    assert caught[0].filename == __file__
    assert Path("mine.csv").read_bytes() == Path("cuts.csv").read_bytes()
    assert Path("mine.pdf").read_bytes() == Path("labels.pdf").read_bytes()
    assert result.cut_list["Label"].value_counts().to_dict() == {"Träger 梁": 3, "007": 2}
    with pytest.raises(xlcutstock.InputError, match="It is the input"):
        result.save_cut_list("job.csv")


def test_pythons_rack_is_the_next_jobs_stock():
    first = xlcutstock.solve({4000: 2}, {6000: 3}, min_offcut=500)
    assert first.rack[["Length", "Quantity"]].values.tolist() == [[6000, 1], [2000, 2]]
    assert xlcutstock.solve({2000: 2}, first.rack).rack["Length"].tolist() == [6000]


def test_python_gives_the_weights():
    weights = xlcutstock.solve({1000: 4}, 6000, unit="mm", weight_per_length="2 kg/m").weights
    assert weights[["Unit", "Ordered", "Stock", "Scrap"]].values.tolist() == [["kg", 8, 12, 4]]
