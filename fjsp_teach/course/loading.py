"""Importing the code that lies in a course's folder.

`fjsp_teach.course.lesson03` is the folder notebooks/support/lesson03, and
`fjsp_teach.course.tasks.a2` is the folder a2_tasks. `layout.py` says where they are looked for.
"""

import importlib
import re
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from typing import Any

from fjsp_teach import layout, paths
from fjsp_teach.errors import InputError

HERE = Path.cwd()  # a kernel starts beside its notebook, and may be moved later


class CourseFinder:
    """Python asks this for each module, before it looks in the usual places."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        folder = _folder_of(name)
        if folder is None:
            return None
        paths.note_course_code(folder)
        if (folder / "__init__.py").is_file():
            return spec_from_file_location(name, folder / "__init__.py")
        spec = ModuleSpec(name, loader=None, is_package=True)
        spec.submodule_search_locations = [str(folder)]
        return spec


def _folder_of(module: str) -> Path | None:
    if lesson := re.fullmatch(r"fjsp_teach\.course\.lesson(\d\d)", module):
        return layout.support_for(HERE, lesson[1])
    if tasks := re.fullmatch(r"fjsp_teach\.course\.tasks\.(\w+)", module):
        return layout.tasks_for(HERE).get(tasks[1])
    return None


def lesson_folder(lesson: str) -> Path:
    folder = layout.support_for(HERE, lesson) if re.fullmatch(r"\d\d", lesson) else None
    if folder is None:
        numbers = ", ".join(layout.lessons_for(HERE))
        raise InputError(
            f"Unknown lesson {lesson!r:.40}. This course has: {numbers}."
            f" Any other lesson needs its own folder beside the notebook, in {layout.SUPPORT}/."
        )
    return folder


def checks_of(lesson: str) -> dict[str, Any]:
    """Each exercise's name and its judge, from the lesson's checks.py."""
    return _defined(lesson, "checks", "CHECKS") or {}


def questions_of(lesson: str) -> list[Any]:
    """What makes each question of the self-test, from the lesson's questions.py."""
    return _defined(lesson, "questions", "QUESTIONS") or []


def _defined(lesson: str, module: str, name: str) -> Any:
    folder = layout.support_for(HERE, lesson)
    if folder is None or not (folder / f"{module}.py").is_file():
        return None
    return getattr(importlib.import_module(f"fjsp_teach.course.lesson{lesson}.{module}"), name)
