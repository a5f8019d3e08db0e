"""Whose each file is, from the names alone."""

import io
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjsp_teach import InputError
from fjsp_teach.grading.intake import layouts
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts.uploads import Clues, Sender

WHEN = "_attempt_2026-03-01-10-00-00"


def sort_out(names, layout=None, contents=None, **clues):
    def opener(name):
        return lambda: io.BytesIO((contents or {}).get(name, b""))

    files = [File(tuple(name.split("/")), datetime.min, opener(name)) for name in names]
    files = layouts.without_wrapper(files, "download", "warm-up")
    return layouts.sort_out(files, layout, Clues("warm-up", **clues), [])


def students(names, *arguments, **options):
    return [sender.student for sender in sort_out(names, *arguments, **options).uploads]


@pytest.mark.parametrize(
    ("layout", "names", "expected"),
    [
        ("plain", ["class/ada.ipynb", "class/bo/x.ipynb"], ["ada", "bo"]),
        ("plain", ["c/ada-warm-up.ipynb", "c/bo-warm-up.ipynb"], ["ada-warm-up", "bo-warm-up"]),
        ("plain", ["class/ada/x.ipynb"], ["ada"]),
        ("plain", ["download/ada.ipynb"], ["ada"]),
        ("plain", ["ada/x.ipynb", "ada/notes.txt"], ["ada"]),
        ("plain", ["ada/warm-up.ipynb", "ada/Untitled.ipynb"], ["ada"]),
        ("plain", ["ada/warm-up/warm-up.ipynb"], ["ada"]),
        ("plain", ["ada.ipynb", "ada (1).ipynb"], ["ada"]),
        ("plain", ["warm-up.ipynb", "warm-up (1).ipynb"], ["warm-up", "warm-up (1)"]),
        ("plain", ["a.ipynb", "b.ipynb", "c_1_2_x.ipynb"], ["a", "b", "c_1_2_x"]),
        ("plain", ["s_1_2_x/w.ipynb", "s_1_3_x/w.ipynb"], ["s_1_2_x", "s_1_3_x"]),
        ("canvas", ["class/ada_1_2_warm-up.ipynb"], ["ada_1"]),
        ("canvas", ["ada_1_2_w.ipynb", "ada_1_3_w-1.ipynb"], ["ada_1"]),
        ("canvas", ["ada_1_2_w.ipynb", "bo_3_4_w.ipynb", "cy.ipynb"], ["ada_1", "bo_3", "cy"]),
        ("canvas", ["ada_1_2_warm-up.ipynb", "ada_1_3_Untitled.ipynb"], ["ada_1"]),
        ("canvas", ["team_2_502_9002_w.ipynb", "team_2_502_9003_x.py"], ["team_2_502"]),
        ("canvas", ["team_2_LATE_502_9002_w.ipynb"], ["team_2_502"]),
        ("canvas", ["team_2_502_text.html", "team_3_503_1_w.ipynb"], ["team_2_502", "team_3_503"]),
        ("canvas", ["lab_101_502_9002_w.ipynb", "x_7_9000_w.ipynb"], ["lab_101_502", "x_7"]),
        ("canvas", ["ada_101_9001_20261234_w.ipynb"], ["ada_101"]),
        ("canvas", ["ada_7_9001_20261234_w.ipynb", "bo_8_9002_w.ipynb"], ["ada_7", "bo_8"]),
        ("canvas", ["ada_LATE_7_9001_2026_03_w.ipynb"], ["ada_7"]),
        ("canvas", ["LATE_anon_48213_90_1_2_w.ipynb"], ["anon_48213"]),
        ("canvas", ["anon_aBcde_1_w.ipynb", "anon_abcde_2_w.ipynb"], ["anon_aBcde", "anon_abcde"]),
        ("moodle", ["Default group_assignsubmission_file/w.ipynb"], ["Default group"]),
        ("moodle", ["Team 2_assignsubmission_file_1_2_w.ipynb"], ["Team 2"]),
        ("moodle", [f"{n}_3_assignsubmission_file/w.ipynb" for n in "AB"], ["A_3", "B_3"]),
        ("blackboard", [f"HW_2_2026000{n}{WHEN}_w.ipynb" for n in "12"], ["20260001", "20260002"]),
        ("blackboard", [f"HW_2_{n}_ash{WHEN}_w.ipynb" for n in ("a", "b")], ["a_ash", "b_ash"]),
        ("blackboard", [f"HW_ab{WHEN}_w.ipynb", f"HW_abc{WHEN}.txt"], ["ab", "abc"]),
        (
            "brightspace",
            [f"{n}-5 - A - B - Mar 1, 2026 900 AM - w - 1.ipynb" for n in "12"],
            ["A - B_1", "A - B_2"],
        ),
        (
            "brightspace",
            ["1-5 - 20261234 - Ann - 1 March 2026 9:00 PM/w.ipynb", "index.html"],
            ["Ann_1"],
        ),
        (
            "brightspace",
            [f"5-{n} - S{n} X - Mar 1, 2026 900 AM/w.ipynb" for n in "12"],
            ["S1 X_5-1", "S2 X_5-2"],
        ),
    ],
)
def test_a_download(layout, names, expected):
    assert (sort_out(names).layout, students(names)) == (layout, expected)


