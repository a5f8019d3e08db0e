"""What a cell says. It is capped here, so a flood cannot reach the grader."""

import base64
import io
import re
import sys
import threading
import traceback
from types import FrameType
from typing import Any

from fjsp_teach.grading.safe_text import printable
from fjsp_teach.paths import is_own

KEPT_TEXT = 5_000  # characters, from each end of a cell's output
KEPT_PICTURES = 4
LARGEST_PICTURE = 1_000_000
TEST_FILE = "<test>"


class Transcript(io.TextIOBase):
    """What the running cell has printed, drawn and raised.

    In a hidden test, what the student's code prints is kept apart. It may hold a hidden case, so
    it must never pass for the test's own `Feedback:` lines.
    """

    encoding = "utf-8"

    def __init__(self) -> None:
        self.given_files: set[str] = set()  # of the lecturer's read-only cells

    def clear(self, hidden: bool = False) -> None:
        self._hidden = hidden
        self._said = self._students = ""
        self.pictures: list[str] = []
        self.error: BaseException | None = None
        self.not_here: BaseException | None = None  # an error after which the cell went on
        self.skipped = ""  # the kind of set-up that was left out

    @property
    def text(self) -> str:
        if not self._students:
            return self._said
        disarmed = re.sub("(Feedback|Review):", r"\1 -", printable(self._students))
        return f"{self._said}\nThe student's code printed:\n{disarmed}"

    def write(self, text: str) -> int:
        if self._hidden and self._is_students(sys._getframe().f_back):
            self._students = _capped(self._students + text)
        else:
            self._said = _capped(self._said + text)
        return len(text)

    def show(self, data: dict[str, Any]) -> None:
        picture = data.get("image/png")
        if picture is None:
            self.write(f"{data.get('text/plain', '')}\n")
        elif len(self.pictures) < KEPT_PICTURES and len(picture) < LARGEST_PICTURE:
            encoded = isinstance(picture, str)
            self.pictures.append(picture if encoded else base64.b64encode(picture).decode())

    def _is_students(self, writer: FrameType | None) -> bool:
        if writer is None or threading.current_thread() is not threading.main_thread():
            return True
        if writer.f_code.co_filename == TEST_FILE:  # not by `print_for_test`: the answer is `print`
            return True
        files = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(writer))
        lecturers = {TEST_FILE, *self.given_files}
        return any(is_own(file) and file not in lecturers for file in files)


def print_for_test(*values: Any, **options: Any) -> None:
    """A hidden test's own `print`."""
    print(*values, **options)


def _capped(text: str) -> str:
    if len(text) > 4 * KEPT_TEXT:
        return f"{text[:KEPT_TEXT]}\n[output cut]\n{text[-KEPT_TEXT:]}"
    return text


transcript = Transcript()
