from xml.etree import ElementTree

import pytest
from hypothesis import given
from PIL import Image
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.coding import random_genes
from fjsp_teach.plots import convergence, gantt, gantt_svg, save_gantt
from fjsp_teach.plots.bars import job_colour, job_pattern
from fjsp_teach.plots.figures import png, private_figure

SVG = "{http://www.w3.org/2000/svg}"
NAMES = ["=1+1", "<b>x</b>", "$a_b$", r"$\oops$"]


@given(shops())
def test_svg_has_a_bar_in_the_right_place_for_each_operation(shop):
    schedule = ft.decode(shop, random_genes(shop))
    chart = ElementTree.fromstring(gantt_svg(schedule, critical_path=True))
    bars = [g for g in chart.iter(f"{SVG}g") if g.get("class", "").startswith("bar")]
    assert sum("marked" in g.get("class") for g in bars) == len(ft.critical_path(schedule))
    places = [float(g.find(f"{SVG}rect").get("x")) for g in bars]
    starts = [
        start for _, start in sorted(zip(places, (e.start for e in sorted(schedule)), strict=True))
    ]
    assert starts == sorted(starts)


def test_28_jobs_all_look_different():
    assert len({(job_colour(job), job_pattern(job)) for job in range(28)}) == 28


def test_a_users_names_stay_text():
    shop = ft.Instance([[{m: 1}] for m in range(4)], job_names=NAMES, machine_names=NAMES)
    run = ft.solve(shop.replace(name=NAMES[3], unit=NAMES[3]), iterations=1)
    texts = [text.text for text in ElementTree.fromstring(gantt_svg(run.schedule)).iter()]
    assert set(NAMES) <= set(texts) and "<b>" not in shop._repr_html_()
    figure = private_figure(8, 6)
    top, bottom = figure.subplots(2)
    gantt(run.schedule, ax=top)
    convergence(run, ax=bottom, label=NAMES[3])
    png(figure)  # would raise if \oops were read as mathematics
    assert [label.get_text() for label in top.get_yticklabels()] == NAMES
    assert "P(2,1)" in [text.get_text() for text in top.texts]


@pytest.mark.parametrize(
    "ending, magic", [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_still_formats(tmp_path, ending, magic):
    save_gantt(ft.solve(ft.load("tiny"), "dispatch"), tmp_path / f"plan.{ending}")
    assert (tmp_path / f"plan.{ending}").read_bytes().startswith(magic)


def test_a_gif_has_a_frame_for_each_step(tmp_path):
    save_gantt(ft.solve(ft.load("trap"), "dispatch"), tmp_path / "plan.gif")
    with Image.open(tmp_path / "plan.gif") as gif:
        assert gif.n_frames == 5
