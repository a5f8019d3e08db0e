"""Genes that can be clicked and dragged."""

from collections.abc import Sequence

from fjsp_teach.plots.strips import Box, gene_rows
from fjsp_teach.shop import Instance
from fjsp_teach.widgets.stage import marks


def linked_rows(
    shop: Instance, genes: Sequence[int], styles: Sequence[str]
) -> tuple[list[Box], list[Box]]:
    """The genes, and what they stand for. The pointer lights each together with its bar."""
    turns = [0] * shop.n_jobs
    numbers, names = [], []
    for number, name, style in zip(*gene_rows(shop, genes).values(), styles, strict=True):
        assert number.job is not None
        link = f' data-op="{number.job},{turns[number.job]}"'
        turns[number.job] += 1
        numbers.append(number._replace(style=style, marks=link))
        names.append(name._replace(style=style, marks=link))
    return numbers, names


def gliding(boxes: Sequence[Box], row: str) -> list[Box]:
    """Genes that glide to their new places."""
    return [box._replace(marks=f'{box.marks} data-key="{row} {box.text}"') for box in boxes]


def touchable(boxes: Sequence[Box]) -> list[Box]:
    """Each becomes `Thing("gene", (place,))`."""
    return [
        box._replace(marks=marks("carry", "gene", place) + box.marks)
        for place, box in enumerate(gliding(boxes, "gene"))
    ]
