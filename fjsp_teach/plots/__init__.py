"""Figures and animations. Each plot takes an optional `ax`, and returns the axes it drew on."""

from fjsp_teach.plots.comparison import box_plot, convergence_bands, gap_intervals
from fjsp_teach.plots.curves import convergence
from fjsp_teach.plots.export import save_gantt
from fjsp_teach.plots.gantt_chart import gantt
from fjsp_teach.plots.svg import gantt_svg

__all__ = [
    "box_plot",
    "convergence",
    "convergence_bands",
    "gantt",
    "gantt_svg",
    "gap_intervals",
    "save_gantt",
]
