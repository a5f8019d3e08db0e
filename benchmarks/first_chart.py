"""From `git clone` to lesson 00's chart, beside release 0.1.0: python -m benchmarks.first_chart

Every run has empty caches. The routes take turns, so that a slow minute is shared among them.
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.release import RELEASE
from tools.newcomer import first_chart

RIVALS = {
    "release 0.1.0, make lab": ("make", RELEASE),
    "today, make lab": ("make", "HEAD"),
    "today, the README's two lines": ("uv", "HEAD"),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=3)
    python = Path(sys.base_prefix, "bin/python3")
    times = {name: [] for name in RIVALS}
    for _ in range(parser.parse_args().rounds):
        for name, (route, revision) in RIVALS.items():
            with tempfile.TemporaryDirectory() as folder:
                times[name].append(first_chart(Path(folder), route, python, revision))
            print(f"{name}: {times[name][-1]:.0f} s", flush=True)

    release, *today = medians = [statistics.median(seconds) for seconds in times.values()]
    for name, median in zip(times, medians, strict=True):
        print(f"Median of {name}: {median:.0f} s, {median / release:.2f} of the release's")
    if min(today) > release / 2:
        sys.exit("The target of half the time was missed.")


if __name__ == "__main__":
    main()
