"""Solves the equation itself, and writes the solution on the problem's grid: python3 equation-reference.py JOB.json

The job has the `problem`, the file to write `to`, the `nodes` of each axis, and a number of `steps`. Dirichlet axes get
collocation, and time gets Krogstad's method, extrapolated from those steps and twice as many.
 It shares no code, no splitting and no choice of nodes with fgle.
"""

import json
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "bench"))
import general


def waves(axis, low, length, x):
    """The values at x of the waves of a periodic or a Neumann axis, a column each."""
    n, angle = len(axis.points), np.pi * (x[:, None] - low) / length
    return np.exp(2j * angle * np.fft.fftfreq(n, 1 / n)) if isinstance(axis, general.Periodic) else np.cos(angle * np.arange(n))


def along(matrix, u, axis):
    """As `general.along`, in a quarter of the time for a matrix that is real."""
    columns = np.ascontiguousarray(np.moveaxis(u, axis, 0))
    product = (matrix @ columns.reshape(len(columns), -1).view(matrix.dtype)).view(complex)
    return np.moveaxis(product.reshape(len(matrix), *columns.shape[1:]), 0, axis)


job = json.loads(Path(sys.argv[1]).read_text())
stated, grid = job["problem"], job["problem"]["grid"]
boundaries = np.broadcast_to(grid.get("boundary", "dirichlet"), len(grid["domain"]))
between_walls = max([0, *(n for n, kind in zip(job["nodes"], boundaries) if kind == "dirichlet")])
problem = general.Problem({**stated, "grid": {**grid, "intervals": job["nodes"]}}, between_walls)
general.along = along
for axis in problem.axes:
    if isinstance(axis, general.Collocation):
        axis.into, axis.back = axis.into.real.copy(), axis.back.real.copy()
coarse, fine = (general.krogstad(problem, steps) for steps in (job["steps"], 2 * job["steps"]))
u = fine + (fine - coarse) / 15

for k, (axis, (low, high), n, kind) in enumerate(zip(problem.axes, grid["domain"], grid["intervals"], boundaries)):
    x = low + (high - low) / n * {"dirichlet": np.arange(1, n), "periodic": np.arange(n), "neumann": np.arange(n) + 0.5}[kind]
    if kind == "dirichlet":
        u = general.along(axis.interpolation(x), u, k)
    else:
        u = general.along(waves(axis, low, high - low, x) @ np.linalg.inv(waves(axis, low, high - low, axis.points)), u, k)

np.ascontiguousarray(u).tofile(job["to"])
