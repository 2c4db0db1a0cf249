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

test("a stored reference is what its script gives", async () => {
  const name = "a source at the walls, and a start at zero";
  const { problem, nodes, steps } = EQUATIONS[name];
  expect(distance(await equationReference(problem, nodes, steps), stored(name))).toBeLessThan(1e-11);
});
