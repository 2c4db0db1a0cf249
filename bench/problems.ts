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
