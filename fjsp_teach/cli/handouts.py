"""`fjsp-teach slides` and `fjsp-teach handout`."""

from pathlib import Path
from typing import Annotated

import typer

from fjsp_teach.cli.options import from_home
from fjsp_teach.cli.terminal import say
from fjsp_teach.errors import one_of
from fjsp_teach.paths import atomically

app = typer.Typer()
Lesson = Annotated[str, typer.Argument(help="A lesson's number, such as 03, or a notebook's path.")]
Out = Annotated[Path | None, typer.Option(callback=from_home, help="The .html file to write.")]
Answers = Annotated[bool, typer.Option("--answers", help="Keep the exercises' answers.")]


@app.command()
def slides(lesson: Lesson, out: Out = None, answers: Answers = False) -> None:
    """Make slides from a lesson."""
    _write("slides", lesson, out, answers)


@app.command()
def handout(lesson: Lesson, out: Out = None, answers: Answers = False) -> None:
    """Make a page to print from a lesson."""
    _write("handout", lesson, out, answers)


def _write(kind: str, lesson: str, out: Path | None, answers: bool) -> None:
    from fjsp_teach.course import handouts

    path = handouts.find_lesson(lesson)
    out = out or Path(f"{path.stem}-{kind}.html")
    one_of(f"ending of --out {out}:", out.suffix.lower(), (".html",))
    with atomically(out) as scratch:
        scratch.write_text(getattr(handouts, kind)(path, answers), encoding="utf-8")
    say(f"Wrote {out}. Open it in a browser.")
