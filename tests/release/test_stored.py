"""What a release wrote opens whole."""

import json
import shutil

import pytest
from release import seeded, stored

import fjsp_teach as ft
from fjsp_teach import record
from fjsp_teach.experiments import load_results

FILES_0_2_0 = stored.RECORD.with_name("0.2.0") / "files"


def held_in(files):
    return json.loads((files / "contents.json").read_bytes())


@pytest.mark.parametrize("ending", ["json", "csv"])
def test_a_shop_opens(files, ending):
    assert seeded.contents(ft.load(files / f"shop.{ending}")) == held_in(files)["shop"]


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_a_schedule_opens(files, ending):
    schedule = ft.load_schedule(files / f"schedule.{ending}", seeded.awkward_shop())
    assert sorted(seeded.rows(schedule)) == sorted(held_in(files)["schedule"])


def test_an_fjs_file_opens(files):
    assert ft.load(files / "small.fjs") == ft.load("small")


def test_results_open(files):
    assert stored.runs_in(load_results(files / "results.json")) == held_in(files)["runs"]


def test_results_on_landscapes_open():
    results = load_results(FILES_0_2_0 / "landscapes.json")
    assert stored.runs_in(results) == held_in(FILES_0_2_0)["runs on landscapes"]


def test_a_learners_record_keeps_its_passes_and_takes_more():
    shutil.copy(FILES_0_2_0 / "progress.json", record.record_path())
    assert record.note_pass("00-beat-it") == ""
    assert record.passed() == ({"00-beat-it", "08-signed-ranks", "09-slack"}, "")
