"""The ten functions of the CEC2021 competition (Mohamed et al., 2020), as its C program has them.

Four are plain. A hybrid deals the coordinates out among several plain functions, and a composition
blends several, each of which rules near a centre of its own. Below, `z` has a position in each row.
"""

import os
from functools import partial
from typing import NamedTuple

import numpy as np

from fjsp_teach.errors import InputError, true_or_false, whole_number
from fjsp_teach.paths import user_path
from fjsp_teach.solvers import landscapes
from fjsp_teach.solvers.landscape import Landscape


def bent_cigar(z: np.ndarray) -> np.ndarray:
    return z[:, 0] ** 2 + 1e6 * np.sum(z[:, 1:] ** 2, axis=1)


def discus(z: np.ndarray) -> np.ndarray:
    return 1e6 * z[:, 0] ** 2 + np.sum(z[:, 1:] ** 2, axis=1)


def elliptic(z: np.ndarray) -> np.ndarray:
    return np.sum(np.logspace(0, 6, z.shape[1]) * z**2, axis=1)


def rastrigin(z: np.ndarray) -> np.ndarray:
    return landscapes.rastrigin(0.0512 * z)


def rosenbrock(z: np.ndarray) -> np.ndarray:
    return landscapes.rosenbrock(0.02048 * z + 1)


def griewank(z: np.ndarray) -> np.ndarray:
    return landscapes.griewank(6 * z)


def schwefel(z: np.ndarray) -> np.ndarray:
    """Beyond 500 on either side it is folded back, and a penalty is added."""
    y = 10 * z + 420.9687462275036
    beyond = np.maximum(np.abs(y) - 500, 0)
    y = np.where(beyond > 0, np.sign(y) * (500 - np.abs(y) % 500), y)
    penalty = np.mean((beyond / 100) ** 2, axis=1)
    return np.sum(418.9828872724338 - y * np.sin(np.sqrt(np.abs(y))), axis=1) + penalty


def griewank_of_rosenbrock(z: np.ndarray) -> np.ndarray:
    y = 0.05 * z + 1
    valley = 100 * (y**2 - np.roll(y, -1, axis=1)) ** 2 + (y - 1) ** 2
    return np.sum(valley**2 / 4000 + 1 - np.cos(valley), axis=1)


def schaffer(z: np.ndarray) -> np.ndarray:
    r2 = z**2 + np.roll(z, -1, axis=1) ** 2
    return np.sum(0.5 + (np.sin(np.sqrt(r2)) ** 2 - 0.5) / (1 + r2 / 1000) ** 2, axis=1)


def happy_cat(z: np.ndarray) -> np.ndarray:
    y = 0.05 * z - 1
    return np.abs(np.sum(y**2, axis=1) - y.shape[1]) ** 0.25 + np.mean((y + 1) ** 2, axis=1) / 2


def hgbat(z: np.ndarray) -> np.ndarray:
    y = 0.05 * z - 1
    ridge = np.sum(y**2, axis=1) ** 2 - np.sum(y, axis=1) ** 2
    return np.abs(ridge) ** 0.5 + np.mean((y + 1) ** 2, axis=1) / 2


def lunacek(y: np.ndarray, rotation: np.ndarray) -> np.ndarray:
    """Two bowls, the wider of them false. Only the dimples are rotated."""
    size = y.shape[1]
    s = 1 - 1 / (2 * np.sqrt(size + 20) - 8.2)
    true = np.sum(y**2, axis=1)
    false = size + s * np.sum((y + 2.5 + np.sqrt(5.25 / s)) ** 2, axis=1)
    return np.minimum(true, false) + 10 * np.sum(1 - np.cos(2 * np.pi * y @ rotation.T), axis=1)


ackley = landscapes.ackley
PLAIN = {1: bent_cigar, 2: schwefel, 4: griewank_of_rosenbrock}  # and 3 is lunacek
HYBRIDS = {  # each part, and its tenths of the coordinates
    5: [(schwefel, 3), (rastrigin, 3), (elliptic, 4)],
    6: [(schaffer, 2), (hgbat, 2), (rosenbrock, 3), (schwefel, 3)],
    7: [(schaffer, 1), (hgbat, 2), (rosenbrock, 2), (schwefel, 2), (elliptic, 3)],
}
#: Each part, and what it is multiplied by.
COMPOSITIONS: dict[int, list[tuple[landscapes.Function, float]]] = {
    8: [(rastrigin, 1), (griewank, 10), (schwefel, 1)],
    9: [(ackley, 10), (elliptic, 1e-6), (griewank, 10), (rastrigin, 1)],
    10: [(rastrigin, 10), (happy_cat, 1), (ackley, 10), (discus, 1e-6), (rosenbrock, 1)],
}
BIASES = (100, 1100, 700, 1900, 1700, 1600, 2100, 2200, 2400, 2500)


class _Data(NamedTuple):
    centres: np.ndarray  # one for each part of a composition; any other function has just one
    rotations: np.ndarray
    shuffle: np.ndarray


