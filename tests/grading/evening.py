"""A lecturer who grades the warm-up, and a marker's tab without the browser."""

import itertools
import zipfile
from pathlib import Path

from grading.warm_up import NAME, hand_in, solved, zipped

from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.marking.page import MarkingPage
from fjsp_teach.grading.rules import Rules

HALF = solved(load="def load(times):\n    return 0")
ESSAY = solved(why="It cannot be split.")


class Evening:
    def __init__(self, course):
        self.course, self.root, self.out = course, course.parent, course.parent / "out"
        self.grades = self.out / "upload" / f"{NAME}-grades.csv"
        self.feedback = self.out / "upload" / f"{NAME}-feedback.zip"

    def grade(self, files=None, name=NAME, date=None, **rules):
        """Returns all that the lecturer is told."""
        if files:
            hand_in(self.root, {"download.zip": zipped(files, date)})
        for option in {"roster", "groups"} & set(rules):
            path = Path("none") if rules[option] == "none" else self.root / option
            hand_in(self.root, {option: rules[option].encode()})
            rules[option] = path
        told, source = [], self.root / "download.zip"
        listening = {"state": told.append, "tell": told.append}
        result = grade(
            self.course, name, source, self.out, rules=Rules(**rules), jobs=2, **listening
        )
        return "\n".join(told + result.skipped + result.changes + result.remarks)

    def pages(self):
        with zipfile.ZipFile(self.feedback) as archive:
            return archive.namelist()

    def page(self, student):
        return (self.out / "feedback" / student / NAME / f"{NAME}.html").read_text("utf-8")

    def stored(self):
        return {path: path.read_bytes() for path in self.out.rglob("*") if path.is_file()}


class Marker:
    """It asks what page.js asks. Give it another's `page` for a second tab of one command."""

    views = itertools.count()

    def __init__(self, out, page=None):
        self.page, self.view, self.entry = (
            page or MarkingPage(str(out)),
            str(next(self.views)),
            None,
        )
        self.go("unmarked")

    def go(self, go, **more):
        where = {"at": self.entry["key"], "version": self.entry["version"]} if self.entry else {}
        self.reply = self.page.handle({"view": self.view, "go": go, **where, **more})
        self.entry = self.reply.get("entry", self.entry)
        return self.reply

    def enter(self, points=None, comment=None, go="unmarked"):
        typed = {"points": points, "comment": comment}
        edits = [
            {"field": field, "was": self.entry[field], "now": now}
            for field, now in typed.items()
            if now is not None
        ]
        return self.go(go, edits=edits)
