import type { Problem } from "../src/index.js";
import { paperExample } from "../src/problem/examples.js";

export function example(number: 1 | 2, n: number, method: Problem["method"], steps?: number): Problem {
  return { ...paperExample(number, n), time: steps ? { end: 1, steps } : { end: 1 }, method };
}

export function withAccuracy(problem: Problem, accuracy: Problem["grid"]["accuracy"]): Problem {
  return { ...problem, grid: { ...problem.grid, accuracy } };
}

export function lowRankLie(number: 1 | 2, n: number, steps: number, rank: number): Problem {
  return example(number, n, { name: "lowrank-lie", rank, substeps: 1 }, steps);
}

/** `opponent.py` has the same problem. */
export function packet(n: number, steps = 25): Problem {
  return {
    equation: { nu: 1, eta: 1, kappa: 1, xi: 1, gamma: 1, orders: [1.2, 1.8, 1.5] },
    grid: { domain: [0, 1, 2].map(() => [-10, 10]), intervals: n },
    initial: "sech(x) * sech(y) * sech(z) * exp(i * (x + y + z))",
    time: { end: 1, steps },
    method: { name: "adaptive", tolerance: 1e-6 },
  };
}

function periodic(axes: number, half: number, intervals: number): Problem["grid"] {
  return { domain: Array.from({ length: axes }, () => [-half, half]), intervals, boundary: "periodic" };
}

/** A spiral, after Trefethen's Chebfun example. Its rank is high. */
export function spiral(): Problem {
  return {
    equation: { nu: 1, eta: 0, kappa: 1, xi: 1.5, gamma: 1, orders: 2 },
    grid: periodic(2, 50, 256),
    initial: "(i*x + y) * exp(-0.03*(x^2 + y^2))",
    time: { end: 20 },
  };
}

/** Two packets collide under the fractional Schrödinger equation. Nothing is damped. */
export function collision(): Problem {
  return {
    equation: { nu: 0, eta: 0.5, kappa: 0, xi: 1, gamma: 0, orders: 1.6 },
    grid: periodic(2, 16, 256),
    initial: "2*exp(-((x + 4)^2 + (y - 1)^2)/4 + 1.5i*x) + 2*exp(-((x - 4)^2 + (y + 1)^2)/4 - 1.5i*x)",
    time: { end: 4 },
  };
}

/** A scroll wave in three dimensions, on a grid that is no power of two. */
export function scroll(): Problem {
  return {
    equation: { nu: 1, eta: 0.2, kappa: 1, xi: 1, gamma: 1, orders: [1.8, 1.8, 1.5] },
    grid: periodic(3, 20, 60),
    initial: "(i*x + y + 2*sin(pi*z/20)) * exp(-0.03*(x^2 + y^2))",
    time: { end: 10 },
  };
}
