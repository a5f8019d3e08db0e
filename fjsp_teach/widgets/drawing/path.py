"""A plan with its critical operations, one chosen bar, and the places to which that could move."""

from collections.abc import Iterable
from typing import NamedTuple

from fjsp_teach.shop import Entry, Schedule
from fjsp_teach.shop.orders import Key, operation_name, slacks
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.stage import marks

_ALLOWED = '<path d="M-8-3H8L0 11Z" fill="#00B050" stroke="#000"/>'
_IMPOSSIBLE = '<path d="M-5-2l10 10m0-10l-10 10" stroke="#C00" stroke-width="3"/>'
_TARGET = '<path d="M-7-3H7V11H-7Z" fill="transparent"/>'
_BLUE = 'fill="none" stroke="#0072B2"'


class Pin(NamedTuple):
    """A place in a machine's order of work."""

    machine: int
    place: int
    time: float
    after: Key | None
    possible: bool


def path_svg(plan: Schedule, chosen: Entry, pins: Iterable[Pin], was: float, step: int) -> str:
    """The makespan `was` so much before the change. An arrow key stretches the bar by `step`."""
    slack, name = slacks(plan), operation_name(chosen[:2])
    critical, spare = [entry for entry in plan if not slack[entry[:2]]], slack[chosen[:2]]
    title = f"Makespan {plan.makespan}. The {len(critical)} critical operations are outlined."
    chart = LiveGantt(
        plan,
        room=330,
        tallest=52,
        things={entry: marks("carry", "bar", *entry[:2]) for entry in plan},
        critical_path=True,
        highlight=critical,
        horizon=1.25 * was,  # so that the axis stays still during a drag
        title=title + (f" The dashed box is the slack of {name}." if spare else ""),
    )
    _, _, machine, start, end = chosen
    chart.under.append(chart.upright(was, 'stroke="#222" stroke-dasharray="2 3"'))
    if spare:
        box = chart.box(machine, end, end + spare)
        chart.over.append(f'<rect class="slack" {box} {_BLUE} stroke-dasharray="4 3"/>')
    box = chart.box(machine, start, end)
    chart.over.append(f'<g data-key="chosen"><rect {box} {_BLUE} stroke-width="3.5"/></g>')
    grip = marks("slide", "end", at=(end, machine), step=(step, 0))
    chart.grip(end, machine, grip, f"Make {name} longer or shorter")
    for pin in pins:
        where = plan.shop.machine_names[pin.machine]
        where += f", after {operation_name(pin.after)}" if pin.after else ", first"
        kind, shape = ("place", _ALLOWED) if pin.possible else ("impossible", _IMPOSSIBLE)
        thing = marks("click", "place", pin.machine, pin.place) + f' class="{kind}"'
        hover = f"Move it to {where}" if pin.possible else f"Impossible: {where}"
        chart.pin(pin.time, pin.machine - 0.42, _TARGET + shape, thing, hover)
    return chart.svg()
