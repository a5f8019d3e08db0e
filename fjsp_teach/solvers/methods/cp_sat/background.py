"""CP-SAT in a thread, so that we can report on it, and leave it behind if it never returns."""

import sys
import time
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any

from fjsp_teach.coding.cores import cores

PATIENCE = 10  # seconds


def safe_workers() -> int:
    """On macOS, pyarrow's copy of a library that both use can make several workers deadlock."""
    return 1 if sys.platform == "darwin" and "pyarrow" in sys.modules else cores()


def begin(solver: Any, model: Any, callback: Any) -> Future[Any]:
    solving: Future[Any] = Future()

    def work() -> None:
        try:
            solving.set_result(solver.solve(model, callback))
        except BaseException as error:
            solving.set_exception(error)

    Thread(target=work, daemon=True).start()  # Python would wait for an executor's thread at exit
    return solving


def stop(solver: Any, solving: Future[Any]) -> bool:
    """Whether it did stop. We ask repeatedly, because it is deaf until it has started."""
    deadline = time.monotonic() + PATIENCE
    while not solving.done() and time.monotonic() < deadline:
        solver.stop_search()
        wait([solving], timeout=0.01)
    return solving.done()
