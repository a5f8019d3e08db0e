"""`fjsp-teach new lesson` and `fjsp-teach refresh`."""

from pathlib import Path
from typing import Annotated

import typer

from fjsp_teach import layout
from fjsp_teach.cli.options import Course
from fjsp_teach.cli.terminal import say
from fjsp_teach.errors import one_of
from fjsp_teach.paths import user_path

app = typer.Typer()
new = typer.Typer(help="Write a small working example, to edit.", no_args_is_help=True)
app.add_typer(new, name="new")


@new.command()
def lesson(
    name: Annotated[str, typer.Argument(metavar="NN-NAME", help="Such as 15-batching.")],
    course: Course = None,
) -> None:
    """Write a lesson with an exercise, its check and a self-test question.

    Give the name of one of the kit's lessons, such as 03-decoding, to get a copy of it to edit.
    """
    from fjsp_teach.course.new_lesson import new_lesson

    written = new_lesson(course or layout.course_of(Path.cwd()), name)
    say(*(f"Wrote {path}" for path in written))
    say(f"Edit them, and then run `fjsp-teach refresh {name[:2]}` in the course's folder.")


@app.command()
def refresh(
    lesson: Annotated[str, typer.Argument(help="A lesson's number, such as 15, or its path.")],
    course: Course = None,
) -> None:
    """Run a lesson, store its outputs in it, and approve it for students."""
    from fjsp_teach.server.refreshing import refresh_lesson

    path = user_path(lesson)
    if not path.is_file():
        lessons = layout.lessons_in((course or layout.course_of(Path.cwd())) / "notebooks")
        by_name = {each.stem: each for each in lessons.values()}
        path = by_name.get(lesson) or lessons[one_of("lesson, or file,", lesson.zfill(2), lessons)]
    refresh_lesson(path)
    say(f"Stored new outputs in {path}. Students get it as it now is.")
