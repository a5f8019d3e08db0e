"""Run as each kernel starts, through PYTHONSTARTUP, by `fjsp-teach lab` and on Binder.

A saved notebook looks as if it had been run, so a NameError in it is a puzzle to a beginner.
This file imports nothing of the kit, and leaves no name behind.
"""


def _explain_name_error(result: object) -> None:
    if type(getattr(result, "error_in_exec", None)) is NameError:
        print(
            "Python does not know this name. Check its spelling.\n"
            "If you have just opened this notebook or restarted its kernel, choose"
            " Run ▸ Run All Cells.\n"
            "If you have done that, look for an error in a cell above."
        )


if "get_ipython" in globals():
    globals()["get_ipython"]().events.register("post_run_cell", _explain_name_error)
del _explain_name_error
