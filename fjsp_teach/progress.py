"""Telling someone who is waiting how far the work has come."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from time import monotonic
from typing import Any

from fjsp_teach import stills

QUIET_SECONDS = 2  # work that is shorter than this shows no bar


class Progress:
    """A bar for `total` things, of which `done` were done before. With no `unit`, a percentage.

    It says how long is left only once it has a basis for that.
    """

    def __init__(
        self,
        title: str,
        total: float = 1,
        done: float = 0,
        *,
        unit: str = "",
        shown: bool = True,
        at_once: bool = False,
    ) -> None:
        self._title, self._total, self._unit = title, total, unit
        self._shown = shown
        self._delay = 0 if at_once else QUIET_SECONDS
        self._began, self._done_before = monotonic(), done
        self._bar: Any = None
        self.update(done)

    def update(self, done: float, note: str = "") -> None:
        seconds = monotonic() - self._began
        if not self._shown or seconds < self._delay:
            return
        tqdm = _bar_class()
        words = [f"{done:g} of {self._total:g} {self._unit}" if self._unit else f"{done:.0%}"]
        if self._done_before < done < self._total:
            left = seconds * (self._total - done) / (done - self._done_before)
            words.append(f"{tqdm.format_interval(left)} left")
        if note:
            words.append(note)
        if self._bar is None:
            # Draw every count: a skipped one would stay wrong for as long as the next takes.
            self._bar = _new_bar(
                desc=f"{self._title}: {', '.join(words)}",
                total=self._total,
                initial=done,
                bar_format="{desc} |{bar}|",
                mininterval=0 if self._unit else 0.1,
                miniters=0,
                leave=False,
            )
        else:
            self._bar.set_description_str(f"{self._title}: {', '.join(words)}", refresh=False)
            self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.n = self._total  # or a notebook keeps the bar, in red, as if it had failed
            self._bar.close()


@contextmanager
def saying(text: str) -> Iterator[None]:
    """Show a line, in a terminal or a notebook, for as long as the block lasts."""
    with _new_bar(desc=text, bar_format="{desc}", leave=False):
        yield


def _new_bar(**options: Any) -> Any:
    bar = _bar_class()(**options)
    if hasattr(bar, "container"):  # it is a widget, of which a saved notebook needs no trace
        stills.write(bar.container.model_id, "")
    return bar


def _bar_class() -> Any:
    """tqdm.auto would take any program that has imported ipykernel for a notebook."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return import_module("tqdm.auto" if hasattr(shell, "kernel") else "tqdm.std").tqdm
