// Extrapolation gains two orders a run only while the error of a step expands in even powers of its length.
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { distance, finalValues } from "./compare.js";
import { on } from "./gallery.js";

const BASE = {
  equation: { nu: 0.3, eta: 0.5, kappa: 0.8, xi: -1.1, gamma: 0.5, orders: 1.6 },
  grid: { domain: [[-4, 5], [-3, 3]] }, // prettier-ignore
  initial: "1.3 * exp(-0.5 * (x - 0.4)^2 - 0.6 * y^2 + 0.3 * x * y + 0.5i * x)",
  time: { start: 0.5, end: 1.3 },
};

const MOVING_POTENTIAL = "(2 - 0.5i) * exp(-(x - cos(3 * t))^2 - (y - t)^2)";
const VARYING_REACTION = "0.6 * cos(2 * t + 0.2 * x * y) * conj(u) - 0.3 * u^2";
const MOVING_SOURCE = "exp(-(x - 2 * t)^2 - (y + t)^2 + i * t)";

/** What each case adds to the equation, and its boundary. */
const TERMS = {
  "a fixed potential": [{ potential: "0.3 * x^2 + sin(x * y)" }],
  "a complex potential": [{ potential: "cos(x) + i * sin(x + y)" }],
  "a potential in t": [{ potential: MOVING_POTENTIAL }],
  "a quintic reaction": [{ reaction: "-(0.4 + 0.3i) * abs(u)^4 * u" }],
  "a reaction in u, x and t": [{ reaction: VARYING_REACTION }],
  "a separable source": [{ source: "sin(3 * t) * sech(x - y) + i * t^2 * exp(-x^2)" }],
  "a moving source": [{ source: MOVING_SOURCE }],
  "a source that is singular at a wall": [{ source: "cos(2 * t) * (x + 4)^-0.4" }],
  "the isotropic operator": [{ operator: "isotropic" }, "periodic"],
  "Neumann walls": [{}, "neumann"],
  "all terms": [
    { operator: "isotropic", potential: MOVING_POTENTIAL, reaction: VARYING_REACTION, source: MOVING_SOURCE },
    ["periodic", "neumann"],
  ],
};

/** The results of a method with `fewest` steps, twice as many, and so on. */
async function ladder([terms, boundary], name, fewest, count) {
  const problem = { ...BASE, equation: { ...BASE.equation, ...terms }, grid: { ...BASE.grid, boundary } };
  const results = [];
  for (let k = 0; k < count; k++) {
    results.push(await finalValues(await solve(on(problem, [14, 11], { name }, { steps: fewest << k }))));
  }
  return results;
}

/** Richardson's step: takes the error of this order out of each two neighbours. */
const without = (order, results) =>
  results.slice(1).map((fine, k) => fine.map((value, i) => value + (value - results[k][i]) / (2 ** order - 1)));

/** From how the differences of three results in a row fall. */
const orderOf = ([coarse, middle, fine]) => Math.log2(distance(coarse, middle) / distance(middle, fine));

describe.each(Object.entries(TERMS))("with %s", (_, terms) => {
  test("full-lie has order 1", async () => {
    expect(orderOf(await ladder(terms, "full-lie", 32, 3))).toBeCloseTo(1, 1);
  });

  test("full-strang has order 2, and its extrapolations have the orders 4 and 6", async () => {
    const results = await ladder(terms, "full-strang", 16, 5);
    expect(orderOf(results)).toBeCloseTo(2, 1);
    expect(orderOf(without(2, results).slice(1))).toBeCloseTo(4, 1);
    expect(Math.abs(orderOf(without(4, without(2, results))) - 6)).toBeLessThan(0.35);
  });
});

test.each(["a separable source", "a moving source", "a source that is singular at a wall"])(
  "with %s, lbdf2 converges at order 2 to what full-strang does",
  async (name) => {
    const [limit] = without(2, await ladder(TERMS[name], "full-strang", 64, 2));
    const [coarse, fine] = await ladder(TERMS[name], "lbdf2", 64, 2);
    expect(Math.log2(distance(coarse, limit) / distance(fine, limit))).toBeCloseTo(2, 1);
  },
);
