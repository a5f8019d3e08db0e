"""`fjsp-teach doctor`. It must start where nothing else does, so it needs only Python itself.

Whatever needs a package runs in a process of its own: see probes.py.
"""

from collections.abc import Callable, Iterator

from fjsp_teach.doctor import installation, jupyter, solving
from fjsp_teach.doctor.findings import Finding


def examine(say: Callable[..., None]) -> bool:
    """Say each finding as it is made. Returns whether there was no fault."""
    say("Checking this installation of fjsp-teach. It can take a minute.", "")
    faults = 0
    for finding in _findings():
        say(*finding.lines())
        faults += finding.state == "FAULT"
    if faults:
        say("", "Mend the first fault, and run this again. If you are stuck, paste all of this")
        say("to your lecturer. Your home folder is shown as $HOME.")
    else:
        say("", "The kit is ready.")
    return not faults


def _findings() -> Iterator[Finding]:
    for check in installation.python, installation.packages:
        found = list(check())
        yield from found
        if any(finding.state == "FAULT" for finding in found):
            yield Finding("note", "The rest", "cannot be checked until that is mended")
            return
    yield from jupyter.kernel_and_widgets()
    yield from solving.cache_and_solve()
    yield installation.or_tools()
