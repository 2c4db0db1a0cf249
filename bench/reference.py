"""The end state of the cubic equation on a periodic grid, far more accurate than any solver that is timed against it.

It is Strang splitting, extrapolated in the step. That Krogstad's method and XMDS2 converge to it checks it.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.fft

import general
from baseline import Array

STEP_COUNTS = (192, 256, 384, 512, 768, 1024, 1536, 2048)
ACCURACY = 1e-9


def distance(u: Array, reference: Array) -> float:
    found = float(np.linalg.norm(u - reference) / np.linalg.norm(reference))
    return found if found < 1 else 1.0  # also for NaN, which JSON lacks


def strang(problem: dict[str, Any], steps: int) -> Array:
    equation, grid = problem["equation"], problem["grid"]
    # Where u is near 0, as around a spiral, rounding grows by exp(gamma t): from that of doubles to 1e-8.
    real = np.longdouble if equation["gamma"] * problem["time"]["end"] > 12 else np.double
    nu, eta, kappa, xi, gamma = (real(equation[key]) for key in ("nu", "eta", "kappa", "xi", "gamma"))
    n, spans = grid["intervals"], np.array(grid["domain"], real)
    index = np.arange(n, dtype=real)
    mesh = np.ix_(*(low + (high - low) * index / n for low, high in spans))
    waves = np.ix_(*(2 * np.pi * np.minimum(index, n - index) / (high - low) for low, high in spans))
    rates = sum(k**order for k, order in zip(waves, np.broadcast_to(equation["orders"], len(spans))))
    h = real(problem["time"]["end"]) / steps
    linear = np.exp(h * (gamma - (nu + 1j * eta) * rates))

    def cubic(u: Array, time: float) -> Array:
        # An error in this factor is relative to u, so doubles will do.
        dose = (time * (u.real**2 + u.imag**2)).astype(float)
        integral = np.log1p(2 * float(kappa) * dose) / (2 * float(kappa)) if kappa else dose
        return u * np.exp(-complex(kappa + 1j * xi) * integral)

    u = general.formula(problem["initial"], {}, dict(zip("xyz", mesh)))() + 0 * linear
    for step in range(steps):
        u = scipy.fft.ifftn(linear * scipy.fft.fftn(cubic(u, h if step else h / 2)))
    return cubic(u, h / 2)


def solve(problem: dict[str, Any]) -> Array:
    row: list[Array] = []
    for k, steps in enumerate(STEP_COUNTS):
        above, row = row, [strang(problem, steps)]
        for j, earlier in enumerate(above):
            row.append(row[j] + (row[j] - earlier) / ((steps / STEP_COUNTS[k - j - 1]) ** 2 - 1))
        if above and distance(above[-1], row[-1]) < ACCURACY:
            return row[-1].astype(complex)
    raise RuntimeError("the reference does not settle, as it may not where a long double is only a double")
