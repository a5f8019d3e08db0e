"""What a download's file names say."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime

from fjsp_teach.grading.intake.archives import File

NOTEBOOK = re.compile(r"(\.ipynb(\.txt|\.json)?)+$", re.IGNORECASE)


@dataclass(frozen=True)
class Sender:
    """A student or a group, as one download calls them."""

    student: str
    lms: str = "plain"
    id: str = ""  # the LMS's own
    name: str = ""  # empty where the LMS hides it
    prefix: str = ""  # how Blackboard or Brightspace begins their files' names

    @property
    def is_anonymous(self) -> bool:
        """Canvas then hides the id too."""
        return self.lms == "canvas" and self.id.startswith("anon_")


@dataclass
class Upload:
    file: File
    sender: Sender
    path: tuple[str, ...]  # as the student had it, without what the download added
    number: int = 0  # Canvas numbers attachments in the order it receives them
    late: bool = False
    time: datetime | None = None  # of the attempt
    packed: bool = False  # it came out of the student's own zip


@dataclass
class Clues:
    """What is known besides the names, for a name that can be read in two ways."""

    assignment: str
    told: bool = False  # the lecturer named the layout
    ids: Collection[str] = ()  # on the roster
    earlier: Collection[Sender] = ()
    remarks: list[str] = field(default_factory=list)  # for the lecturer
