"""What all our matplotlib figures share."""

import io
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fjsp_teach.errors import InputError
from fjsp_teach.solvers.swarm import BEHAVIOURS

#: Okabe and Ito's colours for lines, which stay distinct for colour-blind readers.
LINE_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BEHAVIOUR_COLOURS = dict(zip(BEHAVIOURS, LINE_COLOURS, strict=False))

_CJK_FONTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "SimHei",
    "PingFang SC",
    "Hiragino Sans GB",
    "Arial Unicode MS",
    "WenQuanYi Zen Hei",
)


def axes_or_new(ax: Axes | None, width: float = 7, height: float = 3.6) -> Axes:
    """The caller's axes, or else a new figure that a notebook will show."""
    if isinstance(ax, Axes):
        return ax
    if ax is not None:
        raise InputError(f"ax must be one Axes, as in `fig, ax = plt.subplots()`, not {ax!r:.60}.")
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(width, height), layout="constrained")[1]


def private_figure(width: float = 9, height: float = 3.2) -> Figure:
    """A figure that pyplot never hears of, so it is freed after use. For widgets and files."""
    return Figure(figsize=(width, height), dpi=100, layout="constrained", facecolor="white")


def png(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png")
    return file.getvalue()


@cache
def as_typed() -> dict[str, Any]:
    """Text properties for a user's words: `$` is no mathematics, and Chinese finds a font."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    fallbacks = [name for name in _CJK_FONTS if name in installed]
    return {"parse_math": False, "usetex": False, "fontfamily": ["DejaVu Sans", *fallbacks]}
