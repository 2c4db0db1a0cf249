// Many results of `adaptive`. Steps that stopped at each of them would be at least four times as many as they are.
import { describe, expect, test } from "vitest";
import { createSolver, gridValues, solve } from "../../src/index.js";
import { prepareProblem } from "../../src/solver/prepare.js";
import { run } from "../../src/solver/solve.js";
import { distance, finalValues, polar, sampled } from "./compare.js";
import { GALLERY, on, periodic, problem } from "./gallery.js";
import { statesThroughout } from "./stepwise.js";

const MANY = 400;
const TOLERANCE = 1e-6;

/** Checks each snapshot against exact(t, x, …), and against its own estimate. */
async function expectExact(result, exact, tolerance = TOLERANCE) {
  for (const snapshot of result.snapshots) {
    const expected = sampled(result, (...point) => exact(snapshot.time, ...point));
    const error = distance((await gridValues(snapshot)).data, expected);
    expect(snapshot.errorEstimate).toBeLessThanOrEqual(tolerance);
    expect(error, `t = ${snapshot.time}`).toBeLessThan(
      Math.min(tolerance, 3 * snapshot.errorEstimate + 1e-3 * tolerance),
    );
  }
}

const solveMany = (base, intervals, time = { snapshots: MANY }) =>
  solve(on(base, intervals, { tolerance: TOLERANCE }, time), { threads: 1 });

const SOLITON = problem([0, 0.5, 0, -1, 0], 2, [12 * Math.PI], "sech(x) * exp(i * x)", 4, periodic);
const soliton = (t, x) => polar(1 / Math.cosh(x - t), x);

/** u′ = f(t) at every point, from u = 1. */
function driven(source, end = 1) {
  const base = problem([1, 0, 0, 0, 0], 2, [1], "1", end, periodic);
  return { ...base, equation: { ...base.equation, source } };
}

describe("snapshots do not set the step, and each is within the tolerance", () => {
  test("for a moving soliton", async () => {
    const result = await solveMany(SOLITON, 512);
    await expectExact(result, soliton);
    expect(result.steps).toBeLessThan(MANY);
  });

  test("at uneven times, some of them all but equal", async () => {
    const uneven = Array.from({ length: MANY }, (_, k) => (4 * (k + 1 + 0.45 * Math.sin(k * k))) / (MANY + 1));
    const snapshots = [...uneven, ...uneven.filter((_, k) => k % 50 === 5).map((time) => time + 1e-9), 4];
    const result = await solveMany(SOLITON, 512, { snapshots: snapshots.toSorted((a, b) => a - b) });
    await expectExact(result, soliton);
    expect(result.steps).toBeLessThan(2 * MANY);
  });

  test.each([2, 3])("for a spreading packet on %i axes", async (axes) => {
    const squares = ["x^2", "y^2", "z^2"].slice(0, axes).join(" + ");
    const base = problem([0.1, 0.2, 0, 0, 0.5], 2, Array(axes).fill(8), `exp(-(${squares}) / 2)`, 1, periodic);
    const result = await solveMany(base, 36, { snapshots: 200 });
    const snapshots = result.snapshots.filter((_, k) => axes === 2 || k % 23 === 0);
    await expectExact({ ...result, snapshots }, (t, ...point) => {
      // The variance is the complex number 1 + 2(ν + iη)t.
      const [re, im] = [1 + 0.2 * t, 0.4 * t];
      const spread = Math.hypot(...point) ** 2 / (2 * (re ** 2 + im ** 2));
      const size = Math.hypot(re, im) ** (-axes / 2) * Math.exp(0.5 * t - spread * re);
      return polar(size, spread * im - (axes / 2) * Math.atan2(im, re));
    });
    expect(result.steps).toBeLessThan(200);
  });

  // A solve with one snapshot interpolates nothing, and test/e2e checks such solves against NumPy.
  test.each([
    ["Example 2", [96, 80]],
    ["two vortices", [40, 36]],
    ["Schrödinger", [40, 36]],
  ])("for %s", async (name, intervals) => {
    const result = await solveMany(GALLERY[name], intervals);
    for (const snapshot of [16, 217, MANY - 1].map((k) => result.snapshots[k])) {
      const direct = await solve(on(GALLERY[name], intervals, { tolerance: 1e-8 }, { end: snapshot.time }));
      expect(distance((await gridValues(snapshot)).data, await finalValues(direct))).toBeLessThan(TOLERANCE);
    }
    expect(result.steps).toBeLessThan(MANY);
  });

  test("where what the common bases leave out is the largest error", async () => {
    const initial = "1.2 * exp(-((x - 1.41)^2 + (y - 0.96)^2) / 3 + i * (x + y / 2))";
    const base = problem([0.71, 0, 1.215, -0.39, -1.757], [1.538, 2], [3.9, 2.76], initial, 0.4365, {
      boundary: ["dirichlet", "periodic"],
    });
    const solveTo = (tolerance) => solve(on(base, [11, 15], { tolerance }, { snapshots: 250 }));
    // The tighter solve stops at each snapshot.
    const [result, direct] = [await solveTo(3e-8), await solveTo(5e-11)];
    for (const [k, snapshot] of result.snapshots.entries()) {
      const error = distance((await gridValues(snapshot)).data, (await gridValues(direct.snapshots[k])).data);
      expect(error).toBeLessThan(snapshot.errorEstimate + 1e-10);
    }
  });

  test("after a long time without any", async () => {
    const result = await solveMany(SOLITON, 512, {
      snapshots: Array.from({ length: MANY }, (_, k) => 4 - k / MANY).reverse(),
    });
    await expectExact(result, soliton);
    expect(result.steps).toBeLessThan(2 * MANY);
  });

  test("with a tolerance about the equation", async () => {
    const result = await solve({ ...SOLITON, time: { end: 4, snapshots: MANY } });
    await expectExact(result, soliton);
    expect(result.steps).toBeLessThan(2 * MANY);
  });
});

