"""Whatever is wrong with a student's function, its widget opens and says so."""

import pytest
from widgets.hands import shown

import fjsp_teach as ft
from fjsp_teach import widgets

TINY = ft.load("tiny")


TAKERS = {
    "repair": lambda own: widgets.ChromosomeEditor(TINY, repair=own),
    "rule": lambda own: widgets.DecoderStepper(TINY, rule=own),
    "explorer": widgets.BehaviourExplorer,
    "swarm": lambda own: widgets.SwarmPlayer(behaviours=own),
    "mixer": lambda own: widgets.DboMixer(TINY, behaviours=[own]),
    "perturbation": lambda own: widgets.PerturbationViewer(TINY, perturbations=own),
    "accept": lambda own: widgets.Thermostat(ft.load("small"), accept=own),
    "lab": lambda own: widgets.SearchLab(TINY, solvers=own),
    "race": lambda own: widgets.Race(TINY, own),
}


def unwritten(*arguments):
    raise NotImplementedError


def dots(*arguments):
    return ...


def forgetful(*arguments):
    sorted([])


def crashing(*arguments):
    return {}["<b>"]


def misshapen(*arguments):
    return {"a": object()}


def endless(*arguments):
    while True:
        pass


@pytest.mark.parametrize("taker", TAKERS)
@pytest.mark.parametrize(
    ("function", "said"),
    [
        (unwritten, "unwritten is not written yet"),
        (crashing, "crashing raised KeyError: &#x27;&lt;b&gt;&#x27;\nin the line: return {}["),
        (endless, "was still running after 0.3 s"),
        (lambda: 1, "must take ("),
        (dots, "dots"),
        (forgetful, "forgetful"),
        (misshapen, "misshapen"),
    ],
)
def test_a_fault_becomes_a_message(taker, function, said, monkeypatch):
    if function is endless:
        monkeypatch.setenv("FJSP_TEACH_TIME_LIMIT", "0.3")
    panel = TAKERS[taker](function)
    assert said in panel.message.value and panel.message in panel.children


@pytest.mark.parametrize(
    ("function", "said"), [(dots, "is not written yet"), (forgetful, "returned nothing")]
)
def test_a_function_with_no_result_is_named_as_in_the_widget(function, said):
    panel = widgets.SwarmPlayer(behaviours={"my idea": function})
    assert f"my idea {said}" in panel.message.value


@pytest.mark.browser
def test_the_message_shows_the_line_and_the_widget_goes_on(lab):
    code = "def mine(slot):\n    return slot.finish\nDecoderStepper(ft.load('tiny'), rule=mine)"
    panel = shown(lab, code)
    panel.get_by_role("alert").get_by_text("return slot.finish").wait_for()
    panel.get_by_role("combobox").select_option("earliest-start")
    assert lab.python("len(it.steps), it.message.value") == (8, "")
    panel.get_by_text("Which slot wins?").wait_for()
