"""A landscape seen from above, as SVG."""

import base64
import io

import numpy as np
from matplotlib import colormaps
from PIL import Image

from fjsp_teach.plots.markup import svg_text
from fjsp_teach.solvers import Landscape
from fjsp_teach.widgets.drawing.charts import Box, Plot

REGION = 'fill="none" stroke="#9A6A00" stroke-width="1.6" stroke-dasharray="6 3"'


def map_of(landscape: Landscape, box: Box) -> Plot:
    x, y = np.linspace(landscape.lower, landscape.upper, 5).T.tolist()
    return Plot(box, x, y)


def ground(landscape: Landscape, plot: Plot) -> str:
    """The map, darker where it is lower, with its axes and a key on its right."""
    heights = _heights(landscape, round(plot.width))
    # Bands by area, narrowest at the bottom, show the valley however steep the walls are.
    levels = np.quantile(heights, np.linspace(0, 1, 11) ** 2)
    # Pale and nearly grey, so that whatever is drawn on top stands out.
    shades = colormaps["bone"](np.linspace(0.7, 1, len(levels) - 1), bytes=True)[:, :3]
    picture = Image.fromarray(np.digitize(heights[::-1], levels[1:-1]).astype(np.uint8))
    picture.putpalette(shades.tobytes())
    file = io.BytesIO()
    picture.save(file, "png")
    x, y = plot.at(0, 0)
    box = f'x="{plot.left}" y="{plot.top}" width="{plot.width}" height="{plot.height}"'
    data = base64.b64encode(file.getvalue()).decode()
    parts = [
        plot.axes("", "x₁") + svg_text(plot.left - 40, plot.top + plot.height / 2, "x₂", "end"),
        f'<image {box} href="data:image/png;base64,{data}"/>',
        f'<path d="M{x} {plot.top}V{plot.bottom}M{plot.left} {y}h{plot.width}" stroke="#999"/>',
        f'<rect {box} fill="none" stroke="#555"'
        f' data-field="{plot.x[0]} {plot.x[-1]} {plot.y[-1]} {plot.y[0]}"/>',
    ]
    left, tall = plot.left + plot.width + 12, (plot.height - 24) / len(shades)
    for band, (red, green, blue) in enumerate(shades):
        y = plot.bottom - (band + 1) * tall
        look = f'fill="rgb({red},{green},{blue})" stroke="#999" stroke-width=".5"'
        parts.append(f'<path d="M{left} {y:.1f}h10v{tall:.1f}h-10Z" {look}/>')
        if band % 3 == 0:
            parts.append(svg_text(left + 14, y, f"{float(f'{levels[band + 1]:.2g}'):g}"))
    return f"<g>{''.join(parts)}{svg_text(left, plot.top + 6, 'cost')}</g>"


def _heights(landscape: Landscape, points: int) -> np.ndarray:
    x1, x2 = np.meshgrid(*np.linspace(landscape.lower, landscape.upper, points).T)
    return landscape.costs(np.column_stack([x1.ravel(), x2.ravel()])).reshape(x1.shape)


def region_box(plot: Plot, lo: np.ndarray, hi: np.ndarray) -> str:
    (x1, y1), (x2, y2) = plot.at(*lo), plot.at(*hi)
    return f'<path d="M{x1} {y1}H{x2}V{y2}H{x1}Z" {REGION}/>'
