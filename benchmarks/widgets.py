"""The widgets in Chromium, with the kernel on one core: python -m benchmarks.widgets

It fails if the factory's animation falls below 50 frames a second while the kernel is busy, or if
any control takes over 100 ms either to answer or to show that it is working.
"""

import os
import sys
import tempfile
from statistics import median

import psutil

from tools.browser import NOTEBOOK, jupyterlab, middle

LEAST_FRAMES, MOST_MILLISECONDS, ROUNDS = 50, 100, 3
SET_UP = """import fjsp_teach as ft
from fjsp_teach.widgets import *
tiny, small, medium, large, factory = map(ft.load, "tiny small medium large factory".split())
"""
#: Each widget as its lesson opens it, but without the functions that the lesson builds.
WIDGETS = [
    "GanttPlayer(ft.solve(factory, population=200, progress=False))",
    "ScheduleBuilder(tiny, [(0, 0), (2, 1)])",
    "ChromosomeEditor(small, machines=ft.coding.random_machines(small))",
    "DecoderStepper(tiny)",
    "BehaviourExplorer('steal')",
    "SwarmPlayer()",
    "DboMixer(large)",
    "PerturbationViewer(small)",
    "Thermostat(large)",
    "SearchLab(large)",
    "Race()",
    "CriticalPathExplorer(ft.decode(small, ft.coding.random_genes(small, seed=8)))",
    "Planner()",
    "BreakdownLab(ft.solve(medium, 'tabu', evaluations=2000, progress=False).schedule)",
    "MoveViewer(small)",
    "FrontExplorer([ft.solve(factory, iterations=0, seed=n).schedule for n in range(20)])",
    "DueDateLab(small, [30] * 6, [[2] * 6] * 6, lambda s, *_: ft.solve(s, 'dispatch').schedule)",
    "Prediction('How many?', answer=1)",
]
CONTROLS = (
    "button:enabled:not([aria-disabled=true], .widget-upload), select:enabled, .noUi-handle,"
    " input:is([type=checkbox], [type=number], [type=range]):enabled, [data-id]:not(form)"
)

# The frames that the browser paints in each whole second, while the film plays over and over.
COUNT_FRAMES = """(panel, seconds) => new Promise(done => {
    const counts = Array(seconds).fill(0), play = panel.querySelector(".play");
    const began = performance.now();
    (function frame() {
        const second = Math.floor((performance.now() - began) / 1000);
        if (second >= seconds) return play.click(), done(counts);
        if (play.textContent.includes("Play")) play.click();
        counts[second] += 1;
        requestAnimationFrame(frame);
    })();
})"""

# From the user's last action to the first frame that shows the answer or the sign, and to the end.
STOPWATCH = """panel => {
    const pacer = panel.querySelector(".fjsp-pacer"), sign = pacer.firstChild;
    const listening = new AbortController();
    let began = null, shown = null;
    for (const name of ["pointerup", "keydown", "change"]) {
        const options = {capture: true, signal: listening.signal};
        addEventListener(name, event => [began, shown] = [event.timeStamp, null], options);
    }
    window.stopwatch = {};
    stopwatch.result = new Promise(done => (function frame() {
        const waiting = pacer.classList.contains("waiting"), now = performance.now();
        if (began && (!waiting || getComputedStyle(sign).visibility === "visible")) {
            shown ??= now - began;
        }
        if (!began || waiting) stopwatch.end = null;
        else stopwatch.end ??= now - began;
        if (!stopwatch.released || waiting) return requestAnimationFrame(frame);
        listening.abort();
        done([shown, stopwatch.end]);
    })());
}"""


