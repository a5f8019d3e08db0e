"""Puts the students' part of the course into the wheel, as fjsp_teach/bundled."""

import sys
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CourseHook(BuildHookInterface):
    def initialize(self, version, build_data):
        if version == "editable":  # the kit then finds the course beside itself
            return
        sys.path.insert(0, self.root)
        from fjsp_teach import layout

        root = Path(self.root)
        originals = layout.originals_of(root)
        files = {root / "for-students.txt": Path("for-students.txt")}
        for top, part in (root, "data"), (originals, "notebooks"), (originals, "assignments"):
            for path in layout.files_for_students(top / part):
                files[path] = path.relative_to(top)
        for path, inside in files.items():
            build_data["force_include"][str(path)] = f"fjsp_teach/bundled/{inside.as_posix()}"
