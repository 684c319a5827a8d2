import re
from dataclasses import replace
from importlib import resources
from string import Formatter

import pytest

from tests.report.results import large, shop, without_plan
from tests.report.saw.plans import coils, frames
from xlcutstock.cells.mark import is_ours
from xlcutstock.model.result import Status
from xlcutstock.model.settings import VOCABULARY, Settings
from xlcutstock.report.saw import languages
from xlcutstock.report.saw.languages import Speech, phrases_in
from xlcutstock.report.saw.tags import tags_of
from xlcutstock.report.sheets.cut_list import cut_list_sheet
from xlcutstock.report.sheets.plan import plan_sheet

LANGUAGES = VOCABULARY["language"].choices
ENGLISH = phrases_in("en")
OF_A_SAW = {
    "en": r"\bbars?\b|length|\blong",
    "pt": "barra|comprimento|longa",
    "es": "barra|longitud|larga",
    "de": "stange|länge",
    "fr": "barre|longue",
}


def gaps(phrase):
    return {name for _, name, _, _ in Formatter().parse(phrase) if name}


def spoken(result, language):
    job = replace(result.job, settings=replace(result.job.settings, language=language))
    result = replace(result, job=job)
    sheets = plan_sheet(result), cut_list_sheet(result)
    assert [(s.name, is_ours(s.rows)) for s in sheets] == [("Cut Plan", True), ("Cut List", True)]
    cells = [cell for sheet in sheets for row in sheet.rows[:1] + sheet.rows[2:] for cell in row]
    cells += [sheet.footer for sheet in sheets] + [text for tag in tags_of(result) for text in tag]
    return "\n".join(cell for cell in cells if isinstance(cell, str))


def test_there_is_a_file_for_each_choice_and_no_other():
    files = (file.name for file in resources.files(languages).iterdir())
    assert {name[:-5] for name in files if name.endswith(".toml")} == set(LANGUAGES)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_language_has_every_phrase_with_the_same_gaps(language):
    saw, slitter = phrases_in(language).values()
    assert list(saw) == list(ENGLISH["saw"])
    assert set(ENGLISH["slitter"]) <= set(slitter) <= set(saw)
    for key, phrase in (*saw.items(), *slitter.items()):
        assert phrase and gaps(phrase) - {"verdict"} == gaps(ENGLISH["saw"][key]) - {"verdict"}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_slitter_never_hears_of_bars_or_lengths(language):
    saw, slitter = phrases_in(language).values()
    phrases = re.sub(r"{\w+}", "", "\n".join((saw | slitter).values()))
    assert re.search(OF_A_SAW[language], spoken(frames(), language), re.IGNORECASE)
    assert not re.findall(OF_A_SAW[language], phrases + spoken(coils(), language), re.IGNORECASE)


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_no_english_phrase_is_left(language):
    results = frames(), coils(), shop(), large(30), without_plan(Status.INFEASIBLE)
    text = "\n".join(spoken(result, language) for result in results)
    own = " ".join(phrase for trade in phrases_in(language).values() for phrase in trade.values())
    english = "\n".join(spoken(result, "en") for result in results)
    users = " ".join(f"{row.label} {row.material}" for r in results for row in r.job.orders)
    shared = set(words(text)) & set(words(english))
    assert shared - set(words(f"{own} {users} Rack")) == set()


def words(text):
    return re.findall(r"[a-z]{3,}", text.lower())


def test_figures_are_written_as_the_language_has_them():
    assert "1841,8 – 3670,6;" in spoken(frames(), "de")
    assert "1841.8 – 3670.6," in spoken(frames(decimal="point"), "es")
    counts = [Speech(Settings(language=each)).counted(1275, "bar") for each in ("en", "de", "fr")]
    assert counts == ["1,275 bars", "1.275 Stangen", "1 275 barres"]
