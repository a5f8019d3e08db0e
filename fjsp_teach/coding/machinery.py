"""Compiling with Numba, and sharing the work among the cores that we may use."""

import os
import threading
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numba

from fjsp_teach.errors import whole_number

_IMPORTED_BY = os.getpid()


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a function to machine code on first use, and keep the code on disk if possible.

    A kernel checks no index, so a wrong array can crash Python: its callers check first.
    """
    try:
        return numba.njit(function, nogil=True, cache=True, **options)
    except RuntimeError:  # no folder is writable, as on some shared hubs
        return numba.njit(function, nogil=True, **options)


#: A kernel that makes no array, so Numba need not count references to those that it is given.
lean_kernel = partial(kernel, _nrt=False)
#: A small lean kernel that is pasted into its callers, which saves the cost of a call.
inlined_kernel = partial(lean_kernel, forceinline=True)
#: A kernel whose `prange` loop is shared among threads. Call `take_threads` first.
parallel_kernel = partial(kernel, parallel=True)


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