class Cec2021(Landscape):
    """Function 1 to 10, in [-100, 100] in each of 10 or 20 dimensions (or 2, except 5 to 7).

    `shift` moves the `optimum` off the origin, `rotation` mixes the coordinates, and `bias` raises
    the `lowest` value from 0. `data` is the organisers' folder input_data. Without it, the shifts,
    rotations and shuffles are our own seeded ones, so results differ from published ones.

    >>> Cec2021(1, rotation=False)
    <Landscape CEC2021 F1 (10D, bias, shift; our own seeded data): 10 dimensions>
    """

    def __init__(
        self,
        function: int,
        dimensions: int = 10,
        *,
        bias: bool = True,
        shift: bool = True,
        rotation: bool = True,
        data: str | os.PathLike[str] | None = None,
    ) -> None:
        number = whole_number("function", function, 1, 10)
        size = whole_number("dimensions", dimensions)
        sizes = (10, 20) if number in HYBRIDS else (2, 10, 20)
        if size not in sizes:
            raise InputError(f"The dimensions of F{number} must be one of {sizes}, not {size}.")
        switches = {"bias": bias, "shift": shift, "rotation": rotation}
        chosen = [name for name, value in switches.items() if true_or_false(name, value)]
        given = _own_data(number, size) if data is None else _read_data(data, number, size)
        if not shift:
            given = given._replace(centres=np.zeros_like(given.centres))
        if not rotation:
            given = given._replace(rotations=np.array([np.eye(size)] * len(given.centres)))
        self.optimum, self.lowest = given.centres[0].copy(), BIASES[number - 1] if bias else 0
        about = ", ".join([f"{size}D", *chosen])
        about += "; our own seeded data" if data is None else ""
        super().__init__(
            partial(_value, number, given, self.lowest),
            [-100] * size,
            [100] * size,
            vectorised=True,
            name=f"CEC2021 F{number} ({about})",
        )


def _value(number: int, data: _Data, bias: float, x: np.ndarray) -> np.ndarray:
    if np.ndim(x) == 1:
        return _value(number, data, bias, np.array([x]))[0]
    if number in COMPOSITIONS:
        return bias + _composition(number, data, x)
    centre, rotation = data.centres[0], data.rotations[0]
    if number == 3:  # mirrored, so that the false bowl lies towards the middle of the box
        return bias + lunacek(np.where(centre < 0, -0.2, 0.2) * (x - centre), rotation)
    z = (x - centre) @ rotation.T
    if number in PLAIN:
        return bias + PLAIN[number](z)
    total, first = np.full(len(z), float(bias)), 0
    for part, tenths in HYBRIDS[number]:
        count = tenths * z.shape[1] // 10
        total += part(z[:, data.shuffle[first : first + count]])
        first += count
    return total


def _composition(number: int, data: _Data, x: np.ndarray) -> np.ndarray:
    values, weights = [], []
    step = 100 if data.centres.any() else 0  # once shifted, each part lies above the one before
    for i, (part, factor) in enumerate(COMPOSITIONS[number]):
        away = x - data.centres[i]
        values.append(factor * part(away @ data.rotations[i].T) + step * i)
        r2 = np.maximum(np.sum(away**2, axis=1), 1e-200)
        weights.append(np.exp(-r2 / (2 * x.shape[1] * (10 * (i + 1)) ** 2)) / np.sqrt(r2))
    far = np.sum(weights, axis=0) == 0  # so far outside the box that every weight vanishes
    return np.average(values, axis=0, weights=np.where(far, 1, weights))


def _count_parts(number: int) -> int:
    return len(COMPOSITIONS[number]) if number in COMPOSITIONS else 1


def _own_data(number: int, size: int) -> _Data:
    rng, parts = np.random.default_rng([2021, number, size]), _count_parts(number)
    centres = rng.uniform(-80, 80, (parts, size))
    rotations, _ = np.linalg.qr(rng.standard_normal((parts, size, size)))
    return _Data(centres, rotations, rng.permutation(size))


def _read_data(folder: str | os.PathLike[str], number: int, size: int) -> _Data:
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"data must be the path of the folder input_data, not {folder!r:.60}.")

    def table(name: str, rows: int) -> np.ndarray:
        path = user_path(folder) / f"{name}.txt"
        try:
            lines = path.read_text(encoding="utf-8-sig").strip().splitlines()[:rows]
            found = np.array([line.split()[:size] for line in lines], float)
        except OSError as error:
            advice = "data must be the organisers' folder input_data, and hold this file"
            raise InputError(f"Cannot read {path}: {error.strerror}. {advice}.") from None
        except ValueError:
            found = np.empty(0)
        if found.shape != (rows, size) or not np.isfinite(found).all():
            raise InputError(f"{path} is damaged: expected {rows} by {size} numbers.")
        return found

    parts, shuffle = _count_parts(number), np.arange(size)
    if number in HYBRIDS:
        shuffle = table(f"shuffle_data_{number}_D{size}", 1)[0] - 1
        if sorted(shuffle) != list(range(size)):
            raise InputError(f"The shuffle for F{number} in {folder} is no order of 1 to {size}.")
    rotations = table(f"M_{number}_D{size}", parts * size).reshape(parts, size, size)
    return _Data(table(f"shift_data_{number}", parts), rotations, shuffle.astype(int))
