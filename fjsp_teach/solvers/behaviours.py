"""The five things that a dung beetle does (Xue and Shen, 2023), one equation each.

`x` is the beetle and `x_prev` its position one iteration earlier. `worst` and `local` are the worst
and best of the current population, and `best` is the best so far. Random numbers come in as
arguments; `swarm.py` draws them. Every function also takes many beetles at once, one to a row.
"""

import numpy as np

Vector = np.ndarray
Number = float | np.ndarray  # one number, or a column with one for each beetle


def roll(x: Vector, x_prev: Vector, worst: Vector, a: Number, k: float, b: float) -> Vector:
    """Roll a ball onwards. `a` is +1, or -1 when something knocks the beetle off course."""
    return x + a * k * x_prev + b * np.abs(x - worst)


def dance(x: Vector, x_prev: Vector, theta: Number) -> Vector:
    """Meet an obstacle, and turn through the angle `theta`. At 0, pi/2 and pi, stay put."""
    stays = theta % (np.pi / 2) == 0
    return x + np.where(stays, 0, np.tan(theta)) * np.abs(x - x_prev)


def region(centre: Vector, R: float, lower: Vector, upper: Vector) -> tuple[Vector, Vector]:
    """The box from centre * (1 - R) to centre * (1 + R), cut to the problem's bounds."""
    reach = np.abs(centre) * R  # abs keeps the ends in order where the centre is negative
    return np.maximum(centre - reach, lower), np.minimum(centre + reach, upper)


def breed(x: Vector, local: Vector, lo: Vector, hi: Vector, b1: Vector, b2: Vector) -> Vector:
    """Lay an egg in the region [lo, hi] around `local`. `b1` and `b2` are uniform vectors."""
    return np.clip(local + b1 * (x - lo) + b2 * (x - hi), lo, hi)


def forage(x: Vector, lo: Vector, hi: Vector, c1: Number, c2: Vector) -> Vector:
    """Seek food, steered by the region around `best`. `c1` is a normal number, `c2` uniform."""
    return x + c1 * (x - lo) + c2 * (x - hi)


def steal(x: Vector, local: Vector, best: Vector, g: Vector, S: float) -> Vector:
    """Raid the best place known. `g` is a normal vector."""
    return best + S * g * (np.abs(x - local) + np.abs(x - best))
