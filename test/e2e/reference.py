"""Runs the NumPy baseline on a problem: python3 reference.py JOB.json

The job has the resolved `problem`, the file of its `initial` values, and the file to write the results `to`.
With `time.steps` the problem's own method runs. Without, each snapshot is found to about twelve digits.
"""

import json
import sys
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "bench"))
import baseline

STEP_COUNTS = np.array([3, 4, 6, 8, 12])
LOCAL_ERROR = 2e-12


def extrapolate(results, counts):
    """Cancels the terms in h^4, h^5, ... of runs with these step counts."""
    powers = [0, *range(4, 3 + len(counts))]
    weights = np.linalg.solve([(counts[0] / counts) ** power for power in powers], np.eye(len(counts))[0])
    return sum(weight * result for weight, result in zip(weights, results))


def accurately(problem, u, duration):
    """Extrapolated Lawson RK4, on pieces of the interval that are short enough for its last term to be negligible."""
    left, parts = 1, 1
    while left:
        piece = replace(problem, end=duration / parts)
        piece.start, piece.propagators = (lambda: u), problem.propagators
        with np.errstate(all="ignore"):
            results = [baseline.lawson_rk4(piece, count) for count in STEP_COUNTS]
            best = extrapolate(results, STEP_COUNTS)
            error = np.linalg.norm(best - extrapolate(results[1:], STEP_COUNTS[1:])) / np.linalg.norm(best)
        if not error <= LOCAL_ERROR:
            left, parts = 2 * left, 2 * parts
            continue
        u, left = best, left - 1
        if left % 2 == 0 and parts > 1 and error < LOCAL_ERROR / 100:
            left, parts = left // 2, parts // 2
    return u


def run(equation, grid, time, method, start, **_):
    axes = [
        baseline.Axis(*side, intervals, order, grid["boundary"] == "periodic", grid["accuracy"])
        for side, intervals, order in zip(grid["domain"], grid["intervals"], equation.pop("orders"))
    ]
    u = start.reshape([len(axis.points) for axis in axes])
    problem = baseline.Problem(axes, lambda *_: u, **equation, end=time["end"])
    problem.propagators = lru_cache(32)(problem.propagators)
    if "steps" in time:
        sizes = [method[key] for key in ("rank", "substeps") if key in method]
        yield (baseline.lowrank_lie if sizes else baseline.METHODS[method["name"]])(problem, time["steps"], *sizes)
        return
    for duration in np.diff([0, *time["snapshots"]]):
        u = accurately(problem, u, duration)
        yield u


job = json.loads(Path(sys.argv[1]).read_text())
np.array(list(run(**job["problem"], start=np.fromfile(job["initial"], complex)))).tofile(job["to"])
