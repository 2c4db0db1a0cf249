"""Opens a result on two axes, and compares the norm of each snapshot with the stored one: python3 film.py RESULT"""

import json
import sys

import numpy as np

result = np.load(sys.argv[1])
u, cell = result["u"], np.prod([result[axis][1] - result[axis][0] for axis in "xy"])
norms = np.sqrt(cell) * np.array([np.linalg.norm(state) for state in u])
print(json.dumps({"shape": u.shape, "mismatch": np.abs(norms / result["norm"] - 1).max()}))
