"""Rows of numbered boxes as SVG: a beetle's genes, and what they stand for."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from fjsp_teach.coding import gene_jobs
from fjsp_teach.plots.bars import DOWN, INK, job_colour, shorten, text_width
from fjsp_teach.shop import Instance

_WIDTH, _HEIGHT, _FONT = 900, 27, 12
_OUTLINES = {"plain": 'stroke-width=".6"', "marked": 'stroke-width="2.6"'}
_OUTLINES["faded"] = 'stroke-width=".6" stroke-opacity=".3" fill-opacity=".25"'


class Box(NamedTuple):
    text: str
    job: int | None = None  # gives the colour; None is white
    style: str = "plain"  # or marked, or faded, as for a Gantt chart's bars


def gene_rows(shop: Instance, genes: Sequence[int]) -> dict[str, list[Box]]:
    """The genes in their jobs' colours, and under each the operation that it stands for."""
    owner = gene_jobs(shop)
    jobs = [owner[gene - 1] for gene in genes]
    operations = [f"P({job + 1},{jobs[: place + 1].count(job)})" for place, job in enumerate(jobs)]
    return {
        "gene": [Box(str(gene), job) for gene, job in zip(genes, jobs, strict=True)],
        "stands for": [Box(text, job) for text, job in zip(operations, jobs, strict=True)],
    }


def strip_svg(rows: dict[str, list[Box]], caption: str = "") -> str:
    """Named rows of equal length, one above the other. Long rows wrap together."""
    left = 18 + _FONT * max(map(text_width, rows))
    step = 12 + _FONT * max(text_width(shorten(box.text)) for row in rows.values() for box in row)
    length, fit = max(map(len, rows.values())), max(1, int((_WIDTH - left - 8) // step))
    parts, y = [], 6
    for first in range(0, length, fit):
        for name, row in rows.items():
            parts.append(_text(left - 8, y, name, "end"))
            for place, box in enumerate(row[first : first + fit]):
                parts.append(_box(left + place * step, y, step - 4, box))
            y += _HEIGHT
        y += 6
    if caption:
        parts.append(_text(8, y - 6, caption, "start", DOWN))
        y += 18
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {y}" role="img"'
        f' class="strip mathjax_ignore tex2jax_ignore" aria-label="{escape(", ".join(rows))}"'
        f' style="width:100%;max-width:{_WIDTH}px;display:block" font-size="{_FONT}"'
        f' font-family="sans-serif"><rect width="{_WIDTH}" height="{y}" fill="#fff"/>'
        f"{''.join(parts)}</svg>"
    )


def _box(x: float, y: float, width: float, box: Box) -> str:
    fill = "#fff" if box.job is None else job_colour(box.job)
    ink = DOWN if box.style == "faded" else "#000"
    return (
        f'<g class="box {box.style}"><rect x="{x:.1f}" y="{y}" width="{width:.1f}"'
        f' height="{_HEIGHT - 4}" rx="3" fill="{fill}" stroke="{INK}" {_OUTLINES[box.style]}/>'
        f"{_text(x + width / 2, y, shorten(box.text), 'middle', ink)}</g>"
    )


def _text(x: float, top: float, text: str, anchor: str, ink: str = INK) -> str:
    place = f'x="{x:.1f}" y="{top + _HEIGHT / 2 - 2}" dy=".35em" text-anchor="{anchor}"'
    return f'<text {place} fill="{ink}">{escape(text)}</text>'
