"""Small HTML tables, in which every cell stays the text that it was."""

from collections.abc import Iterable
from html import escape
from typing import Any

from fjsp_teach.shop import Instance

MOST_ROWS, MOST_COLUMNS = 16, 30
MOST_ROOMY_COLUMNS = 16
LONGEST_LINE = 40  # characters; a cell with more may wrap


def html_table(header: Iterable[Any], rows: Iterable[Iterable[Any]], caption: str = "") -> str:
    """A table that takes its colours from the notebook's theme.

    One of many columns is set tightly, so that the factory's 24 machines fit on a laptop.
    """
    header = list(header)
    size, padding = (
        (";font-size:11px", "2px 3px") if len(header) > MOST_ROOMY_COLUMNS else ("", "2px 7px")
    )

    def cell(tag: str, text: str) -> str:
        wrap = "normal" if len(text) > LONGEST_LINE else "nowrap"
        look = f'style="padding:{padding};text-align:center;white-space:{wrap}"'
        return f"<{tag} {look}>{escape(text)}</{tag}>"

    def line(tag: str, cells: Iterable[Any]) -> str:
        return f"<tr>{''.join(cell(tag, str(each)) for each in cells)}</tr>"

    return (
        '<div class="jp-RenderedHTMLCommon mathjax_ignore tex2jax_ignore" style="overflow-x:auto">'
        f'<div>{escape(caption)}</div><table style="margin:4px 0;line-height:1.5{size}">'
        f"<thead>{line('th', header)}</thead>"
        f"<tbody>{''.join(line('td', row) for row in rows)}</tbody></table></div>"
    )


def shop_table(shop: Instance) -> str:
    """A row for each operation and a column for each machine, cut short for a large shop."""
    machines = range(min(shop.n_machines, MOST_COLUMNS))
    rows = [
        [
            shop.job_names[job],
            f"{step + 1}: {operation.name:.60}" if operation.name else step + 1,
            *(operation.get(machine, "·") for machine in machines),
        ]
        for job, route in enumerate(shop.jobs[:MOST_ROWS])
        for step, operation in enumerate(route[:MOST_ROWS])
    ][:MOST_ROWS]
    words = [
        f"{shop.name}: {shop.n_jobs} jobs, {shop.n_machines} machines, {shop.n_operations}"
        f" operations. Each number is a duration{f' ({shop.unit})' if shop.unit else ''};"
        " a dot means that the machine cannot run the operation."
    ]
    if len(rows) < shop.n_operations:
        words.append(f"These are the first {len(rows)} operations.")
    if len(machines) < shop.n_machines:
        words.append(f"These are the first {len(machines)} machines.")
    for name, time in zip(shop.job_names[:MOST_ROWS], shop.release, strict=False):
        words += [f"{name} is released at {time}."] if time else []
    for machine, start, end in shop.downtime[:MOST_ROWS]:
        words.append(f"{shop.machine_names[machine]} is down from {start} to {end}.")
    header = ["job", "operation", *shop.machine_names[:MOST_COLUMNS]]
    return html_table(header, rows, " ".join(words))