@pytest.mark.parametrize(
    "names",
    [
        ["a2_2026_1001_ann.ipynb", "a2_2026_1002_bo.ipynb", "a2_2026_1003_cy.ipynb"],
        ["a2_2026_1001_warm-up.ipynb", "a2_2026_1002_warm-up.ipynb"],
        ["hw_2_1001_ann.ipynb", "hw_2_1002_bo.ipynb", "ps_3_1003_cy.ipynb"],
        ["hw_2_1_group-1.ipynb", "hw_2_2_group-2.ipynb"],
        ["a_1_11_w.ipynb", "a_1_12_x.ipynb", "a_2_13_y.ipynb", "a_2_14_z.ipynb"],
        ["ann_2026_03_final.ipynb", "bo_2026_03_final.ipynb"],
        ["ann_20260301_1200_final.ipynb"],  # the next one that day would take over its row
    ],
)
def test_names_that_only_look_like_canvas_are_refused_until_the_layout_is_named(names):
    with pytest.raises(InputError, match="--layout plain .* --layout canvas"):
        sort_out(names)
    assert students(names, "plain") == sorted(name.removesuffix(".ipynb") for name in names)
    assert len(students(names, "canvas")) == len({name.split("_")[1] for name in names})


@pytest.mark.parametrize(
    ("names", "layout", "complaint"),
    [
        (["a_1_2_w.ipynb", "B_3_assignsubmission_file/w.ipynb"], None, "more than one layout"),
        ([f"{s}/{s}{n}_{n}_9_w.ipynb" for s in "xy" for n in "12"], None, "a whole class"),
        ([f"{title}_ada{WHEN}_w.ipynb" for title in ("HW", "Quiz")], None, "two assignments"),
        (["HW_ada_attempt_2026-13-01-10-00-00_w.ipynb"], None, "not a time"),
        ([f"1-5 - Ann - 0{d}.03.2026 1000/w.ipynb" for d in "12"], None, "is the latest"),
        (["ada.ipynb"], "moodle", "No file is named as Moodle"),
        (["ada.ipynb"], "canvass", "Did you mean 'canvas'"),
    ],
)
def test_a_refusal(names, layout, complaint):
    with pytest.raises(InputError, match=complaint):
        sort_out(names, layout)


def test_what_is_known_settles_a_name_that_reads_in_two_ways():
    assert students(["lab_101_502_9002_w.ipynb"], ids={"502"}) == ["lab_101_502"]
    names = [f"HW_2_ann_ash{WHEN}_w.ipynb", f"HW_2_ann_ash{WHEN}.txt"]
    assert students(names, contents={names[1]: b"Name: Ann Ash (ann_ash)\r\n"}) == ["ann_ash"]
    assert students(names, ids={"ann_ash"}) == ["ann_ash"]
    earlier = Sender("ash", "blackboard", "ash", "", "HW_2_bo_ash")
    assert students(names, earlier=[earlier]) == ["ann_ash"]
    assert students([names[0].replace("attempt", "poging")], "blackboard") == ["ash"]


FORMS = {
    "canvas": lambda name, user, file: f"{name.lower()}_{user}_{user + 70_000}_{file}",
    "moodle": lambda name, user, file: f"{name} X_{user}_assignsubmission_file_{file}",
    "blackboard": lambda name, user, file: f"HW_2_{name}_{user}{WHEN}_{file}",
    "brightspace": lambda name, user, file: f"{user}-5 - {name} - Mar 1, 2026 1000 AM - {file}",
    "plain": lambda name, user, file: f"{name}_2026_{user}_{file}",
}
NAMES = st.sampled_from(["Ash", "Müller", "李雷", "team_2", "a2"])
FILES = st.sampled_from(["w.ipynb", "2026_03_w.ipynb", "a - b.ipynb", "1_2_3_w.ipynb"])


@given(
    st.sampled_from(list(FORMS)),
    st.dictionaries(st.integers(100, 999), st.tuples(NAMES, FILES), min_size=1),
)
def test_two_people_are_never_merged(form, people):
    names = [FORMS[form](name, user, file) for user, (name, file) in people.items()]
    try:
        download = sort_out(names)
    except InputError as refusal:
        assert form in ("plain", "canvas") and "--layout" in str(refusal)
    else:
        assert len(download.uploads) == len(people)
