import pytest
from bs4 import BeautifulSoup

from fjsp_teach.course.handouts import find_lesson, handout, slides
from fjsp_teach.grading.formulas import mathml


@pytest.mark.parametrize("make", [slides, handout])
def test_pictures_and_hints_stay_and_answers_go_unless_asked_for(make):
    without, whole = (make(find_lesson("0"), answers) for answers in (False, True))
    assert "data:image/png" in without and "<summary>Hint" in without
    assert "spends them more wisely" in whole and "spends them more wisely" not in without


@pytest.mark.parametrize("make", [slides, handout])
def test_what_a_prediction_or_a_widget_shows_is_an_answer(make):
    without, whole = (make(find_lesson("0"), answers) for answers in (False, True))
    for answer in "The answer: 112 h", "112 hours exists", "unbroken chain":
        assert answer in whole and answer not in without
    assert "<b>Predict:</b> How long" in without and "The keyboard works too" in without
    assert ("<details>" in whole) == (make is slides)


def formula(latex, display="inline"):
    return BeautifulSoup(mathml(latex, display), "html.parser")


@pytest.mark.parametrize("latex", [r"\nonsense{<b>}", "x^", r"\left( <b>", "a & b"])
def test_a_formula_that_cannot_be_converted_is_shown_as_typed(latex):
    assert formula(latex).code.string == latex


def test_words_in_a_formula_stay_text():
    assert formula(r"\text{<b>x</b>}").get_text() == "<b>x</b>"


def test_only_a_sign_between_two_terms_has_spaces():
    signs = formula("(1, -2) - |x| - 3").find_all("mo", string="−")
    assert [sign.get("rspace") for sign in signs] == ["0", None, None]


def test_textstyle_holds_to_the_end_of_its_column():
    table = formula(r"\begin{aligned} & \textstyle\sum_k x && (1) \end{aligned}", "block")
    assert table.select_one("mtd mstyle").get_text() == "∑kx"


def test_the_command_writes_a_page_and_never_the_notebook(cli, tmp_path):
    assert cli("slides", "03", cwd=tmp_path).returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == ["03-decoding-slides.html"]
    (tmp_path / "mine.ipynb").write_text("{")
    assert ".html" in cli("handout", "03", "--out", "mine.ipynb", cwd=tmp_path).stderr
    assert "not a notebook" in cli("handout", "mine.ipynb", cwd=tmp_path).stderr
    assert (tmp_path / "mine.ipynb").read_text() == "{"
