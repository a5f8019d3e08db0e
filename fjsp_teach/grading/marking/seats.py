"""Which entry each open page is on, so that two markers are not given the same one.

It is kept in the marks folder, as the pages may belong to two `mark` commands.
"""

import os
import platform
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

import psutil

from fjsp_teach.grading.marks import gradebook
from fjsp_teach.grading.marks.folder import Folder

#: Seconds for which a page keeps its entry while nobody types or moves there.
KEPT_FOR = 600


class Seats:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def taken(self, view: str) -> set[str]:
        """The keys that other views than this one are on."""
        rows = self._database.execute(
            "SELECT key, computer, process FROM seats WHERE view != ? AND since > ?",
            [view, time.time() - KEPT_FOR],
        )
        here = platform.node()
        return {key for key, host, process in rows if host != here or psutil.pid_exists(process)}

    def take(self, view: str, key: str) -> None:
        row = [view, key, platform.node(), os.getpid(), time.time()]
        self._database.execute("INSERT OR REPLACE INTO seats VALUES (?, ?, ?, ?, ?)", row)

    def leave(self, view: str) -> None:
        self._database.execute("DELETE FROM seats WHERE view = ?", [view])


@contextmanager
def seats_in(folder: Folder) -> Iterator[Seats]:
    """No other page can look or choose until the block ends."""
    path = folder.root / "records" / "seats"
    with gradebook.explained(path), closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA synchronous = OFF")  # nothing here is worth keeping
        database.execute("BEGIN IMMEDIATE")
        database.execute(
            "CREATE TABLE IF NOT EXISTS seats (view PRIMARY KEY, key, computer, process, since)"
        )
        yield Seats(database)
