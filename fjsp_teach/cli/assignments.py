"""`check` for students; `release` for lecturers."""

import os
from pathlib import Path
from typing import Annotated

import typer

from fjsp_teach import layout
from fjsp_teach.cli.options import Course, from_home
from fjsp_teach.cli.terminal import say
from fjsp_teach.paths import user_path

app = typer.Typer()


@app.command()
def release(
    assignment: Annotated[str | None, typer.Argument(help="Leave out to release all.")] = None,
    bundle: Annotated[
        Path | None,
        typer.Option(callback=from_home, metavar="ZIP", help="Also zip the kit without solutions."),
    ] = None,
    reseed: Annotated[
        str | None,
        typer.Option(metavar="SECRET", help="First derive new hidden cases from this phrase."),
    ] = None,
    include: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Hand out this file, or approve this lesson."),
    ] = None,
    course: Course = None,
) -> None:
    """Rebuild assignments/ from the masters in solutions/."""
    from fjsp_teach.course.tasks.storing import store_results
    from fjsp_teach.course.trial import try_folders
    from fjsp_teach.grading.authoring import masters, packing
    from fjsp_teach.grading.authoring import release as releasing
    from fjsp_teach.grading.authoring.bundle import contents, write_bundle

    root = _course_to_release(course)
    names = [assignment] if assignment else list(masters.notebooks_in(root / "solutions"))
    for path in include or []:
        say(f"From now on, students get {packing.include(root, user_path(path))}.")
    for name in names:
        store_results(masters.master_path(root, name))
        if reseed is not None:
            say(f"Changed {releasing.reseed(root, name, reseed)} hidden seeds in {name}.")
        say(f"Wrote {releasing.release(root, name, say)}")
    if bundle:
        try_folders(packing.approved_lessons(root))
        say(*contents(write_bundle(root, names, bundle)))
        say(f"Wrote {bundle}")


def _course_to_release(given: Path | None) -> Path:
    """A course may have lessons and no assignments."""
    from fjsp_teach.grading.authoring.masters import find_course

    folder = (given or layout.course_of(Path.cwd())).resolve()
    return folder if layout.has_own_lessons(folder) else find_course(given)


@app.command()
def check(
    notebook: Annotated[
        Path,
        typer.Argument(callback=from_home, help="Your saved assignment: its file, folder or name."),
    ],
    course: Annotated[
        Path | None,
        typer.Option(
            callback=from_home,
            metavar="DIR",
            help="The folder that holds assignments/, if the notebook lies elsewhere.",
        ),
    ] = None,
) -> None:
    """Run an assignment's visible tests in a fresh kernel, before you hand it in."""
    from fjsp_teach.grading import check as checking

    if (found := _meant_by(notebook)) != notebook:
        say(f"Found {found}.")
    passed, report = checking.check(found, course)
    say(*report.split("\n"))
    raise typer.Exit(0 if passed else 1)


def _meant_by(given: Path) -> Path:
    """The notebook in an assignment's folder, or of that name in the course that we are in."""
    if os.path.isdir(given):
        places = [given / f"{given.resolve().name}.ipynb"]
    elif len(given.parts) == 1 and not os.path.lexists(given):
        name, here = given.name.removesuffix(".ipynb"), Path.cwd()
        places = [top / "assignments" / name / f"{name}.ipynb" for top in (here, *here.parents)]
    else:
        return given
    return next(filter(os.path.isfile, places), given)
