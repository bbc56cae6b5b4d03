"""The peers' side of the comparison: scikit-fmm and SciPy's SLSQP, each at its best."""
import time
from typing import Any

import numpy as np
import skfmm
from scipy.optimize import minimize

Array = Any

SOURCE = (37.31, 21.77)


def exact_times(x: Array, y: Array) -> Array:
    """Times from the source at speed 1 + 0.1y; NaN where the free geodesic rises out of the square."""
    source_height, height = SOURCE[1] + 10, y + 10
    times = 20 * np.arcsinh(np.hypot(x - SOURCE[0], y - SOURCE[1]) / (2 * np.sqrt(source_height * height)))
    with np.errstate(divide="ignore", invalid="ignore"):
        centre = (x**2 + height**2 - SOURCE[0] ** 2 - source_height**2) / (2 * (x - SOURCE[0]))
    leaves = ((centre - SOURCE[0]) * (centre - x) < 0) & (np.hypot(centre - SOURCE[0], source_height) > 110)
    return np.where(leaves, np.nan, times)


def relative_error(times: Array, exact: Array) -> float:
    return float(np.nanmax(np.abs(times - exact)) / np.nanmax(exact))


def grid_march(nodes: int) -> tuple[float, float]:
    """Least seconds and least error of second-order marches from exact fronts of several sizes.

    The first nodes past a front are only first-order, so exact values stand in round 3% of the area.
    """
    x, y = np.meshgrid(np.linspace(0, 100, nodes), np.linspace(0, 100, nodes))
    exact, speed = exact_times(x, y), 1 + 0.1 * y
    near_source = exact < 3.0
    seconds, errors = [], []
    for head_start in (0.125, 0.25, 0.5, 1.0):
        front = np.nan_to_num(exact, nan=100) - head_start
        began = time.perf_counter()
        marched = skfmm.travel_time(front, speed, dx=100 / (nodes - 1), order=2)
        seconds.append(time.perf_counter() - began)
        errors.append(relative_error(np.where(near_source, exact, marched + head_start), exact))
    return min(seconds), min(errors)


def slsqp_seconds(weights: Array, target: float, random: Any) -> float:
    """Time until some start, with exact gradients, supports the target radius in the unit disc."""
    count = len(weights)
    first, second = np.triu_indices(count, 1)
    pairs, circles = np.arange(len(first)), np.arange(count)
    needed = np.concatenate([weights[first] + weights[second], weights])
    downhill = np.append(np.zeros(2 * count), -1.0)

    def room(unknowns: Array) -> Array:
        centres = unknowns[:-1].reshape(-1, 2)
        return np.concatenate([np.hypot(*(centres[first] - centres[second]).T), 1 - np.hypot(*centres.T)])

    def gradients(unknowns: Array) -> Array:
        centres = unknowns[:-1].reshape(-1, 2)
        apart = centres[first] - centres[second]
        apart /= np.hypot(*apart.T)[:, None]
        rows = np.zeros((len(needed), count, 2))
        rows[pairs, first], rows[pairs, second] = apart, -apart
        rows[len(pairs) + circles, circles] = -centres / np.hypot(*centres.T)[:, None]
        return np.column_stack([rows.reshape(len(needed), -1), -needed])

    constraint = {"type": "ineq", "fun": lambda z: room(z) - needed * z[-1], "jac": gradients}
    began = time.perf_counter()
    while True:
        start = np.append(random.uniform(-0.7, 0.7, 2 * count), 0.0)
        found = minimize(lambda z: -z[-1], start, jac=lambda _: downhill, constraints=constraint,
                         method="SLSQP", options={"ftol": 1e-11, "maxiter": 200})
        if np.min(room(found.x) / needed) >= target:
            return time.perf_counter() - began