def use(lab, control, turn):
    """Change a control, one way on even turns and back on odd ones."""
    tag, kind = control.evaluate("e => [e.tagName, e.dataset.does ?? e.type ?? 'slider']")
    if tag == "SELECT":
        control.select_option(index=control.evaluate("e => (e.selectedIndex + 1) % e.length"))
    elif kind in ("slider", "range"):
        control.press("ArrowLeft" if turn % 2 else "ArrowRight")
    elif kind == "number":
        control.press("ArrowDown" if turn % 2 else "ArrowUp")
    elif kind in ("slide", "sweep") or (kind == "carry" and turn % 2):
        x, y = middle(control)
        lab.drag((x, y), (x + (-40 if turn % 2 else 40), y))
    else:
        control.click(force=True)


def kinds_of_control(panel):
    """By name, where each control is among the CONTROLS. A picture's things count once a kind."""
    describe = """all => all.map(e => !e.checkVisibility() ? null : e.dataset.id?.split(" ")[0]
        ?? (e.matches("button") ? e.ariaLabel ?? e.textContent : e.ariaLabel
        ?? (e.closest("label") ?? e.closest(".jupyter-widgets").querySelector("label"))
        .textContent))"""
    names = panel.locator(CONTROLS).evaluate_all(describe)
    return {name.strip(): names.index(name) for name in names if name}


def answer_times(lab, code):
    """For each control, the median milliseconds until something shows, and until it is done."""
    panel, times = lab.show(SET_UP + code), {}
    for turn in range(ROUNDS):
        waiting = list(kinds_of_control(panel))
        while waiting:
            name, present = waiting.pop(0), kinds_of_control(panel)
            if name not in present:
                continue
            panel.evaluate(STOPWATCH)
            use(lab, panel.locator(CONTROLS).nth(present[name]), turn)
            took = lab.page.evaluate("stopwatch.released = true, stopwatch.result")
            times.setdefault(name, []).append(took)
            # A control that has just been enabled, such as Stop, is used next.
            waiting[:0] = [new for new in kinds_of_control(panel) if new not in present]
            waiting = [each for each in dict.fromkeys(waiting) if len(times.get(each, ())) <= turn]
            lab.page.wait_for_timeout(400)  # for the glide to end
    return times


def animation(lab, story, seconds=8):
    panel = lab.show(SET_UP + WIDGETS[0][:-1] + f", {story!r})")
    panel.scroll_into_view_if_needed()
    spin = f"import time\nend = time.time() + {seconds + 1}\nwhile time.time() < end: pass"
    execute = f"code => {{ {NOTEBOOK}.sessionContext.session.kernel.requestExecute({{code}}) }}"
    lab.page.evaluate(execute, spin)
    counts = panel.evaluate(COUNT_FRAMES, seconds)
    assert lab.page.evaluate(f"{NOTEBOOK}.sessionContext.session.kernel.status") == "busy"
    return counts


def main():
    missed = []
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyterlab(folder, environment={"FJSP_TEACH_CORES": "1"}) as lab,
    ):
        lab.show(SET_UP + WIDGETS[-1])
        kernel = psutil.Process(lab.python("__import__('os').getpid()"))
        for process in kernel, kernel.parent():  # the server shares the core, as on Binder
            for thread in process.threads():
                os.sched_setaffinity(thread.id, {min(os.sched_getaffinity(0))})
        for story in "search", "build", "clock":
            counts = animation(lab, story)
            print(f"{story}: {median(counts):g} frames a second, and {min(counts)} at worst")
            missed += [story] if min(counts) < LEAST_FRAMES else []
        print("| Widget | Controls | Answer or sign, ms | Finished, ms |")
        for code in WIDGETS:
            times, widget = answer_times(lab, code), code.partition("(")[0]
            shown, done = (
                {name: median(took[n] for took in rounds) for name, rounds in times.items()}
                for n in (0, 1)
            )
            cells = [
                f"{max(each.values()):.0f} ({max(each, key=each.get)})" for each in (shown, done)
            ]
            print(f"| {widget} | {len(times)} | {' | '.join(cells)} |", flush=True)
            missed += [f"{widget}: {name}" for name in shown if shown[name] > MOST_MILLISECONDS]
    sys.exit(f"Too slow: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
