"""Reading the kinds of answer that lessons often ask for, however they are written."""

from typing import Any

import numpy as np

from fjsp_teach.errors import InputError
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.shop import Instance

MOST_OPERATIONS = 6  # so that trying every plan is instant


def whole_numbers(answer: Any, count: int, what: str) -> list[int]:
    """A list, tuple or array of `count` whole numbers, as a list of ints."""
    if isinstance(answer, str):
        raise Wrong(f"{what} should be a list of numbers in square brackets, without quotes.")
    try:
        items = list(answer)
    except TypeError:
        raise Wrong(f"{what} should be a list of {count} numbers.", repr(answer)) from None
    if any(item is ... for item in items):
        raise NotImplementedError
    if len(items) != count:
        raise Wrong(f"{what} should hold {count} numbers, not {len(items)}.")
    for item in items:
        if not isinstance(item, int | float | np.number) or not float(item).is_integer():
            raise Wrong(f"{what} should hold whole numbers, and {item} is not one.")
    return [int(item) for item in items]


def own_shop(answer: Any) -> Instance:
    """A small shop of the learner's design, given as an Instance or as its list of jobs."""
    try:
        shop = answer if isinstance(answer, Instance) else Instance(answer)
    except InputError as error:
        form = "ft.Instance([[{0: 2, 1: 3}, {1: 4}], [{0: 5}]]) has two jobs."
        raise Wrong(f"That is not a shop. {error}", form) from None
    if shop.n_operations > MOST_OPERATIONS or shop.n_machines > 4:
        raise Wrong(
            f"Keep to {MOST_OPERATIONS} operations and 4 machines, so that every plan can be tried."
            f" Your shop has {shop.n_operations} and {shop.n_machines}."
        )
    return shop
