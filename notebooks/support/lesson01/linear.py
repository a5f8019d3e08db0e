"""Writing a MILP as it is written on paper, for `scipy.optimize.milp` to solve.

>>> x, y = Numbers("x")[1], Switches("y")[1]
>>> value = minimise(x, [x >= 5 - 2 * y, x >= 4 * y])
>>> value(x), value(y)
(4.0, 1.0)
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fjsp_teach.errors import InputError, real_number


class Variable(NamedTuple):
    letter: str
    indices: tuple[Any, ...]
    is_switch: bool


class Sum:
    """Variables, each times its factor, plus a constant. Comparing two gives a `Constraint`."""

    def __init__(self, factors: dict[Variable, float], constant: float = 0) -> None:
        self.factors, self.constant = factors, constant

    def __add__(self, other: "Sum | float") -> "Sum":
        if not isinstance(other, Sum):
            other = Sum({}, real_number("What is added to a variable", other))
        factors = dict(self.factors)
        for variable, factor in other.factors.items():
            factors[variable] = factors.get(variable, 0) + factor
        return Sum(factors, self.constant + other.constant)

    def __mul__(self, number: float) -> "Sum":
        if isinstance(number, Sum):
            raise InputError("A variable times a variable is not linear. Multiply by numbers only.")
        factors = {variable: factor * number for variable, factor in self.factors.items()}
        return Sum(factors, self.constant * number)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Sum":
        return self * -1

    def __sub__(self, other: "Sum | float") -> "Sum":
        return self + -other

    def __rsub__(self, other: float) -> "Sum":
        return -self + other

    def __le__(self, other: "Sum | float") -> "Constraint":
        return Constraint(self - other, -np.inf, 0)

    def __ge__(self, other: "Sum | float") -> "Constraint":
        return Constraint(self - other, 0, np.inf)

    def __eq__(self, other: Any) -> "Constraint":  # type: ignore[override]
        return Constraint(self - other, 0, 0)

    def __lt__(self, other: Any) -> "Constraint":
        raise InputError("A MILP compares only with <=, >= and ==. It has no <, >, min or max.")

    __gt__ = __lt__

    def __bool__(self) -> bool:
        raise InputError("A variable has no value until the model is solved, so `if` cannot ask.")


@dataclass(frozen=True, eq=False)
class Constraint:
    """least <= total <= most"""

    total: Sum
    least: float
    most: float

    def __bool__(self) -> bool:
        raise InputError(
            "A constraint cannot be used with `or`, `and` or `if`. To choose between two, use a"
            " switch."
        )


class Numbers:
    """Variables that may take any value: after `S = Numbers("S")`, each `S[i, j]` is one."""

    is_switch = False
    __iter__ = None  # or a loop over them would never end

    def __init__(self, letter: str) -> None:
        self.letter = letter

    def __getitem__(self, indices: Any) -> Sum:
        return Sum({Variable(self.letter, _flat(indices), self.is_switch): 1})


class Switches(Numbers):
    """Variables that must be 0 or 1."""

    is_switch = True


def _flat(indices: Any) -> tuple[Any, ...]:
    """So that X[a, k] is X[i, j, k], where a = (i, j)."""
    if not isinstance(indices, tuple):
        return (indices,)
    return tuple(index for part in indices for index in _flat(part))


def minimise(objective: Sum, constraints: Iterable[Constraint]) -> Callable[[Sum], float]:
    """Solve the model. Returns a function that gives a variable's value in the solution."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    rows = list(constraints)
    if not rows or not all(isinstance(row, Constraint) for row in rows):
        raise InputError("Give one flat list of constraints, such as [S[0, 0] >= 0].")
    sums = [objective, *(row.total for row in rows)]
    variables = list(dict.fromkeys(variable for total in sums for variable in total.factors))
    factors = np.array([[total.factors.get(v, 0) for v in variables] for total in sums])
    least = [row.least - row.total.constant for row in rows]
    most = [row.most - row.total.constant for row in rows]
    switches = np.array([variable.is_switch for variable in variables])
    result = milp(
        factors[0],
        constraints=LinearConstraint(factors[1:], least, most),
        integrality=switches,
        bounds=Bounds(np.where(switches, 0, -np.inf), np.where(switches, 1, np.inf)),
    )
    if not result.success:
        raise InputError("The model has no optimum: nothing obeys it, or nothing limits it.")
    values = dict(zip(variables, result.x.tolist(), strict=True))

    def value(total: Sum) -> float:
        if not total.factors.keys() <= values.keys():
            raise InputError("That variable is in none of the model's constraints.")
        exact = total.constant + sum(factor * values[v] for v, factor in total.factors.items())
        return round(exact, 4) + 0.0  # the solver may give 0.999999 for 1

    return value
