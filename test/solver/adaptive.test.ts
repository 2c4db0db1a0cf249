// The gallery is checked against NumPy in test/e2e/accuracy.test.ts.
import { expect, test } from "vitest";
import { gridValues, relativeError, solve, SolveError } from "../../src/index.js";
import { distance, finalValues, polar, sampled } from "./compare.js";
import { GALLERY, GALLERY_3D, on, periodic, problem } from "./gallery.js";

const soliton = problem([0, 0.5, 0, -1, 0], 2, [32, 1], "1.2 * sech(1.2 * x) * exp(0.5i * x)", 2, periodic);
const solitonAt = (t) => (x) => polar(1.2 / Math.cosh(1.2 * (x - 0.5 * t)), 0.5 * x + ((1.44 - 0.25) * t) / 2);

test.each([1e-3, 1e-5, 1e-7, 1e-9])("a soliton is within %d at every snapshot", async (tolerance) => {
  const result = await solve(on(soliton, [640, 64], { tolerance }, { snapshots: [0.1, 0.77, 2] }));
  expect(result.snapshots.map(({ time }) => time)).toEqual([0.1, 0.77, 2]);
  for (const snapshot of result.snapshots) {
    const error = distance((await gridValues(snapshot)).data, sampled(result, solitonAt(snapshot.time)));
    expect(error).toBeLessThan(Math.min(tolerance, 3 * snapshot.errorEstimate));
  }
});

test("the error falls at least as the fourth power of the steps", async () => {
  const [loose, tight] = await Promise.all(
    [1e-3, 1e-10].map(async (tolerance) => {
      const result = await solve(on(soliton, [640, 4], { tolerance }));
      return { steps: result.steps, error: distance(await finalValues(result), sampled(result, solitonAt(2))) };
    }),
  );
  expect(Math.log(loose.error / tight.error) / Math.log(tight.steps / loose.steps)).toBeGreaterThan(4);
});

test.each([
  ["Example 1", GALLERY["Example 1"], 256],
  ["two vortices", GALLERY["two vortices"], 256],
  ["a vortex ring", GALLERY_3D["a vortex ring"], [50, 47, 44]],
])("with time.steps, %s stays within the tolerance of full-rank Strang", async (_, base, intervals) => {
  const full = await solve(on(base, intervals, { name: "full-strang" }, { steps: 24 }));
  for (const tolerance of [1e-3, 1e-8]) {
    const result = await solve(on(base, intervals, { tolerance }, { steps: 24 }));
    const error = await relativeError(result.snapshots[0], full.snapshots[0]);
    expect(result.steps).toBe(24);
    expect(error).toBeLessThan(Math.min(tolerance, 3 * result.errorEstimate));
  }
});

test.each([
  ["0.3 * (1 + cos(4 * x))", 2 * Math.PI, 2],
  ["0.087 * (1 + cos(3 * x))", 11.13, 2],
  ["0.035 * (1 + cos(7 * x))", 9.98, 1.2],
])("waves that resonate with the steps do not fool it: %s", async (initial, end, order) => {
  const waves = problem([0, 1, 0, -1, 0], order, [Math.PI, Math.PI], initial, end, periodic);
  const result = await solve(on(waves, [32, 2], { tolerance: 1e-4 }));
  const fine = await solve(on(waves, [32, 2], { name: "full-strang" }, { steps: 20001 }));
  expect(await relativeError(result.snapshots[0], fine.snapshots[0])).toBeLessThan(1e-4);
});

test("a solution that saturates at the last moment is followed there", async () => {
  const late = problem([1, 1, 1, 1, 214], 1.5, [5, 5], "1e-90 * exp(-x^2 - y^2)", 1);
  const result = await solve(on(late, 16, { tolerance: 1e-4 }));
  const fine = await solve(on(late, 16, { name: "full-strang" }, { steps: 20001 }));
  expect(await relativeError(result.snapshots[0], fine.snapshots[0])).toBeLessThan(1e-4);
});

