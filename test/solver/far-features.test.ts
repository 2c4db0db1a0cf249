// Factors are sampled along a few lines of the grid. These terms act where the solution gives no reason to look.
import { expect, test } from "vitest";
import { relativeError, solve } from "../../src/index.js";
import { on } from "./gallery.js";
import { staysInFactors } from "./stepwise.js";

const TOLERANCE = 1e-6;
const PLAIN = {
  equation: { nu: 0.01, eta: 0.01, kappa: 1, xi: 1, orders: 1.7 },
  grid: { domain: [[-10, 10], [-10, 10]], boundary: "periodic" }, // prettier-ignore
  initial: "exp(-((x + 5)^2 + (y - 4)^2) / 2) + 1e-5",
  time: { end: 0.01, steps: 1 },
};

/** A spot that covers about a ten-thousandth of the domain. */
const spot = (x, y) => `exp(-100 * ((x - (${x}))^2 + (y - (${y}))^2))`;
/** It has more points than the core ever looks at one by one. */
const onLargeGrid = (terms, method) =>
  on({ ...PLAIN, equation: { ...PLAIN.equation, ...terms } }, [1280, 1024], method);
const finalState = async (problem) => (await solve(problem)).snapshots[0];

const without = await finalState(onLargeGrid({}, { tolerance: TOLERANCE }));

test.each([
  ["a narrow obstacle in the tail of the solution", { potential: `x^2 / 9 + 100 * ${spot(-3.13, 2.27)}` }],
  ["a far spot of gain", { potential: `600i * ${spot(7.31, -6.17)}` }],
  ["a far spot of gain in the reaction", { reaction: `600 * ${spot(7.31, -6.17)} * u` }],
  ["a far source", { source: `cos(t) * (exp(-x^2 - y^2) / 1000 + 10 * ${spot(7.31, -6.17)})` }],
  ["a far source that moves", { source: `10 * ${spot("7.31 + t", -6.17)}` }],
])("factors do not miss %s", async (_, terms) => {
  const inFactors = onLargeGrid(terms, { tolerance: TOLERANCE });
  const onGrid = await finalState(onLargeGrid(terms, { name: "full-strang" }));
  expect(await staysInFactors(inFactors)).toBe(true);
  expect(await relativeError(without, onGrid)).toBeGreaterThan(30 * TOLERANCE);
  expect(await relativeError(await finalState(inFactors), onGrid)).toBeLessThan(TOLERANCE);
});
