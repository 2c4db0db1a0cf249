import { describe, expect, test } from "vitest";
import { gridValues, solve } from "../../src/index.js";
import { distance } from "../solver/compare.js";
import { on } from "../solver/gallery.js";
import { staysInFactors } from "../solver/stepwise.js";
import { TERMS_1D, TERMS_2D, TERMS_3D } from "../solver/terms.js";
import { scipyReference } from "./reference.js";

const PLANE = [160, 144];

describe.each([
  ["one axis", TERMS_1D, 256],
  ["two axes", TERMS_2D, PLANE],
  ["three axes", TERMS_3D, [40, 36, 24]],
])("on %s, adaptive is within each tolerance of SciPy's solution for", (_, cases, intervals) => {
  test.each(Object.entries(cases))("%s", async (_, { problem, stops }) => {
    const { start, end } = problem.time;
    const snapshots = [(start + end) / 2, end];
    const exact = await scipyReference(on(problem, intervals, {}, { snapshots }), stops);
    for (const tolerance of [1e-3, 1e-5, 1e-7, 1e-9]) {
      const result = await solve(on(problem, intervals, { tolerance }, { snapshots }), { threads: 1 });
      for (const [k, time] of snapshots.entries()) {
        const error = distance((await gridValues(result.snapshots[k])).data, exact[k]);
        expect(error, `tolerance ${tolerance}, t = ${time}`).toBeLessThan(tolerance);
      }
    }
  });
});

// On a grid this small, higher ranks make the full grid cheaper. These keep the factors within the test above.
test.each([
  ["a distant spot of gain", 1e-7],
  ["a source far from the solution", 1e-7],
  ["a boundary for each axis", 1e-7],
  ["a moving source", 1e-5],
  ["a narrow obstacle", 1e-5],
  ["a quintic term", 1e-5],
  ["a moving potential", 1e-3],
  ["the isotropic operator", 1e-3],
  ["all terms", 1e-3],
])("with %s, the tolerance %d is met in factors", async (name, tolerance) => {
  expect(await staysInFactors(on(TERMS_2D[name].problem, PLANE, { tolerance }))).toBe(true);
});
