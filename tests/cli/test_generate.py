import pytest
from click.testing import CliRunner

from xlcutstock.cli import main
from xlcutstock.files.read import load_job
from xlcutstock.model import cutgen


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def generate(arguments):
    return CliRunner().invoke(main, ["generate", *arguments.split()])


def test_a_workbook_reads_back_as_its_instance():
    assert generate("C3P1").exit_code == 0
    assert load_job("C3P1.xlsx", {}) == cutgen.instance("C3P1").job()


def test_a_class_as_csv_says_which_stock_it_needs(tmp_path):
    assert "--stock 500" in generate("C1 --csv -o lists").output
    assert sorted(path.stem for path in tmp_path.glob("lists/*")) == [f"C1P{n}" for n in "12345"]
    assert load_job("lists/C1P2.csv", {"stock": 500}) == cutgen.instance("C1P2").job()


def test_options_describe_a_class(tmp_path):
    generate("--stock 500 --lengths 20 --shortest 0.02 --longest 0.4 --mean-demand 10 -o a.csv")
    generate("C3P1 -o b.csv")
    assert (tmp_path / "a.csv").read_text() == (tmp_path / "b.csv").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("C9", "no class or list"),
        ("C1 --seed 3", "--seed"),
        ("C1 -o one.xlsx", "one file"),
        ("C1P1 --csv -o one.xlsx", "--csv"),
        ("--shortest 0.9", "above the longest"),
        ("--stock 10", "less than a length of 1"),
        ("--seed 0", "--seed"),
    ],
)
def test_bad_arguments_write_nothing(arguments, cause, tmp_path):
    result = generate(arguments)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert cause in result.output


def test_a_file_is_never_overwritten(tmp_path):
    (tmp_path / "C1P3.xlsx").write_text("mine")
    assert generate("C1").exit_code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
