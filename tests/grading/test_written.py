"""A written answer is all that was written for it, and feedback shows it as Jupyter did."""

import base64
import io
import re
from html.parser import HTMLParser

import pytest
from grading.warm_up import MASTER, NAME, hand_in, make_course, solved
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import pieces_of
from fjsp_teach.grading.marks import digests
from fjsp_teach.grading.returning.prose import render

PLOT = "import matplotlib.pyplot as plt\nplt.plot([1, 2]);"


def png(colour):
    file = io.BytesIO()
    Image.new("RGB", (4, 4), colour).save(file, "png")
    return base64.b64encode(file.getvalue()).decode()


def pasted(colour, name="my sketch.png"):
    work = solved(why=f"![sketch](attachment:{name.replace(' ', '%20')})")
    return work.change("why", attachments={name: {"image/png": png(colour)}})


def more(work, text, before=None):
    return work.add(text, before, cell_type="markdown")


def in_question(text):
    work = solved()
    return work.write("why-text", f"{work['why-text']['source']}\n\n{text}")


#: Ways to write an answer, each as a function of some of its words.
WAYS = {
    "below": lambda words: more(more(solved(why="First."), "Second."), words),
    "above": lambda words: more(solved(why="Last."), words, before="why"),
    "instead": lambda words: more(solved(), words),
    "twin": lambda words: solved(why="First.").duplicate("why", words),
    "top": lambda words: more(solved(), words, before="setup"),
    "question": in_question,
    "code": lambda words: solved(why="See below.").add(f"print({words!r})"),
}


def digest_of(work):
    master = read_master(MASTER)
    notebook, _ = assemble(pieces_of(work.json), Template(student_version(master)), master)
    return digests.of_answers(notebook)["why"]


@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
def test_a_change_to_any_of_it_is_a_change(way):
    assert digest_of(way("One.")) == digest_of(way("One.")) != digest_of(way("Two."))


def test_another_picture_is_a_change_and_other_work_is_not():
    assert digest_of(pasted("red")) != digest_of(pasted("blue"))
    other = more(solved(why="Same.", load="def load(times): pass"), "A note.", before="load")
    assert digest_of(other) == digest_of(solved(why="Same."))


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    root = tmp_path_factory.mktemp("written")
    files = {f"{name}.ipynb": way("My own words.") for name, way in WAYS.items()}
    files |= {
        "pasted.ipynb": pasted("red"),
        "colab.ipynb": solved(why=f"![image.png](data:image/png;base64,{png('red')})"),
        "tag.ipynb": solved(why=f'<img width=9 src="data:image/png;base64,{png("red")}">'),
        "file/w.ipynb": solved(why="![](./pictures/a.png)"),
        "file/pictures/a.png": base64.b64decode(png("red")),
        "plot.ipynb": solved(why="See below.").add(PLOT),
        "lost.ipynb": solved(why="![](attachment:gone.png) and `a[0](1)`"),
    }
    grade(make_course(root / "course"), NAME, hand_in(root / "in", files), root / "out", jobs=2)
    return {p.parts[-3]: p.read_text("utf-8") for p in root.glob("out/feedback/*/*/*.html")}


@pytest.mark.xdist_group("written")
def test_feedback_shows_all_of_it(pages):
    for name in WAYS:
        assert "My own words." in pages[name].partition('id="task-4"')[2], name
        assert "Nothing was written" not in pages[name] and "not marked yet" in pages[name]
    assert re.search("First.*Second.*My own", pages["below"], re.DOTALL)
    for name in ("pasted", "colab", "tag", "file"):
        assert f'src="data:image/png;base64,{png("red")}"' in pages[name], name
    assert pages["plot"].count('src="data:image/png;base64,') == 1
    assert "cannot be shown" in pages["lost"] and "<code>a[0](1)</code>" in pages["lost"]


def test_markdown_and_mathematics_are_rendered():
    page = render("**So** $a<b_1$.<br>Next\n\n$$\\frac12$$\n\n| a |\n|---|\n| 6 |\n\n$\\left($")
    for part in ("<strong>So", "<mo>&lt;</mo>", "<msub>", "<br>", "<mfrac>", "<td>6</td>"):
        assert part in page


FRAGMENTS = [
    *(
        "<script>",
        "</script>",
        "<img src=x onerror=a>",
        "<br>",
        "<!--",
        "<a href=x>",
        "<b>",
        "\n\n",
    ),
    *("$", "$$", "\\text{", "\\href{javascript:a}{", "\\style{", "\\color{", "\\hspace{", "}", '"'),
    *(
        "![a](http://example.org/a)",
        "[a](javascript:a)",
        "<http://example.org>",
        "```",
        "&lt;i&gt;",
    ),
    *("\\begin{matrix}", "\\end{matrix}", "\\def\\a{\\a\\a}\\a", "# ", "|", "x", " onclick=a "),
]


@given(st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join), st.sampled_from(["", "$"]))
def test_nothing_in_an_answer_is_fetched_or_run(text, around):
    parser, found = HTMLParser(), []
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(render(around + text + around))
    for tag, attributes in found:
        assert tag.startswith("m") or tag in ("p", "br", "pre", "code", "h4", "em"), tag
        assert not any(re.match("on|href|src|style", name) for name in attributes)
