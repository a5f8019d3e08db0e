"""The stepper shows what the compiled decoder does, and keeps each choice back for one step."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from strategies import shops
from widgets.hands import click, shown

import fjsp_teach as ft
from fjsp_teach.widgets import DecoderStepper
from tools.browser import thing

TINY, BEETLE = ft.load("tiny"), [5, 2, 4, 1, 8, 3, 7, 6]


def bars(stepper, style):
    return re.findall(f'class="bar {style}"><title>(.*?)</title>', stepper.chart.value)


def cells(stepper):
    return re.findall("<td[^>]*>(.*?)</td>", stepper.chart.value)


@settings(max_examples=15)
@given(shops(), st.sampled_from(["earliest-finish", "earliest-start"]))
def test_every_step_agrees_with_the_compiled_decoder(shop, rule):
    stepper = DecoderStepper(shop)
    stepper.rule.value = rule
    stepper.shuffle.click()
    for job, operation, machine, start, end in ft.decode(shop, stepper.genes, rule):
        winner = f"{shop.label(job, operation)} on M{machine + 1}: {start} to {end}"
        assert len(bars(stepper, "ghost")) == len(shop.jobs[job][operation])
        assert winner in bars(stepper, "ghost") and "Why" not in stepper.chart.value
        stepper.slider.value += 1
        assert bars(stepper, "marked") == [winner] and "Why" in stepper.chart.value
        assert cells(stepper)[
            -5:
        ] == f"► J{job + 1},M{machine + 1},{operation + 1},{start},{end}".split(",")
        stepper.slider.value += 1
    assert stepper.slider.value == stepper.slider.max and not stepper.message.value


def test_a_gap_is_named_and_back_undoes_the_tables():
    stepper = DecoderStepper(TINY, BEETLE, placed=5)
    assert "M2 from 0 to 2 (in a gap); M3 from 0 to 3." in stepper.chart.value
    assert {"► M2", "0–2, 2–6, 6–8", "1 of 2"} <= set(cells(stepper))
    stepper.slider.value -= 1
    assert {"M2", "2–6, 6–8", "0 of 2"} <= set(cells(stepper))


def test_changing_the_rule_keeps_the_place():
    stepper = DecoderStepper(TINY, BEETLE, placed=2)
    assert "takes less time" in stepper.chart.value
    stepper.rule.value = "earliest-start"
    assert bars(stepper, "marked") == ["J1 operation 1 on M2: 0 to 5"]


def test_a_long_beetle_wraps_and_its_table_is_cut():
    stepper = DecoderStepper(ft.load("medium"), placed=64)
    boxes = re.findall(
        r'class="box \w+"><rect x="(.*?)" y=".*?" width="(.*?)"', stepper.chart.value
    )
    assert len(boxes) == 2 * 64 and max(float(x) + float(width) for x, width in boxes) <= 900
    assert "the last 8 rows" in stepper.chart.value


def test_names_stay_text():
    shop = ft.Instance([[{0: 1}]], job_names=["<u>"], machine_names=["<i>"])
    stepper = DecoderStepper(shop, placed=1)
    click(stepper.chart, "slot 0 0")
    assert "Yes, &lt;i&gt;" in stepper.chart.value
    assert not re.search("<u>|<i>", "".join(stepper.chart.frames))


@pytest.mark.parametrize("options", [{"genes": [1, 2]}, {"rule": "best"}, {"placed": 9}])
def test_bad_arguments_are_refused(options):
    with pytest.raises(ft.InputError):
        DecoderStepper(TINY, **options)


@settings(max_examples=15)
@given(shops())
def test_a_rule_of_ones_own_decodes_as_the_compiled_one_does(shop):
    stepper = DecoderStepper(shop, rule=lambda slot: (slot.start, slot.machine))
    expected = ft.decode(shop, stepper.genes, "earliest-start")
    assert stepper.steps[-1].table == expected.entries and "The scores:" in stepper.chart.frames[1]


@pytest.mark.browser
def test_predicting_by_pointer_and_by_keyboard(lab):
    panel = shown(lab, f"DecoderStepper(ft.load('tiny'), {BEETLE})")
    thing(panel, "slot 0 2").click()
    assert lab.python("it.guesses, it.slider.value") == ({0: 2}, 2)
    expect(panel).to_contain_text("✗ Not M3 (0 of 1 right so far). Why: M1 finishes it first")
    expect(panel.get_by_role("button", name="Next")).to_be_focused()
    expect(panel.locator(".fjsp-dim")).to_have_count(0)
    for key in "Enter", "Tab", "Tab", "Enter":  # past the slider, to the first slot
        lab.page.keyboard.press(key)
    assert lab.python("it.guesses, it.slider.value") == ({0: 2, 1: 0}, 4)
    expect(panel).to_contain_text("✓ Yes, M1 (1 of 2 right so far)")
    panel.get_by_role("combobox").select_option("earliest-start")
    assert lab.python("it.guesses, it.slider.value, it.steps[1].choice.machine") == ({}, 4, 1)
    expect(panel).to_contain_text("M2 starts it first")
