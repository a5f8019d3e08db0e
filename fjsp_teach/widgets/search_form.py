"""A form with every setting of DBO+SA."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as w

from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.genes import REPAIRS
from fjsp_teach.errors import InputError
from fjsp_teach.solvers.methods.dbo_sa import dbo_sa_tuned
from fjsp_teach.solvers.perturbations import PERTURBATIONS
from fjsp_teach.solvers.swarm import BEHAVIOURS, SHARES
from fjsp_teach.widgets.panel import Fold, button, labelled, row

METHODS = ("dbo-sa", "dbo", "sa", "random")
_MOVES = {move.__name__: move for move in PERTURBATIONS}
_GENERAL = {
    "method": "dbo-sa",
    "population": 100,
    "evaluations": 20_100,
    "seed": 0,
    "rule": RULES[0],
}
WEIGHTS = {name: round(100 * share) for name, share in zip(BEHAVIOURS, SHARES, strict=True)}
CONSTANTS = {"k": 0.1, "b": 0.3, "S": 0.5}
_DBO_CONSTANTS = CONSTANTS | {"repair": "round"}
_SA = {"temperature": 3000, "cooling": 0.97, "fit": False, "steps": 1} | dict.fromkeys(_MOVES, True)
_PAPER: dict[str, Any] = _GENERAL | WEIGHTS | _DBO_CONSTANTS | _SA
_COMMON = {
    "The run": ("method", "population", "evaluations", "seed"),
    "Annealing": ("temperature", "cooling", "fit", "steps"),
}
_RARE = {"Shares": WEIGHTS, "Constants": "kbS", "Moves": _MOVES, "Decoder": ("rule", "repair")}


def as_shares(weights: list[int]) -> list[float]:
    if not any(weights):
        raise InputError("Every share is 0, so there are no beetles. Raise at least one.")
    return [weight / sum(weights) for weight in weights]


class SearchForm(w.VBox):
    """It opens on the paper's settings. The five shares are weights, scaled to add up to 1."""

    def __init__(self, solvers: Iterable[str] = ()) -> None:
        self._solvers = list(solvers)  # the student's own, which get no setting of a method
        self.fields = fields = {
            "method": w.Dropdown(options=[*METHODS, *self._solvers], **labelled("Method")),
            "population": w.BoundedIntText(1, 1, 500, **labelled("Population", "140px")),
            "evaluations": w.BoundedIntText(
                1, 1, 200_000, 1000, **labelled("Evaluations", "165px")
            ),
            "seed": w.BoundedIntText(0, 0, 999, **labelled("Seed", "100px")),
            "rule": w.Dropdown(options=RULES, **labelled("Machine rule")),
            **{
                name: w.BoundedIntText(**labelled(name, f"{62 + 6 * len(name)}px"))
                for name in WEIGHTS
            },
            **{
                name: w.BoundedFloatText(max=10, step=0.1, **labelled(name, "67px"))
                for name in "kbS"
            },
            "repair": w.Dropdown(options=REPAIRS, **labelled("Repair")),
            "temperature": w.BoundedFloatText(max=10**6, **labelled("Temperature", "165px")),
            "cooling": w.BoundedFloatText(max=1, step=0.01, **labelled("Cooling", "125px")),
            "fit": w.Checkbox(indent=False, **labelled("Fit these two")),
            "steps": w.BoundedIntText(1, 1, 200, **labelled("Steps", "105px")),
            **{name: w.Checkbox(indent=False, **labelled(name)) for name in _MOVES},
        }
        self.paper, self.tuned = button("Paper's settings"), button("Tuned settings")
        self.paper.on_click(lambda _: self.fill())
        tuned = {name: dbo_sa_tuned.keywords[name] for name in ("population", "steps")}
        self.tuned.on_click(lambda _: self.fill(fit=True, **tuned))
        for name in "method", "fit":
            fields[name].observe(lambda _: self._grey_out(), "value")
        self.fill()
        folded = w.VBox([self._group(*group) for group in _RARE.items()])
        self.more = Fold(
            "More settings: DBO's shares and constants, the moves, the decoder", folded
        )
        super().__init__([*(self._group(*group) for group in _COMMON.items()), self.more])

    def _group(self, heading: str, names: Iterable[str]) -> w.HBox:
        label = w.HTML(f"<b>{heading}</b>", layout=w.Layout(flex="0 0 84px"))
        return w.HBox([label, row(*(self.fields[name] for name in names))])

    def fill(self, **changes: Any) -> None:
        """Go back to the paper's settings, apart from `changes`."""
        for name, value in (_PAPER | changes).items():
            self.fields[name].value = value

    def arguments(self) -> dict[str, Any]:
        """What to give `start`, after the shop."""
        values = self._in_use()
        if weights := [values.pop(name) for name in WEIGHTS if name in values]:
            values["shares"] = as_shares(weights)
        if "fit" in values:
            moves = tuple(move for name, move in _MOVES.items() if values.pop(name))
            if not moves:
                raise InputError("Annealing needs a move. Tick reverse, exchange or insert.")
            # The library knows its own tuple, and has a quicker loop for it.
            values["perturbations"] = PERTURBATIONS if moves == PERTURBATIONS else moves
            if values.pop("fit"):
                values["temperature"] = "fit"
        return values

    def describe(self) -> str:
        """A name for the run: how its settings differ from the paper's."""
        values = self._in_use()
        method = values.pop("method")
        words = [] if method == _PAPER["method"] else [method]
        for name, value in values.items():
            if value == _PAPER[name]:
                continue
            if isinstance(value, bool):
                words.append("fitted temperature" if name == "fit" else f"no {name}")
            else:
                words.append(f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}")
        return ", ".join(words) or "the paper's settings"

    def _in_use(self) -> dict[str, Any]:
        return {name: field.value for name, field in self.fields.items() if not field.disabled}

    def _grey_out(self) -> None:
        method = self.fields["method"].value
        halves = [] if method in self._solvers else method.split("-")
        self.fields["population"].disabled = method in self._solvers
        for name in WEIGHTS | _DBO_CONSTANTS:
            self.fields[name].disabled = "dbo" not in halves
        for name in _SA:
            fitted = self.fields["fit"].value and name in ("temperature", "cooling")
            self.fields[name].disabled = "sa" not in halves or fitted
