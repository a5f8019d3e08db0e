"""Rows of numbered boxes as SVG: a beetle's genes, and what they stand for."""

from collections.abc import Sequence
from typing import NamedTuple

from fjsp_teach.coding import gene_jobs
from fjsp_teach.plots.bars import DOWN, INK, job_colour, shorten, text_width
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.shop import Instance

_WIDTH, _HEIGHT, _FONT = 900, 27, 12
_MIDDLE = _HEIGHT / 2 - 2  # of a box, from its top
_OUTLINES = {"plain": 'stroke-width=".6"', "marked": 'stroke-width="2.6"'}
_OUTLINES["faded"] = 'stroke-width=".6" stroke-opacity=".3" fill-opacity=".25"'
_OUTLINES["ghost"] = 'stroke-width="2.2" stroke-dasharray="4 3" fill-opacity=".45"'


class Box(NamedTuple):
    text: str
    job: int | None = None  # gives the colour; None is white
    style: str = "plain"  # or marked, faded or ghost, as for a Gantt chart's bars
    marks: str = ""  # attributes, by which a widget knows the box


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
            parts.append(svg_text(left - 8, y + _MIDDLE, name, "end"))
            for place, box in enumerate(row[first : first + fit]):
                parts.append(_box(left + place * step, y, step - 4, box))
            y += _HEIGHT
        y += 6
    if caption:
        parts.append(svg_text(8, y - 6 + _MIDDLE, caption, look=f'fill="{DOWN}"'))
        y += 18
    return svg_picture("".join(parts), _WIDTH, y, kind="strip", label=", ".join(rows))


def _box(x: float, y: float, width: float, box: Box) -> str:
    fill = "#fff" if box.job is None else job_colour(box.job)
    ink = DOWN if box.style == "faded" else "#000"
    text = svg_text(x + width / 2, y + _MIDDLE, shorten(box.text), "middle", f'fill="{ink}"')
    job = "" if box.job is None else f' data-job="{box.job}"'
    return (
        f'<g{job}{box.marks} class="box {box.style}">'
        f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}"'
        f' height="{_HEIGHT - 4}" rx="3" fill="{fill}" stroke="{INK}" {_OUTLINES[box.style]}/>'
        f"{text}</g>"
    )
