"""Times the baseline: python3 opponent.py METHOD EXAMPLE N M [RANK]

Like baseline.py, but Example 3 is the three-dimensional packet, and every 16th value of the result is printed too.
"""

import json
import sys
import time

import numpy as np

import baseline


def packet(n):
    axes = [baseline.Axis(-10, 10, n, order) for order in (1.2, 1.8, 1.5)]
    bump = lambda x, y, z: np.exp(1j * (x + y + z)) / (np.cosh(x) * np.cosh(y) * np.cosh(z))
    return baseline.Problem(axes, bump, 1, 1, 1, 1, 1)


method, (number, n, *sizes) = sys.argv[1], map(int, sys.argv[2:])
began = time.perf_counter()
u = baseline.METHODS[method](packet(n) if number == 3 else baseline.example(number, n), *sizes)
seconds = time.perf_counter() - began
sample = np.ascontiguousarray(u[(slice(None, None, 16),) * u.ndim])
print(json.dumps({"seconds": seconds, "sample": np.nan_to_num(sample).view(float).ravel().tolist()}))
