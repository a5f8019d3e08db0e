"""Compiling with Numba."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

import numba
from numba.core import event

from fjsp_teach.caching import compiled_folder
from fjsp_teach.progress import saying

NOTICE = "Compiling the fast code. This happens once, and takes some seconds."


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a function to machine code on first use, and keep the code on disk if possible.

    A kernel checks no index, so a wrong array can crash Python: its callers check first.
    Python also crashes if an interrupt arrives while Numba takes in a random generator. So the
    main thread, which gets the interrupts, gives a kernel random numbers and never a generator.
    """
    folder = compiled_folder()
    if folder is None:  # as on some shared hubs
        return numba.njit(function, nogil=True, **options)
    settings = vars(numba.config)
    usual, settings["CACHE_DIR"] = settings["CACHE_DIR"], str(folder)
    try:
        return numba.njit(function, nogil=True, cache=True, **options)
    finally:
        settings["CACHE_DIR"] = usual  # for the user's own functions


#: A kernel that makes no array, so Numba need not count references to those that it is given.
lean_kernel = partial(kernel, _nrt=False)
#: A small lean kernel that is pasted into its callers, which saves the cost of a call.
inlined_kernel = partial(lean_kernel, forceinline=True)
#: A kernel whose `prange` loop is shared among threads. Call `take_threads` first.
parallel_kernel = partial(kernel, parallel=True)


def compile_without_calling(function: Any, arguments: tuple[Any, ...]) -> None:
    """Make a kernel ready for such arguments."""
    if not vars(numba.config)["DISABLE_JIT"]:
        function.compile(tuple(numba.typeof(argument) for argument in arguments))


@contextmanager
def compile_notice(shown: bool = True) -> Iterator[None]:
    """Say so on screen if Numba has to compile in this block. Loading from disk says nothing."""
    announcer = _Announcer(shown)
    with event.install_listener("numba:compile", announcer), announcer.notice:
        yield


class _Announcer(event.Listener):
    def __init__(self, wanted: bool) -> None:
        self.wanted = wanted
        self.notice = ExitStack()  # which keeps the line on screen until the block ends

    def on_start(self, _: event.Event) -> None:
        if self.wanted:
            self.notice.enter_context(saying(NOTICE))
            self.wanted = False

    def on_end(self, _: event.Event) -> None:
        pass
