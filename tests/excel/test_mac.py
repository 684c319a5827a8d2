"""What a Mac runs, held against the source of xlwings' Mac engine."""

import ast
import sys
from importlib import metadata
from pathlib import Path

import pytest

from tests.excel import calc
from xlcutstock.excel import addin, doctor, install, live


def xlwings_source(name):
    return metadata.distribution("xlwings").locate_file(f"xlwings/{name}").read_text("utf-8")


def members(class_):
    """Its methods, but for those that only refuse, and what it sets on `self`."""
    return {
        node.name if isinstance(node, ast.FunctionDef) else node.attr
        for node in ast.walk(class_)
        if (isinstance(node, ast.FunctionDef) and not isinstance(node.body[-1], ast.Raise))
        or (isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store))
    }


def classes(source):
    return {n.name: n for n in ast.parse(source).body if isinstance(n, ast.ClassDef)}


@pytest.mark.parametrize("engine", ["_xlmac.py", "_xlwindows.py"])
def test_the_engine_has_every_call_that_the_buttons_make(engine):
    """The buttons run on the LibreOffice engine, so they call nothing that it lacks."""
    theirs = classes(xlwings_source(engine))
    for name, class_ in classes(Path(calc.__file__).read_text("utf-8")).items():
        used = {m for m in members(class_) if m.startswith("__") or not m.startswith("_")}
        assert used - {"__init__"} <= members(theirs[name]), name


def test_the_calls_that_only_a_mac_makes_exist():
    source = xlwings_source("_xlmac.py")
    assert "@atexit.register\ndef cleanup" in source
    assert "__call__" in members(classes(source)["Books"])
    assert "__iter__" in members(classes(source)["Apps"])
    assert "('value2'," in xlwings_source("mac_dict.py").replace('"', "'")


def test_a_long_message_goes_in_parts(monkeypatch):
    sent = []
    monkeypatch.setattr(live.Live, "run", lambda self, *arguments: sent.append(arguments))
    monkeypatch.setattr(sys, "platform", "darwin")
    live.Live(None, "Book1", addin.NAME).tell("x" * 400)
    assert sent == [("Tell", "x" * 200, False), ("Tell", "x" * 200, True)]


def test_install_doctor_and_uninstall(tmp_path, monkeypatch):
    def failing(setup):
        return [c.link for c in doctor.checks(setup) if "Close Excel" in c.cure]

    setup = addin.Setup.here()
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr(doctor, "prerequisites", lambda setup: [])
    monkeypatch.setattr(sys, "platform", "darwin")
    assert failing(setup) == ["AppleScript", "Add-in"]
    path = install.install(setup)
    assert failing(setup) == []
    assert "on VbaHandler" in install.script_path(setup).read_text("utf-8", "replace")
    assert failing(addin.Setup("/another/python", setup.xlwings, "")) == ["Add-in"]
    assert install.uninstall() == path and not path.exists()
    assert install.uninstall() is None


def test_doctor_names_a_python_that_is_gone(tmp_path):
    check, *_ = doctor.prerequisites(addin.Setup(str(tmp_path / "python"), "0", ""))
    assert not check.passed and str(tmp_path) in check.finding