test("samples do not set the step either", async () => {
  const result = await solveMany(SOLITON, 512, { samples: 2000 });
  for (const norm of result.series.norm) expect(norm).toBeCloseTo(Math.SQRT2, 6);
  expect(result.steps).toBeLessThan(500);
});

test("a wave that turns once from each snapshot to the next is not taken for constant", async () => {
  const wave = problem([0, 2 * Math.PI * MANY, 0, 0, 0], 2, [Math.PI], "1 + 1e-4 * exp(i * x)", 1, periodic);
  const strobed = Array.from({ length: MANY }, (_, k) => (k + (k < 100 || k === MANY - 1 ? 1 : 0.7)) / MANY);
  await expectExact(await solveMany(wave, 8, { snapshots: strobed }), (t, x) => {
    const [re, im] = polar(1e-4, x - 2 * Math.PI * MANY * t);
    return [1 + re, im];
  });
});

describe("no snapshot is interpolated across", () => {
  test.each([0.5, 0.3337])("a jump in a source at t = %d", async (jump) => {
    const result = await solveMany(driven(`cos(t) * (1 + sign(t - ${jump})) / 2`), 4);
    await expectExact(result, (t) => [1 + (t > jump ? Math.sin(t) - Math.sin(jump) : 0), 0]);
    expect(result.steps).toBeLessThan(MANY);
  });

  test("a short pulse that leaves no trace", async () => {
    const result = await solveMany(driven("-2e5 * (t - 0.6012) * exp(-1e5 * (t - 0.6012)^2)"), 4);
    await expectExact(result, (t) => [1 + Math.exp(-1e5 * (t - 0.6012) ** 2), 0]);
  });

  test("a sudden rise that no formula foretells", async () => {
    // u′ = u (1 − u) has a gentle front, and the 40th power makes its corner sharp.
    const base = problem([1, 0, 0, 0, 1], 2, [1], "0.05", 6, periodic);
    const result = await solveMany({ ...base, equation: { ...base.equation, reaction: "-abs(u)^40 * u" } }, 4);
    await expectExact(result, (t) => [(1 + (20 ** 40 - 1) * Math.exp(-40 * t)) ** (-1 / 40), 0]);
  });
});

test("a quiet interval before a jump says nothing of the steps after it", async () => {
  const base = problem([1, 0, 1, 1, 0], 2, [3], "0.1", 1, periodic);
  const jumping = { ...base, equation: { ...base.equation, source: "1e3 * exp(-x^2) * (1 + sign(t - 0.5)) / 2" } };
  const stepsWith = async (snapshots) => (await solve(on(jumping, 32, { tolerance: 1e-4 }, { snapshots }))).steps;
  expect(await stepsWith([0.49, 0.6, 1])).toBeLessThan(2 * (await stepsWith([0.6, 1])));
});

describe("trouble ahead costs no earlier snapshot:", () => {
  test("a blow-up", async () => {
    const error = await solveMany(problem([1, 0, -1, 0, 0], 2, [1], "1", 0.6543, periodic), 4).catch((error) => error);
    expect(error.reason).toBe("blow-up");
    const snapshots = error.result.snapshots.slice(0, -1);
    expect(snapshots.length).toBe(Math.ceil((0.5 / 0.6543) * MANY));
    await expectExact({ ...error.result, snapshots }, (t) => [1 / Math.sqrt(1 - 2 * t), 0]);
  });

  test("a formula that stops being finite", async () => {
    const base = problem([1, 0, 0, 0, 0], 2, [1], "1", 1, periodic);
    const failing = { ...base, equation: { ...base.equation, reaction: "1 + 0 * exp(1e4 * (abs(u) - 1.5))" } };
    const error = await solveMany(failing, 4).catch((error) => error);
    // The exponential overflows from |u| = 1.571 on.
    const snapshots = error.result.snapshots.slice(0, -1);
    expect(snapshots.at(-1).time).toBeGreaterThan(0.565);
    await expectExact({ ...error.result, snapshots }, (t) => [1 + t, 0]);
  });
});

test("a real solution stays exactly real between the anchors", async () => {
  const result = await solveMany(problem([0.3, 0, 1, 0, 1], 1.6, [6, 6], "exp(-x^2 - y^2 + x * y)", 1), 30);
  expect(result.steps).toBeLessThan(MANY);
  const { data } = await gridValues(result.snapshots[333]);
  expect(data.every((value, k) => k % 2 === 0 || value === 0)).toBe(true);
});

test("a solver that is moved on by hand gives what solve gives", async () => {
  const stated = on(SOLITON, 256, { tolerance: TOLERANCE }, { snapshots: 100 });
  const { snapshots } = await solve(stated);
  const solver = await createSolver(stated);
  for (const { time, values } of snapshots) {
    solver.advanceTo(time);
    expect(solver.snapshot().values).toEqual(values);
  }
  solver.dispose();
});

test.each([
  ["one axis", on(SOLITON, 128, { tolerance: 1e-4 }, { snapshots: 150 })],
  ["two axes", on(GALLERY["no symmetry"], [20, 18], { tolerance: 1e-4 }, { snapshots: 150 })],
])("a run on %s goes on from any checkpoint to the same bits", async (_, stated) => {
  const { problem: resolved } = await prepareProblem(stated);
  const unbroken = await run(resolved, {});
  expect(unbroken.steps).toBeLessThan(300);
  for (const resume of await statesThroughout(stated, 97)) {
    expect((await run(resolved, { resume })).snapshots).toEqual(unbroken.snapshots);
  }
});
