"""The README's animation and widget picture: python -m tools.readme_pictures"""

import base64

import nbformat

import fjsp_teach as ft
from fjsp_teach.paths import COURSE
from fjsp_teach.plots import save_gantt

FIGURES = COURSE / "docs" / "figures"

if __name__ == "__main__":
    run = ft.solve(ft.load("factory"), "dbo-sa", population=200)
    save_gantt(run, FIGURES / "factory.gif")
    cells = nbformat.read(COURSE / "notebooks" / "03-decoding.ipynb", 4).cells
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    still = next(data for data in shown if data.get("text/plain", "").startswith("DecoderStepper"))
    (FIGURES / "stepper.png").write_bytes(base64.b64decode(still["image/png"]))
