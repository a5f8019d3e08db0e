"""`show` and `fetch`, and the reader's flags for every command that takes a shop."""

import json
from typing import Annotated

import typer

from fjsp_teach import files
from fjsp_teach.files.catalogue import cache_folder
from fjsp_teach.shop.times import from_ticks, thousandths

app = typer.Typer()

Shop = Annotated[
    str, typer.Argument(metavar="SHOP", help="A name (factory, mk01) or the path of a file.")
]
Sheet = Annotated[
    str | None, typer.Option(metavar="NAME", help="The worksheet that holds the shop.")
]
Ineligible = Annotated[
    float | None,
    typer.Option(metavar="TIME", help="A duration, such as 9999, that means 'cannot do it'."),
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The file's code page, such as cp1252 or big5.")
]
Decimal = Annotated[
    str | None, typer.Option(metavar="MARK", help="The table's decimal mark: '.' or ','.")
]
FirstMachine = Annotated[
    int | None, typer.Option(metavar="0|1", help="The number of the file's first machine.")
]


@app.command()
def show(
    source: Shop,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    sheet: Sheet = None,
    ineligible: Ineligible = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    first_machine: FirstMachine = None,
) -> None:
    """Say how a shop was read: its sizes, bounds and notes."""
    shop = files.load(
        source,
        sheet=sheet,
        ineligible=ineligible,
        encoding=encoding,
        decimal=decimal,
        first_machine=first_machine,
    )
    durations = [time for job in shop.jobs for operation in job for time in operation.values()]
    lower, best = files.known_bounds(shop)
    sizes = {
        "jobs": shop.n_jobs,
        "machines": shop.n_machines,
        "operations": shop.n_operations,
        "options": len(durations),
    }
    total = from_ticks(sum(map(thousandths, durations)))
    times = {"total_duration": total, "lower_bound": lower, "best_known": best}
    if as_json:
        print(json.dumps({**sizes, **times, "notes": shop.notes}))
        return
    lines = [shop.name, *(f"  {key:16}{size}" for key, size in sizes.items())]
    for key, time in times.items():
        figure = "none" if time is None else f"{time} {shop.unit}".strip()
        lines.append(f"  {key.replace('_', ' '):16}{figure}")
    for line in [*lines, *shop.notes]:
        print(printable(line))


@app.command()
def fetch() -> None:
    """Download the public benchmarks, so that they load without the network."""
    if names := files.fetch():
        print(f"Downloaded {', '.join(names)} to {cache_folder()}")
    else:
        print("All the public benchmarks are already on this computer.")


def printable(text: str, keep: str = "") -> str:
    """A file's control characters, apart from those in `keep`, must not reach the terminal."""
    return "".join(c if c.isprintable() or c in keep else ascii(c)[1:-1] for c in text)
