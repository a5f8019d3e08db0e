"""The settings that make plain nbgrader work on a course folder."""

import contextlib
import os

from traitlets.config import Config

from fjsp_teach import layout
from fjsp_teach.paths import user_path

COURSE_ID = "fjsp-teach"
_OURS = "fjsp_teach.grading.plain_nbgrader.plugins"
_THEIRS = "nbgrader.preprocessors"


def configure(c: Config, root: str | os.PathLike[str]) -> None:
    """Point nbgrader's configuration `c` at the course in the folder `root`."""
    root = user_path(root).resolve()
    c.CourseDirectory.root = str(root)
    c.CourseDirectory.course_id = COURSE_ID
    c.CourseDirectory.source_directory = "solutions"
    c.CourseDirectory.release_directory = "assignments"
    # nbgrader would hand out a script that lies beside a master, solutions and all.
    c.CourseDirectory.ignore = [".ipynb_checkpoints", "__pycache__", "*.pyc", "*.py", "feedback"]
    c.CourseDirectory.ignore += ["lessons.csv", "tests", f"*{layout.TASKS}"]
    c.Exchange.root = str(root / "exchange")
    with contextlib.suppress(OSError):  # a read-only course has no use for one
        (root / "exchange").mkdir(exist_ok=True)

    if (root / "records").is_dir():  # it is a marks folder
        from fjsp_teach.grading.marks.hand_marks import follow_formgrader

        follow_formgrader(root)

    c.GenerateAssignment.force = True  # a fresh clone has assignments/ but no gradebook yet
    c.GenerateAssignment.exporter_class = f"{_OURS}.CarefulExporter"
    c.ClearMarkScheme.enforce_metadata = False  # the rubric sits in the locked question cell
    c.Execute.skip_cells_with_tag = "no-tag-skips-a-cell"  # for `nbgrader validate`
    c.Autograde.sanitize_preprocessors = [f"{_OURS}.Assemble"]
    c.Autograde.autograde_preprocessors = [
        f"{_OURS}.Run",
        f"{_THEIRS}.SaveAutoGrades",
        f"{_THEIRS}.AssignLatePenalties",
        f"{_THEIRS}.CheckCellMetadata",
    ]
    c.GenerateFeedback.preprocessors = [
        f"{_THEIRS}.GetGrades",
        f"{_OURS}.Withhold",
        "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
    ]
    c.ExportApp.plugin_class = f"{_OURS}.Export"
