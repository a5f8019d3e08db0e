"""`check` for students; `release` and `grade` for lecturers."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from fjsp_teach.cli.options import from_home
from fjsp_teach.cli.terminal import say, warn

app = typer.Typer()

Course = Annotated[
    Path | None,
    typer.Option(
        callback=from_home, metavar="DIR", help="The folder that holds solutions/, if not this one."
    ),
]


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
    course: Course = None,
) -> None:
    """Rebuild assignments/ from the masters in solutions/."""
    from fjsp_teach.grading.authoring import masters
    from fjsp_teach.grading.authoring import release as releasing

    root = masters.find_course(course)
    names = [assignment] if assignment else list(masters.notebooks_in(root / "solutions"))
    for name in names:
        if reseed is not None:
            say(f"Changed {releasing.reseed(root, name, reseed)} hidden seeds in {name}.")
        say(f"Wrote {releasing.release(root, name)}")
    if bundle:
        releasing.write_bundle(root, names, bundle)
        say(f"Wrote {bundle}")


@app.command()
def check(
    notebook: Annotated[Path, typer.Argument(callback=from_home, help="Your saved assignment.")],
    course: Annotated[
        Path | None,
        typer.Option(
            callback=from_home,
            metavar="DIR",
            help="The folder that holds assignments/, if not the kit's.",
        ),
    ] = None,
) -> None:
    """Run an assignment's visible tests in a fresh kernel, before you hand it in."""
    from fjsp_teach import paths
    from fjsp_teach.grading import check as checking

    passed, report = checking.check(notebook, course or paths.COURSE)
    say(*report.split("\n"))
    raise typer.Exit(0 if passed else 1)


@app.command()
def grade(
    assignment: Annotated[str, typer.Argument(help="A folder name under solutions/.")],
    submissions: Annotated[
        Path, typer.Argument(callback=from_home, help="A folder, or a Canvas or Moodle zip.")
    ],
    out: Annotated[
        Path, typer.Option(callback=from_home, metavar="DIR", help="Where marks and feedback go.")
    ],
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Notebooks to run at once. [default: one a core]")
    ] = None,
    show_hidden: Annotated[
        bool, typer.Option("--show-hidden", help="Put the hidden tests in the feedback.")
    ] = False,
    cpu_seconds: Annotated[
        float | None, typer.Option(help="CPU time for one cell. [default: 30]")
    ] = None,
    megabytes: Annotated[
        float | None, typer.Option(help="Memory for one cell. [default: 2000]")
    ] = None,
    no_isolation: Annotated[
        bool, typer.Option("--no-isolation", help="Let notebooks reach your files and the network.")
    ] = False,
    course: Course = None,
) -> None:
    """Grade a class. On Linux each notebook is isolated; elsewhere see docs/grading.md first.

    Run it again to resume, to take in resubmissions, or to pick up marks from the formgrader.
    """
    from joblib import cpu_count

    from fjsp_teach.grading import batch
    from fjsp_teach.grading.authoring import masters

    try:
        result = batch.grade(
            masters.find_course(course),
            assignment,
            submissions,
            out,
            jobs=jobs or cpu_count(),
            show_hidden=show_hidden,
            cpu_seconds=cpu_seconds,
            megabytes=megabytes,
            isolate=not no_isolation,
            tell=warn,
        )
    except KeyboardInterrupt:
        warn("Interrupted. The same command carries on from here.")
        raise typer.Exit(130) from None
    for line in result.skipped:
        say(f"Skipped {line}")
    for row in result.rows:
        if row.status not in ("graded", "pending"):
            say(f"{row.student!r} ({row.status}): {row.note}")
    counts = Counter(row.status for row in result.rows)
    say(f"Submissions: {', '.join(f'{n} {status}' for status, n in counts.most_common())}.")
    say(f"{result.run} new or changed. Wrote grades.csv, summary.html and feedback/ in {out}.")
    if any(mark.score is None for row in result.rows for mark in row.marks.values()):
        say(
            f"To mark the written answers, start `jupyter lab` in {out} and choose "
            "Nbgrader > Formgrader > Manual Grading. Then run this command again."
        )
