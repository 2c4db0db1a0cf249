"""Solves the general equation on its grid with SciPy's DOP853: python3 general-reference.py JOB.json

The job has the `problem`, the file to write each snapshot `to`, and `stops`: times at which a term jumps or a pulse lies.
It shares no splitting, no propagator and no formula parser with fgle.
"""

import json
import sys
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

sys.path.insert(0, str(Path(__file__).parents[2] / "bench"))
import general

job = json.loads(Path(sys.argv[1]).read_text())
problem, time = general.Problem(job["problem"]), job["problem"]["time"]
linear = problem.gamma - (problem.nu + 1j * problem.eta) * problem.rates
now, snapshots = time.get("start", 0), time.get("snapshots", [time["end"]])
u, results = problem.start(now), []

for stop in sorted({*snapshots, *job["stops"]}):
    inside = np.nextafter(now, stop), np.nextafter(stop, now)

    def rate(t, values):
        v = values.reshape(u.shape)
        return (problem.backward(linear * problem.forward(v)) + problem.rest(np.clip(t, *inside), v)).ravel()

    # At the edge of its stability the method errs by its tolerance in every short wave, so it is kept within.
    longest = min(4 / max(np.abs(linear).max(), 1e-9), (stop - now) / 8)
    solution = solve_ivp(rate, (now, stop), u.ravel(), "DOP853", [stop], rtol=1e-13, atol=1e-15, max_step=longest)
    u, now = solution.y[:, -1].reshape(u.shape), stop
    if stop in snapshots:
        results.append(u)

np.array(results).tofile(job["to"])
