"""Regenerate data/results, the paper's figures in docs/figures, and the numbers in the docs.

python -m tools.reproduce [PART ...]

The parts are brandimarte, factory, readings, table-3, cec2021, mk03, figures and page. The last two
are made from what the others stored. All take about 40 minutes on two cores. Runs are kept in
build/reproduce as they finish, so the command can be resumed.
"""

import argparse
import sys

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.paths import COURSE
from tools.reproduce import competition, figures, page, readings, runs

PARTS = {
    "brandimarte": lambda: runs.store("brandimarte"),
    "factory": lambda: runs.store("factory"),
    "readings": readings.store,
    "table-3": lambda: runs.store("table-3"),
    "cec2021": competition.store,
    "mk03": runs.store_mk03,
    "figures": lambda: figures.draw_all(COURSE / "docs" / "figures"),
    "page": page.update,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS), metavar="PART")
    try:
        wanted = [one_of("part", part, PARTS) for part in parser.parse_args().parts]
        for part in filter(wanted.__contains__, PARTS):
            print(part, flush=True)
            PARTS[part]()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
