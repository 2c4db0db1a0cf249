import { InputError } from "../../src/common/errors.js";
import { Core } from "../../src/engine/core.js";
import { evaluatorIn } from "../../src/engine/formula.js";
import { Scope } from "../../src/formula/scope.js";
import { gridShape } from "../../src/problem/grid.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { createSampler } from "../../src/problem/sampler.js";

export const evaluator = evaluatorIn(await Core.acquire());

/** A small problem with no symmetry. Each given section is merged into its own, but `initial` and `method` replace. */
export function problemWith({ equation, grid, time, ...others } = {}) {
  return {
    equation: { nu: 1, eta: 0.5, kappa: 1, xi: -2, gamma: 1.5, orders: [1.3, 1.8], ...equation },
    grid: {
      domain: [
        [-6, 5],
        [-4, 7],
      ],
      intervals: [24, 20],
      ...grid,
    },
    initial: "exp(-x^2 - (y - 1)^2 / 2 + 0.3*x*y + i*x)",
    time: { end: 0.5, steps: 10, ...time },
    method: { name: "full-strang" },
    ...others,
  };
}

/** Changes that give a problem three axes, each with its own size and order. */
export const BOX = {
  equation: { orders: [1.3, 1.8, 1.5] },
  grid: {
    domain: [
      [-6, 5],
      [-4, 7],
      [-3, 3],
    ],
    intervals: [12, 10, 8],
  },
};

/** A linear problem whose solution is its initial values times exp(t (gamma − (nu + i eta)(2^1.3 + 3^1.8))). */
export const PLANE_WAVE = problemWith({
  equation: { nu: 0.5, eta: 1, kappa: 0, xi: 0, gamma: 0.25 },
  grid: { domain: Array(2).fill([0, 2 * Math.PI]), boundary: "periodic" },
  initial: "exp(2i * x) * exp(-3i * y)",
  time: { end: 0.1, steps: 1 },
});
export const PLANE_WAVE_NORM = 2 * Math.PI * Math.exp(0.1 * (0.25 - 0.5 * (2 ** 1.3 + 3 ** 1.8)));

export const resolved = (changes) => resolveProblem(problemWith(changes), evaluator).problem;

/** The initial values on a subgrid, by default the whole grid. */
export function sampled(problem, lists = gridShape(problem.grid).map((size) => [...Array(size).keys()])) {
  const out = new Float64Array(2 * lists.reduce((count, list) => count * list.length, 1));
  createSampler(problem, evaluator).sample(
    lists.map((list) => Int32Array.from(list)),
    out,
  );
  return out;
}

export function programOf(text, axes, parameters = {}) {
  const variables = ["x", "y", "z"].slice(0, axes);
  return new Scope(parameters).formula({ key: "initial.expression", text }, { variables }).program;
}

/** A formula's values where these lists of coordinates cross. */
export function evaluate(text, lists, parameters = {}) {
  const out = new Float64Array(2 * lists.reduce((count, list) => count * list.length, 1));
  const coordinates = lists.map((list) => Float64Array.from(list));
  const indices = lists.map((list) => Int32Array.from(list.keys()));
  evaluator(programOf(text, lists.length, parameters), { coordinates, indices }, out);
  return out;
}

/** The `InputError` that `action` throws, or `undefined` if it throws nothing. Any other error fails the test. */
export function refusalOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The largest difference between two lists of numbers. */
export function distance(a, b) {
  return a.length === b.length ? a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0) : Infinity;
}
