"""Compiling with Numba."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numba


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
