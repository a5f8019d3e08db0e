"""From `git clone` to lesson 00's chart: python -m benchmarks.first_chart

Every run has empty caches. The routes take turns, so that a slow minute is shared among them.
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from tools.newcomer import first_chart

ROUTES = {"make": "make lab", "uv": "the README's two lines"}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=3)
    python = Path(sys.base_prefix, "bin/python3")
    times = {route: [] for route in ROUTES}
    for _ in range(parser.parse_args().rounds):
        for route, name in ROUTES.items():
            with tempfile.TemporaryDirectory() as folder:
                times[route].append(first_chart(Path(folder), route, python))
            print(f"{name}: {times[route][-1]:.0f} s", flush=True)
    for route, name in ROUTES.items():
        print(f"Median of {name}: {statistics.median(times[route]):.0f} s")


if __name__ == "__main__":
    main()
