"""Times Strang steps with scipy.fft: python3 transforms.py PROBLEM_JSON RESULT_NPZ

The problem is cubic and periodic, with κ > 0 and γ > 0. It starts from the first snapshot in fgle's result, and prints its
seconds, those of its linear flows alone, and how far it ends from the last snapshot.
"""

import json
import sys
import time

import numpy as np
import scipy.fft

# The reaction takes this many points at a time, so that its temporaries stay in the cache.
BLOCK = 8192


def multiplier(equation, grid, shape, tau):
    rate = np.zeros(shape)
    for axis, ((low, high), size) in enumerate(zip(grid["domain"], shape)):
        symbol = np.abs(2 * np.pi * scipy.fft.fftfreq(size, (high - low) / size)) ** equation["orders"]
        rate += symbol.reshape([-1 if other == axis else 1 for other in range(len(shape))])
    return np.exp(-tau * (equation["nu"] + 1j * equation["eta"]) * rate)


def react(u, equation, tau):
    """The closed form, in place. One tangent is much quicker in NumPy than a sine and a cosine, or a complex exponential."""
    kappa, xi, gamma = (equation[key] for key in ("kappa", "xi", "gamma"))
    load, growth = kappa * np.expm1(2 * gamma * tau) / gamma, np.exp(gamma * tau)
    flat, factors = u.reshape(-1), np.empty(BLOCK, complex)
    for first in range(0, flat.size, BLOCK):
        part = flat[first : first + BLOCK]
        z = 1 + load * (part.real**2 + part.imag**2)
        tangent = np.tan(-xi / (4 * kappa) * np.log(z))
        square = tangent * tangent
        size = growth / (np.sqrt(z) * (1 + square))
        factor = factors[: part.size]
        np.multiply(size, 1 - square, out=factor.real)
        np.multiply(size, 2 * tangent, out=factor.imag)
        part *= factor


def strang(u, problem):
    equation, steps = problem["equation"], problem["time"]["steps"]
    tau = problem["time"]["end"] / steps
    linear = multiplier(equation, problem["grid"], u.shape, tau)
    in_transforms = 0
    for step in range(steps):
        react(u, equation, tau if step > 0 else tau / 2)
        began = time.perf_counter()
        u = scipy.fft.fftn(u, overwrite_x=True)
        u *= linear
        u = scipy.fft.ifftn(u, overwrite_x=True)
        in_transforms += time.perf_counter() - began
    react(u, equation, tau / 2)
    return u, in_transforms


def main(problem, result):
    snapshots = np.load(result)["u"]
    start = np.ascontiguousarray(snapshots[0], complex)
    began = time.perf_counter()
    u, linear = strang(start, json.loads(problem))
    seconds = time.perf_counter() - began
    apart = np.linalg.norm(u - snapshots[-1]) / np.linalg.norm(u)
    print(json.dumps({"seconds": seconds, "linear": linear, "apart": apart}))


main(*sys.argv[1:])
