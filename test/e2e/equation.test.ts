// A tolerance about the equation, against collocation and Krogstad's method in NumPy.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { loadProblem } from "../../src/node.js";
import { distance, finalValues, polar, sampled } from "../solver/compare.js";
import { EQUATIONS, referenceFile } from "../solver/equations.js";
import { equationReference } from "./reference.js";

const stored = (name) => new Float64Array(new Uint8Array(readFileSync(referenceFile(name))).buffer);

async function expectTolerancesMet(problem, exactOn) {
  for (const tolerance of [1e-3, 1e-6, 1e-9]) {
    const result = await solve({ ...problem, method: { tolerance } }, { threads: 1 });
    const error = distance(await finalValues(result), exactOn(result));
    expect(error, `tolerance ${tolerance}`).toBeLessThan(Math.min(tolerance, 3 * result.errorEstimate));
  }
}

test.each(Object.entries(EQUATIONS))("the true error is within each tolerance for %s", (name, { problem }) =>
  expectTolerancesMet(problem, () => stored(name)),
);

test("and for the manufactured solution", async () => {
  const { problem } = await loadProblem("examples/manufactured-2d.toml", ["grid.accuracy=auto", "grid.intervals=30"]);
  await expectTolerancesMet(problem, (result) =>
    sampled(result, (x, y) => polar(((1 - x * x) * (1 - y * y)) ** 4, -1)),
  );
});

test("a ball that factors cannot follow on the finest survey grid is solved from a coarser one", async () => {
  const [radius, end, tolerance, cells] = [0.4, 0.25, 0.1, 1000];
  // The squared norm is the integral of the heat kernel at 2t against the volume that two such balls share.
  let squared = 0;
  for (let k = 0; k < cells; k++) {
    const r = (2 * radius * (k + 0.5)) / cells;
    const shared = (Math.PI / 12) * (4 * radius + r) * (2 * radius - r) ** 2;
    const kernel = Math.exp((-r * r) / (8 * end)) / (8 * Math.PI * end) ** 1.5;
    squared += shared * kernel * 4 * Math.PI * r * r * ((2 * radius) / cells);
  }
  const { norm } = await solve(
    {
      equation: { nu: 1, orders: 2 },
      grid: { domain: Array(3).fill([-6, 6]) },
      initial: `x^2 + y^2 + z^2 < ${radius}^2`,
      time: { end },
      method: { tolerance },
    },
    { threads: 1 },
  );
  expect(Math.abs(norm / Math.sqrt(squared) - 1)).toBeLessThan(tolerance);
});

test("a stored reference is what its script gives", async () => {
  const name = "a source at the walls, and a start at zero";
  const { problem, nodes, steps } = EQUATIONS[name];
  expect(distance(await equationReference(problem, nodes, steps), stored(name))).toBeLessThan(1e-11);
});
