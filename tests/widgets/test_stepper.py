"""The stepper shows what the compiled decoder does, and keeps each choice back for one step."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.widgets import DecoderStepper

TINY, BEETLE = ft.load("tiny"), [5, 2, 4, 1, 8, 3, 7, 6]


def bars(stepper, style):
    return re.findall(f'class="bar {style}"><title>(.*?)</title>', stepper.chart.value)


def cells(stepper):
    return re.findall("<td[^>]*>(.*?)</td>", stepper.tables.value)


@settings(max_examples=15)
@given(shops(), st.sampled_from(["earliest-finish", "earliest-start"]))
def test_every_step_agrees_with_the_compiled_decoder(shop, rule):
    stepper = DecoderStepper(shop)
    stepper.rule.value = rule
    stepper.shuffle.click()
    stepper.back.click()
    for job, operation, machine, start, end in ft.decode(shop, stepper.genes, rule):
        winner = f"{shop.label(job, operation)} on M{machine + 1}: {start} to {end}"
        assert len(bars(stepper, "ghost")) == len(shop.jobs[job][operation])
        assert winner in bars(stepper, "ghost") and "Why" not in stepper.status.value
        stepper.next.click()
        assert bars(stepper, "marked") == [winner] and "Why" in stepper.status.value
        assert cells(stepper)[
            -5:
        ] == f"► J{job + 1},M{machine + 1},{operation + 1},{start},{end}".split(",")
        stepper.next.click()
    assert stepper.next.disabled and not stepper.message.value


def test_a_gap_is_named_and_back_undoes_the_tables():
    stepper = DecoderStepper(TINY, BEETLE, placed=5)
    assert "M2 from 0 to 2 (in a gap); M3 from 0 to 3." in stepper.status.value
    assert {"► M2", "0–2, 2–6, 6–8", "1 of 2"} <= set(cells(stepper))
    stepper.back.click()
    assert {"M2", "2–6, 6–8", "0 of 2"} <= set(cells(stepper))


def test_changing_the_rule_keeps_the_place():
    stepper = DecoderStepper(TINY, BEETLE, placed=2)
    assert "takes less time" in stepper.status.value
    stepper.rule.value = "earliest-start"
    assert bars(stepper, "marked") == ["J1 operation 1 on M2: 0 to 5"]


def test_a_long_beetle_wraps_and_its_table_is_cut():
    stepper = DecoderStepper(ft.load("medium"), placed=64)
    boxes = re.findall(
        r'class="box \w+"><rect x="(.*?)" y=".*?" width="(.*?)"', stepper.chart.value
    )
    assert len(boxes) == 2 * 64 and max(float(x) + float(width) for x, width in boxes) <= 900
    assert "the last 8 rows" in stepper.tables.value


def test_names_stay_text():
    shop = ft.Instance([[{0: 1}]], job_names=["<u>"], machine_names=["<i>"])
    stepper = DecoderStepper(shop, placed=1)
    for part in stepper.status, stepper.chart, stepper.tables:
        assert "&lt;i&gt;" in part.value and not re.search("<u>|<i>", part.value)


@pytest.mark.parametrize("options", [{"genes": [1, 2]}, {"rule": "best"}, {"placed": 9}])
def test_bad_arguments_are_refused(options):
    with pytest.raises(ft.InputError):
        DecoderStepper(TINY, **options)


@pytest.mark.browser
def test_in_jupyterlab(lab):
    panel = lab.show(
        "import fjsp_teach as ft\nfrom fjsp_teach.widgets import DecoderStepper\n"
        f"DecoderStepper(ft.load('tiny'), {BEETLE}, placed=1)"
    )
    panel.locator("table").first.wait_for()
    with lab.changing(panel):
        panel.get_by_role("button", name="Next").click()
    with lab.changing(panel):
        lab.slide(panel, "Step", 1)
    panel.get_by_text("takes less time").wait_for()
    with lab.changing(panel):
        panel.get_by_role("combobox").select_option("earliest-start")
