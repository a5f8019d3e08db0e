"""How often do right answers earn full marks, as the hidden seed and the student's id vary?

    python -m benchmarks.thresholds [ASSIGNMENT ...] [--seeds 100]

It marks each master's answer, and the differently written one from the tests. It exits with 1 if
any of them passes on fewer than 99% of the seeds.
"""

import argparse
import importlib
import sys
from pathlib import Path


def main() -> int:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    running = importlib.import_module("assignments.running")
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="ASSIGNMENT", default=running.NAMES)
    parser.add_argument("--seeds", type=int, default=100)
    options = parser.parse_args()
    if not set(options.names) <= set(running.NAMES) or options.seeds < 1:
        parser.error(f"give at least one seed, and assignments from {', '.join(running.NAMES)}")

    reliable = True
    print(f"Seeds with full marks, of {options.seeds}\n{'task':26}master  other")
    for name in options.names:
        for task in running.tasks(name):
            function = running.function_name(name, task)
            other = f"from {name[:2]}_answers import {function}"
            passes = [0, 0]
            for seed in range(options.seeds):
                for column, answer in enumerate([None, other]):
                    earned, most, _ = running.mark(name, task, answer, kinds=["hidden"], seed=seed)
                    passes[column] += earned == most
                    if earned < most:
                        print(f"  seed {seed}, {('master', 'other')[column]}: {earned} of {most}")
            print(f"{f'{name} {task}':26}{passes[0]:6}{passes[1]:7}", flush=True)
            reliable &= 100 * min(passes) >= 99 * options.seeds
    return 0 if reliable else 1


if __name__ == "__main__":
    sys.exit(main())
