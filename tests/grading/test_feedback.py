"""What a student is shown of a hidden test."""

from grading.warm_up import MASTER
from nbformat.v4 import new_output

from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.returning.feedback import withhold

TWO_FAILURES = """FAILED  Exactly full: fails 3 of 32 cases
        The result is wrong.
            capacity = 7
        Expected 4
FAILED  The ready time: fails 5 of 32 cases
        The result is wrong.
            capacity = 7
        Expected 4
"""


def shown(printed):
    notebook = read_master(MASTER)
    test = next(cell for cell in notebook.cells if cells.is_hidden(cell))
    test.outputs = [new_output("stream", text=printed)]
    withhold(notebook)
    return "".join(output.text for output in test.outputs)


def test_failures_that_share_lines_are_each_shown_whole():
    assert (
        shown("".join(f"Feedback: {line}\n" for line in TWO_FAILURES.splitlines())) == TWO_FAILURES
    )


def test_advice_that_a_loop_repeats_is_given_once_and_nothing_else_is_shown():
    assert shown("case 1\nFeedback: sort first.\n" * 3) == "sort first.\n"
    assert shown("case 1\n") == ""
