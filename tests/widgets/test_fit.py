"""On a laptop, with the file browser open, nothing of a widget is out of sight or written over."""

import pytest
from widgets.hands import shown

from fjsp_teach import widgets

#: Each widget on the largest shop that a lesson gives it.
EXAMPLES = {
    "BehaviourExplorer": "'breed'",
    "BreakdownLab": "ft.solve(ft.load('medium'), 'dispatch').schedule",
    "ChromosomeEditor": "ft.load('small'), machines=ft.coding.random_machines(ft.load('small'))",
    "CriticalPathExplorer": "ft.solve(ft.load('small'), 'dispatch').schedule",
    "DboMixer": "ft.load('large'), behaviours=lambda scene, rng: scene.x",
    "DecoderStepper": "ft.load('tiny'), placed=8",
    "DueDateLab": "ft.load('small'), [30] * 6, [[2] * 6] * 6,"
    " lambda shop, *_: ft.solve(shop, 'dispatch').schedule",
    "FrontExplorer": "[ft.solve(ft.load('factory'), 'dispatch').schedule] * 20",
    "GanttPlayer": "ft.solve(ft.load('factory'), iterations=5)",
    "MoveViewer": "ft.load('small'), measure=lambda shop, parent, child: 0",
    "PerturbationViewer": "ft.load('small')",
    "Planner": "ft.load('factory')",
    "Prediction": "'How many?', answer=1",
    "Race": "",
    "ScheduleBuilder": "ft.load('small')",
    "SearchLab": "ft.load('large')",
    "SwarmPlayer": "",
    "Thermostat": "ft.load('large')",
}
FAULTS = """panel => {
    const box = element => element.getBoundingClientRect(), faults = [];
    const room = box(panel.closest(".jp-WindowedPanel-outer")).height;
    const tall = box([...panel.querySelectorAll(".fjsp-stage")].at(-1)).bottom - box(panel).top;
    if (tall > room - 10) faults.push(`${tall} pixels tall, of ${room}`);
    for (const part of [panel, ...panel.querySelectorAll("div")]) {
        const cut = part.scrollWidth > part.clientWidth + 1;
        if (cut && getComputedStyle(part).overflowX === "auto") faults.push(part.innerText);
    }
    for (const svg of panel.querySelectorAll("svg[viewBox]:not(.behaviour)")) {
        const texts = [...svg.querySelectorAll("text:not(:empty, .bar *)")];
        texts.forEach((text, n) => {
            const a = box(text);
            const outside = a.left < box(svg).left - 1 || a.right > box(svg).right + 1;
            if (outside) faults.push(text.textContent);
            for (const other of texts.slice(0, n)) {
                const b = box(other), level = a.top + 3 < b.bottom && b.top + 3 < a.bottom;
                if (level && a.left < b.right && b.left < a.right) {
                    faults.push(`${text.textContent} runs into ${other.textContent}`);
                }
            }
        });
    }
    return faults;
}"""


def test_every_widget_has_an_example():
    assert sorted(EXAMPLES) == widgets.__all__


@pytest.mark.browser
@pytest.mark.parametrize("theme", ["Dark", "Light"])
def test_each_fits(lab, theme):
    lab.theme(theme)
    assert lab.page.locator(".jp-FileBrowser").is_visible()
    lab.errors.clear()
    faults = {
        name: shown(lab, f"{name}({arguments})").evaluate(FAULTS)
        for name, arguments in EXAMPLES.items()
    }
    assert {name: found for name, found in faults.items() if found} == {} and not lab.errors
