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
import reference
import xmds
from baseline import Array

folder, task, argument = Path(sys.argv[1]), *sys.argv[2:]
race = json.loads((folder / "race.json").read_text())


def exact() -> Array:
    file = folder / "reference.npy"
    if not file.exists():
        np.save(file, reference.solve(race["problem"]))
    return np.load(file)


def opponent() -> tuple[Array, float]:
    if task != "Krogstad":
        return xmds.run(race["problem"], race["initial"], task, json.loads(argument), folder / f"{task}-{argument}")
    began = time.perf_counter()
    return general.krogstad(general.Problem(race["problem"]), int(argument)), time.perf_counter() - began


state, seconds = (np.load(argument)["u"][-1], 0) if task == "error" else opponent()
print(json.dumps({"error": reference.distance(state, exact()), "seconds": seconds}))
