"""Run as each kernel starts, through PYTHONSTARTUP, by `fjsp-teach lab` and on Binder.

A saved notebook looks as if it had been run, so a NameError in it is a puzzle to a beginner.
This file imports nothing of the kit, and leaves no name behind.
"""


def _explain_name_error(result: object) -> None:
    if type(getattr(result, "error_in_exec", None)) is NameError:
        print(
            "Have you just opened this notebook, or restarted its kernel? Then Python has forgotten"
            " the cells above. Choose Run ▸ Run All Cells."
        )


if "get_ipython" in globals():
    globals()["get_ipython"]().events.register("post_run_cell", _explain_name_error)
del _explain_name_error
