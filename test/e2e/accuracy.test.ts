import { describe, expect, test } from "vitest";
import { gridValues, solve } from "../../src/index.js";
import { distance, finalValues } from "../solver/compare.js";
import { GALLERY, GALLERY_3D, on, problem, randomProblems } from "../solver/gallery.js";
import { numpyReference } from "./reference.js";

async function errorAgainstBaseline(each) {
  return distance(await finalValues(await solve(each)), (await numpyReference(each))[0]);
}

describe("at equal steps, the NumPy baseline agrees with", () => {
  // Its singular values fall slowly, so that the start is the same at every rank.
  const initial = "1.5 * exp(-0.2 * (x - 0.4)^2 - 0.3 * y^2 + 0.1 * x * y + 0.8i * x * y + 0.3i * x)";
  const rich = problem(
    [0.4, 0.7, 0.8, -1.1, 0.5],
    [1.3, 1.8],
    [
      [-8, 9],
      [-6, 7],
    ],
    initial,
    0.4,
  );

  test.each(Array.from({ length: 13 }, (_, k) => k + 1))("lowrank-lie at rank %i", async (rank) => {
    const each = on(rich, [173, 90], { name: "lowrank-lie", rank, substeps: 2 }, { steps: 20 });
    expect(await errorAgainstBaseline(each)).toBeLessThan(1e-8);
  });

  test.each([
    ["smooth data", "0"],
    ["a narrow spike", "0.5 * exp(-400 * ((x - 5)^2 + (y + 4)^2))"],
    ["a jump", "0.3 * (x^2 + y^2 < 4)"],
    [
      "rough data",
      [1, 2, 3, 4, 5, 6, 7, 8].map((k) => `0.6^${k} * sin(${20 + 7 * k} * x^2) * cos(${30 + 5 * k} * y^2)`).join(" + "),
    ],
  ])("lowrank-lie at rank 16 on %s", async (_, added) => {
    const method = { name: "lowrank-lie", rank: 16, substeps: 2 };
    const each = on({ ...rich, initial: `${initial} + ${added}` }, [260, 200], method, { end: 0.05, steps: 5 });
    expect(await errorAgainstBaseline(each)).toBeLessThan(1e-10);
  });

  test.each(["full-lie", "full-strang", "lbdf2"])("%s", async (name) => {
    expect(await errorAgainstBaseline(on(rich, [173, 90], { name }, { steps: 20 }))).toBeLessThan(1e-10);
  });

  test.each(["dirichlet", "periodic"])("full-strang in 3D, with a %s boundary", async (boundary) => {
    const each = on(GALLERY_3D["a tilted Gaussian"], [37, 24, 30], { name: "full-strang" }, { steps: 10 });
    expect(await errorAgainstBaseline({ ...each, grid: { ...each.grid, boundary } })).toBeLessThan(1e-10);
  });
});

async function expectTolerancesMet(base, intervals, tolerances) {
  const snapshots = [0.2, 0.6, 1].map((share) => share * base.time.end);
  const exact = await numpyReference(on(base, intervals, {}, { snapshots }));
  for (const tolerance of tolerances) {
    const result = await solve(on(base, intervals, { tolerance }, { snapshots }), { threads: 1 });
    for (const [k, snapshot] of result.snapshots.entries()) {
      const error = distance((await gridValues(snapshot)).data, exact[k]);
      expect(error, `tolerance ${tolerance}, t = ${snapshot.time}`).toBeLessThan(
        Math.min(tolerance, 3 * snapshot.errorEstimate),
      );
    }
  }
}

describe("adaptive meets its tolerance, and its estimate is at least a third of the error, for", () => {
  const random = randomProblems(4, 2021).map((each, k) => [`random problem ${k + 1}`, each]);

  test.each([...Object.entries(GALLERY), ...random])("%s", (_, base) =>
    expectTolerancesMet(base, [160, 144], [1e-3, 1e-5, 1e-7, 1e-9]),
  );

  test.each(Object.entries(GALLERY_3D))("%s in 3D", (_, base) =>
    expectTolerancesMet(base, [44, 40, 36], [1e-3, 1e-5, 1e-7]),
  );
});
