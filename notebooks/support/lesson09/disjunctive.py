"""The disjunctive graph of a small shop, as SVG: a row of nodes for each job."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise

from fjsp_teach.plots.bars import job_colour
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.shop import Instance
from fjsp_teach.shop.orders import Key, Orders, operation_name
from fjsp_teach.widgets.drawing.charts import BOLD, legend, pen

Point = tuple[float, float]
WIDTH, ACROSS, DOWN, RADIUS = 620, 210, 96, 29
JOB_ARC = "#444444"
BAND = 'stroke="#FFE066" stroke-width="14"'


def graph_svg(
    shop: Instance,
    orders: Orders,
    title: str,
    *,
    decided: bool = True,
    marked: Sequence[Key] = (),
    marked_as: str = "",
) -> str:
    """`orders` lists each machine's operations. A yellow band runs along the `marked` ones."""
    machine_of = {key: machine for machine, order in enumerate(orders) for key in order}
    parts = [svg_text(12, 16, title, look=BOLD)]
    parts += [_link(a, b, BAND) for a, b in pairwise(marked)]
    for job, route in enumerate(shop.jobs):
        for a, b in pairwise((job, operation) for operation in range(len(route))):
            parts.append(_link(a, b, pen(JOB_ARC), tip=JOB_ARC))

    pens = [("job", pen(JOB_ARC))]
    for machine, order in enumerate(orders):
        colour = LINE_COLOURS[machine % len(LINE_COLOURS)]
        look = pen(colour, 2.5, "none" if decided else "6 5")
        pens.append((shop.machine_names[machine], look))
        for a, b in pairwise(order) if decided else combinations(order, 2):
            if a[0] == b[0] and a < b:
                continue  # the job's own arcs say this already
            parts.append(_link(a, b, look, tip=colour if decided else ""))
    if marked:
        pens.append((marked_as, 'stroke="#FFE066" stroke-width="10"'))

    parts += [_node(shop, key, machine) for key, machine in machine_of.items()]
    key_to_lines, height = legend(pens, 12, 42 + DOWN * shop.n_jobs, WIDTH)
    width = max(WIDTH, ACROSS * max(map(len, shop.jobs)))
    return svg_picture("".join(parts) + key_to_lines, width, height + 4, kind="graph", label=title)


def _centre(key: Key) -> Point:
    job, operation = key
    return 100 + ACROSS * operation, 76 + DOWN * job


def _node(shop: Instance, key: Key, machine: int) -> str:
    (x, y), (job, operation) = _centre(key), key
    work = f"{shop.jobs[job][operation][machine]} on {shop.machine_names[machine]}"
    return (
        f'<circle cx="{x}" cy="{y}" r="{RADIUS}" fill="{job_colour(job)}" stroke="{JOB_ARC}"/>'
        + svg_text(x, y - 8, operation_name(key), "middle", BOLD)
        + svg_text(x, y + 8, work, "middle", 'font-size="11"')
    )


def _link(a: Key, b: Key, look: str, tip: str = "") -> str:
    """A line from rim to rim, with an arrowhead of the colour `tip`."""
    bend = _bend(a, b)
    start = _towards(_centre(a), bend, RADIUS)
    point = _towards(_centre(b), bend, RADIUS + 1)
    end = _towards(point, bend, 10) if tip else point
    curve = "M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}".format(*start, *bend, *end)
    line = f'<path d="{curve}" fill="none" {look}/>'
    if not tip:
        return line
    angle = math.degrees(math.atan2(point[1] - bend[1], point[0] - bend[0]))
    place = f"translate({point[0]:.1f} {point[1]:.1f}) rotate({angle:.0f})"
    return line + f'<path d="M0 0l-13 -6v12z" fill="{tip}" transform="{place}"/>'


def _bend(a: Key, b: Key) -> Point:
    """The middle of a link, pushed aside if a straight one would hide behind a node or an arc."""
    (ax, ay), (bx, by) = _centre(a), _centre(b)
    rows, columns = b[0] - a[0], b[1] - a[1]
    blocked = math.gcd(rows, columns) > 1 or (rows == 0 and columns < 0)
    push = 90 / math.hypot(bx - ax, by - ay) if blocked else 0
    return (ax + bx) / 2 + push * (by - ay), (ay + by) / 2 - push * (bx - ax)


def _towards(start: Point, goal: Point, distance: float) -> Point:
    share = distance / math.dist(start, goal)
    return start[0] + share * (goal[0] - start[0]), start[1] + share * (goal[1] - start[1])
