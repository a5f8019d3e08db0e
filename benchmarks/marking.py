"""A lecturer's evening: grade a generated class, mark it by keyboard in Chromium, and finish.

    python -m benchmarks.marking [--students 200] [--lms moodle] [--keep FOLDER]

Target: after Enter, the next answer is painted within 200 ms, every time.
"""

import argparse
import csv
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect

from benchmarks.classes import DUE, HEADINGS, NAME, write_class
from tools.browser import marking_page

TARGET = 200
COMMENTS = ["", "Part 2 is not decoded by hand.", "", "Say what the new layer costs a search."]
#: From each Enter to the frame after the one in which another answer was drawn.
STOPWATCH = """place => {
    window.waits = [];
    let pressed;
    addEventListener("keydown", event => { pressed = event.timeStamp }, true);
    let shown = place.textContent;
    new MutationObserver(() => {
        if (place.textContent === shown) return;
        shown = place.textContent;
        const since = pressed;
        requestAnimationFrame(() => setTimeout(() => waits.push(performance.now() - since)));
    }).observe(place, {childList: true});
}"""


def grade(folder):
    command = [sys.executable, "-m", "fjsp_teach", "grade", NAME, folder / "submissions.zip"]
    command += ["--out", folder / "marks", "--roster", folder / "roster.csv"]
    command += ["--due", str(DUE), "--late-penalty", "10%/day"]
    started = time.perf_counter()
    subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - started


def mark(out):
    """Milliseconds for each step, and seconds from the last Enter to the finished reports."""
    with marking_page(out) as (lab, part):
        page = lab.page
        expect(part("points")).to_be_focused()
        expect(page.locator(".fjsp-marking")).to_have_attribute("aria-busy", "false")
        count = int(part("left").inner_text().split()[0])
        part("place").evaluate(STOPWATCH)
        for number in range(count):
            page.wait_for_function(f"waits.length === {number}")
            page.keyboard.type(str(number % 11))
            if comment := COMMENTS[number % len(COMMENTS)]:
                page.keyboard.press("Tab")
                page.keyboard.insert_text(comment)
            page.keyboard.press("Enter")
        started = time.perf_counter()
        expect(part("remarks")).to_contain_text("The reports are rewritten")
        return page.evaluate("waits"), time.perf_counter() - started


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=200)
    parser.add_argument("--lms", choices=HEADINGS, default="moodle")
    parser.add_argument("--keep", type=Path, help="a new folder in which to leave the class")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        write_class(folder, options.students, options.lms)
        print(f"grade: {grade(folder):.0f} s", flush=True)
        waits, finishing = mark(folder / "marks")
        with (folder / "marks/grades.csv").open(encoding="utf-8-sig", newline="") as file:
            unmarked = sum("awaits" in row["note"] for row in csv.DictReader(file))
    print(
        f"{len(waits)} steps to the next answer: median {statistics.median(waits):.0f} ms, "
        f"slowest {max(waits):.0f} ms"
    )
    print(f"finish: {finishing:.1f} s, with {unmarked} answers unmarked")
    if unmarked or max(waits) > TARGET:
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
