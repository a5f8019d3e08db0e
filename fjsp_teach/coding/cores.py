"""Sharing work among the cores that we may use."""

import os
import threading
from functools import cache

import numba

from fjsp_teach.errors import whole_number

_IMPORTED_BY = os.getpid()


def cores() -> int:
    """How many cores to use: FJSP_TEACH_CORES if it is set, or else all that we are allowed."""
    if setting := os.environ.get("FJSP_TEACH_CORES"):
        return whole_number("FJSP_TEACH_CORES", int(setting) if setting.isdecimal() else setting, 1)
    return _allowed_cores()


def take_threads(wanted: int) -> int:
    """Set how many threads the next parallel kernel uses. If the answer is 1, do not call one.

    Numba's threads can end the process if they are used after a fork, or by two callers at once.
    So only the main thread of the original process gets them.
    """
    alone = os.getpid() != _IMPORTED_BY or threading.current_thread() is not threading.main_thread()
    if wanted < 2 or alone:
        return 1
    threads = min(wanted, cores(), vars(numba.config)["NUMBA_NUM_THREADS"])
    if threads > 1:
        numba.set_num_threads(threads)
    return threads


@cache
def _allowed_cores() -> int:
    from joblib import cpu_count  # unlike os.cpu_count, it knows a container's CPU quota

    return int(cpu_count())
