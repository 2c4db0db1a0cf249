"""The opponents of native.ts. FOLDER has the problem in race.json, and keeps the reference and the compiled programs.

    python3 native.py FOLDER error RESULT         the relative error of the last state in a result of fgle
    python3 native.py FOLDER OPPONENT SETTING     the error and the seconds of ARK45, RK4 or Krogstad
"""

from __future__ import annotations

import json
import sys
import time
from pathlib import Path

import numpy as np

import general
import xmds
from baseline import Array

# Of the finest run. The reference is extrapolated from it, and so is better still.
REFERENCE_ERROR = 2e-9

folder, task, argument = Path(sys.argv[1]), *sys.argv[2:]
race = json.loads((folder / "race.json").read_text())


def distance(u: Array, reference: Array) -> float:
    found = float(np.linalg.norm(u - reference) / np.linalg.norm(reference))
    return found if found < 1 else 1.0  # also for NaN, which JSON lacks


def reference() -> Array:
    """Krogstad's method with its steps doubled until it settles, and Richardson's extrapolation."""
    file = folder / "reference.npy"
    if not file.exists():
        problem, steps = general.Problem(race["problem"]), 200
        coarse = general.krogstad(problem, steps // 2)
        while distance(coarse, fine := general.krogstad(problem, steps)) > 15 * REFERENCE_ERROR:
            coarse, steps = fine, 2 * steps
        np.save(file, fine + (fine - coarse) / 15)
    return np.load(file)


def opponent() -> tuple[Array, float]:
    if task != "Krogstad":
        return xmds.run(race["problem"], race["initial"], task, json.loads(argument), folder / f"{task}-{argument}")
    began = time.perf_counter()
    return general.krogstad(general.Problem(race["problem"]), int(argument)), time.perf_counter() - began


state, seconds = (np.load(argument)["u"][-1], 0) if task == "error" else opponent()
print(json.dumps({"error": distance(state, reference()), "seconds": seconds}))