test("so is one that is nonlinear only for the first moment of a steep decay", async () => {
  const early = problem([1, 0, 1, 0, -2], 2, [Math.PI, Math.PI], "0.3 + 0.3 * sin(2 * x + y)", 150, periodic);
  const result = await solve(on(early, [14, 3], { tolerance: 1e-5 }));
  const fine = await solve(on(early, [14, 3], { name: "full-strang" }, { steps: 100001 }));
  expect(result.norm / fine.norm).toBeCloseTo(1, 5);
});

test.each([0.2, 0.25, 0.3, 0.32, 0.35, 0.4])("it does not let rounding choose a steady state: %d", async (size) => {
  // The solution is odd under a shift by π, so it decays to 0; but any constant, of either sign, grows to ±1.
  const tipping = problem(
    [3, 0, 1, 0, 1],
    2,
    [Math.PI, Math.PI],
    `${size} * cos(x) + 0.03 * sin(2 * x + y)`,
    200,
    periodic,
  );
  await expect(solve(on(tipping, [14, 4], { tolerance: 1e-4 }))).rejects.toThrow("amplifies errors");
});

test.each([0.4, 0.36500000000000005, 0.3950000000000001, 0.4000000000000001])(
  "nor the error of its steps, or the last bit of an amplitude of %d",
  async (size) => {
    // On 17 points, long steps alias a constant into it. The one that the grid's own equation gains is below 1e-15 in
    // long doubles, so those steps or rounding decide its sign.
    const seeded = problem(
      [1.58, 0, 2.16, 0, 1],
      2,
      [Math.PI, Math.PI],
      `${size} * cos(x) + 0.09 * sin(2 * x + y)`,
      43,
      periodic,
    );
    await expect(solve(on(seeded, [17, 5], { tolerance: 1e-3 }))).rejects.toThrow("amplifies errors");
  },
);

test("the rank follows the solution, and runs repeat bit for bit", async () => {
  const example = on(GALLERY["Example 1"], 300, { tolerance: 1e-5 }, { snapshots: 2 });
  const { snapshots } = await solve(example);
  const ranks = snapshots.map(({ factors }) => factors.core.shape[0]);
  expect(ranks[0]).toBe(1);
  expect(ranks[2]).toBeGreaterThan(3);
  expect(ranks[2]).toBeLessThan(20);
  expect((await solve(example)).snapshots).toEqual(snapshots);
});

test("a solution that is not low rank is solved on the full grid", async () => {
  const rough = problem([1, 0.5, 1, -1, 1], 1.8, [20, 20], "0.5 * noise(3)", 0.2, periodic);
  const result = await solve(on(rough, 64, { tolerance: 1e-5 }));
  const full = await solve(on(rough, 64, { name: "full-strang" }, { steps: 1000 }));
  expect(result.rank).toBeGreaterThan(50);
  expect(await relativeError(result.snapshots[0], full.snapshots[0])).toBeLessThan(1e-5);
});

test("in chaos it stops, keeps its best result and says what was reached", async () => {
  const chaos = problem([1, 2, 1, -2, 1], 2, [15, 15], "0.1 * noise(1)", 200, periodic);
  const error = await solve(on(chaos, 24, { tolerance: 1e-6 }, { snapshots: [2, 200] })).catch((error) => error);
  expect(error).toBeInstanceOf(SolveError);
  expect(error.reason).toBe("tolerance");
  expect(error.message).toMatch(/out of reach, though it holds up to t = 2\. .*estimated error.*Try/);
  expect(error.result.snapshots.map(({ time }) => time)).toEqual([2, 200]);
  expect(error.result.errorEstimate).toBeGreaterThan(0.1);
  expect((await finalValues(error.result)).every(Number.isFinite)).toBe(true);
});

test("it does not vouch for digits that amplified rounding has taken", async () => {
  // The wave k = 5 decays, while rounding in the constant mode grows by exp(20).
  const seeded = problem([0.4, 0, 0, 0, 10], 2, [Math.PI, Math.PI], "exp(5i * x)", 2, periodic);
  for (const intervals of [12, 200]) {
    const result = await solve(on(seeded, intervals, { tolerance: 1e-9 })).catch((error) => error.result);
    const error = distance(
      await finalValues(result),
      sampled(result, (x) => polar(1, 5 * x)),
    );
    expect(error).toBeLessThan(3 * result.errorEstimate);
  }
});
