"""`grade` and `mark`, for lecturers."""

import os
import shlex
import subprocess
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from fjsp_teach.cli.lab import PASSES_OPTIONS_ON, open_lab
from fjsp_teach.cli.options import Course, from_home
from fjsp_teach.cli.terminal import say, warn

app = typer.Typer()
_WROTE = "Wrote grades.csv, totals.csv, summary.html, feedback/ and upload/"


@app.command()
def grade(
    assignment: Annotated[str, typer.Argument(help="A folder name under solutions/.")],
    submissions: Annotated[
        Path, typer.Argument(callback=from_home, help="A folder, or an LMS's zip.")
    ],
    out: Annotated[
        Path, typer.Option(callback=from_home, metavar="DIR", help="Where marks and feedback go.")
    ],
    roster: Annotated[
        Path | None,
        typer.Option(callback=from_home, metavar="FILE", help="The LMS's export, or a class list."),
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="TITLE", help="The assignment's column in the LMS.")
    ] = None,
    groups: Annotated[
        Path | None,
        typer.Option(callback=from_home, metavar="FILE", help="A list of students and groups."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The roster's code page, such as gbk.")
    ] = None,
    due: Annotated[
        str | None, typer.Option(metavar="TIME", help="As the LMS shows it: '2026-03-31 23:59'.")
    ] = None,
    late_penalty: Annotated[
        str | None,
        typer.Option(metavar="RULE", help="Such as 10%/day, or '5 points/hour, max 30%'."),
    ] = None,
    extension: Annotated[
        list[str] | None,
        typer.Option(metavar="STUDENT=TIME", help="A time, +2d or waived. May be repeated."),
    ] = None,
    accept: Annotated[
        list[str] | None,
        typer.Option(metavar="STUDENT", help="Grade their work here, even if it seems older."),
    ] = None,
    lab_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Where students open the course, for links in feedback."),
    ] = None,
    layout: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="canvas, moodle, blackboard, brightspace or plain."),
    ] = None,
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
    """Grade a class. Each notebook is isolated, which needs Linux: see docs/grader.md.

    Run it again to resume, or to take in resubmissions. The folder remembers the roster, column,
    groups, due time, late rule, extensions and limits. To clear one, give the word none, as in
    --late-penalty none or --extension STUDENT=none.
    """
    from joblib import cpu_count

    from fjsp_teach.grading import batch
    from fjsp_teach.grading.authoring import masters
    from fjsp_teach.grading.rules import Rules

    rules = Rules(layout, roster, groups, encoding, column, due, late_penalty)
    rules.extensions, rules.accept, rules.lab_url = extension or (), accept or (), lab_url
    try:
        result = batch.grade(
            masters.find_course(course),
            assignment,
            submissions,
            out,
            rules=rules,
            jobs=jobs or cpu_count(),
            show_hidden=show_hidden,
            cpu_seconds=cpu_seconds,
            megabytes=megabytes,
            isolate=not no_isolation,
            state=say,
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
    say(f"{result.run} new or changed. {_WROTE} in {out}.")
    say(*result.changes or ["No earlier mark has changed."])
    say(*result.remarks)
    if result.needs_marker:
        say(f"Next, mark the written answers: fjsp-teach mark {_as_typed(out)}")
    else:
        say(_last_step(out))


def _last_step(folder: Path) -> str:
    return f"Next, read {folder / 'summary.html'}, and upload the files in {folder / 'upload'}."


def _as_typed(path: Path) -> str:
    return subprocess.list2cmdline([path]) if os.name == "nt" else shlex.quote(str(path))


@app.command(context_settings=PASSES_OPTIONS_ON)
def mark(
    context: typer.Context,
    folder: Annotated[
        Path, typer.Argument(callback=from_home, metavar="DIR", help="The --out of grade.")
    ],
    finish: Annotated[
        bool, typer.Option("--finish", help="Only rewrite the reports, as after the formgrader.")
    ] = False,
) -> None:
    """Mark the written answers in JupyterLab. Ending it with Ctrl-C rewrites the reports.

    Other options, such as --port=8890, go to JupyterLab.
    """
    from fjsp_teach.course.workspace import trust
    from fjsp_teach.grading.marking import launch
    from fjsp_teach.grading.marking.desk import Desk

    desk = Desk(folder, warn)
    if not finish:
        with launch.prepared(desk.folder.root) as notebook:
            trust([notebook])
            open_lab(notebook.parent, notebook.name, list(context.args))
    say(*desk.finish(patience=600))
    say(f"{_WROTE} in {folder}.")
    if not any(entry.waits for entry in desk.entries()):
        say(_last_step(folder))
