"""The form that a task's result must have, whatever its values."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

from fjsp_teach.course.marking.judges import plain


@dataclass(frozen=True)
class Form:
    """`text` ends the sentence "It must return ...", and should give an example.

    `shape` is `float` for any number, `int` for a whole one, `str`, `bool`, `None`, `[shape]` for
    any number of items, `(shape, shape)` for exactly these, `{"key": shape}` for exactly these
    keys, or a function that says whether a value fits. Lists, tuples, sets and arrays all count
    as sequences.
    """

    text: str
    shape: Any

    def fits(self, result: Any) -> bool:
        return has_shape(plain(result), self.shape)


def has_shape(value: Any, shape: Any) -> bool:
    if shape is None:
        return value is None
    if shape is float:
        return isinstance(value, Real)
    if shape is int:
        return isinstance(value, Real) and value % 1 == 0
    if shape is bool:
        return isinstance(value, int) and value in (0, 1)
    if shape is str:
        return isinstance(value, str)
    if isinstance(shape, list):
        return isinstance(value, list) and all(has_shape(item, shape[0]) for item in value)
    if isinstance(shape, tuple):
        alike = isinstance(value, list) and len(value) == len(shape)
        return alike and all(map(has_shape, value, shape))
    if isinstance(shape, dict):
        alike = isinstance(value, dict) and value.keys() == shape.keys()
        return alike and all(has_shape(value[key], shape[key]) for key in shape)
    return bool(shape(value))
