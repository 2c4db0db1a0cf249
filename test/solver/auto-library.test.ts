/** The library with `grid.accuracy = "auto"`: where results are reported, and all that is done with them. */
import { describe, expect, test, vi } from "vitest";
import { host } from "../../src/engine/host.js";
import { createSolver, gridValues, InputError, solve, SolveError } from "../../src/index.js";
import { loadProblem, loadResult, saveResult } from "../../src/node.js";
import { fingerprintOf, loadCheckpoint, saveCheckpoint } from "../../src/node/checkpoint.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { run } from "../../src/solver/solve.js";
import { threadCount } from "../../src/solver/threads.js";
import { AUTO_PROBLEM, autoSample } from "../fixtures/samples.js";
import { scratch } from "../node/scratch.js";
import { decayingMode, PULSE, WINDING } from "./auto-problems.js";
import { distance, finalValues, sampled } from "./compare.js";
import { statesThroughout } from "./stepwise.js";

const on = (intervals) => ({ intervals, accuracy: "auto" });
const timeless = (result) => ({ ...result, seconds: 0 });
const failureOf = (problem) => solve(problem).then(expect.unreachable, (error) => error);

test.each([
  [1, {}],
  [1, on(2)],
  [2, {}],
  [2, on([5, 300])],
  [3, on([4, 7, 6])],
])("with %i axes and the grid %j, each snapshot has the solution at the result's coordinates", async (axes, grid) => {
  const { problem, solution, norm } = decayingMode(axes, grid);
  const result = await solve(problem);
  expect([result.nodes.length, result.warnings, result.problem.grid.refine]).toEqual([axes, [], undefined]);
  if (grid.intervals) expect(result.problem.grid.intervals).toEqual([grid.intervals].flat());
  for (const snapshot of result.snapshots) {
    expect(distance((await gridValues(snapshot)).data, sampled(result, solution(snapshot.time)))).toBeLessThan(1e-6);
    expect(snapshot.norm / norm(snapshot.time)).toBeCloseTo(1, 6);
    expect(snapshot.factors !== undefined).toBe(axes > 1);
  }
});

test.each([
  [2, 65536],
  [3, 4096],
])("%i axes with %i intervals each stay in factors, from the same solve as a small grid", async (axes, intervals) => {
  const { problem, solution } = decayingMode(axes, on(intervals));
  const [large, small] = [await solve(problem), await solve(decayingMode(axes, on(4)).problem)];
  expect([large.nodes, large.steps, large.norm]).toEqual([small.nodes, small.steps, small.norm]);
  const indices = large.coordinates.map(() => [0, 1000, intervals - 2]);
  const coordinates = large.coordinates.map((points, axis) => indices[axis].map((index) => points[index]));
  for (const snapshot of large.snapshots) {
    expect(Math.max(...snapshot.factors.core.shape)).toBeLessThan(4);
    const { data } = await gridValues(snapshot, indices);
    expect(distance(data, sampled({ coordinates }, solution(snapshot.time)))).toBeLessThan(1e-5);
  }
});

test("a grid on which the result could not be held is refused before the solve", async () => {
  const options = { onProgress: expect.unreachable };
  await expect(solve(decayingMode(2, on(2 ** 24)).problem, options)).rejects.toMatchObject({ key: "grid.intervals" });
});

test("the picked grid follows the nodes, and the result's problem gives the same result again", async () => {
  const result = await solve({ ...WINDING, grid: { ...WINDING.grid, ...on(8), refine: true } });
  expect(result.problem.grid.intervals[0]).toBeGreaterThanOrEqual(2 * result.nodes[0]);
  expect(timeless(await solve(result.problem))).toStrictEqual(timeless(result));
});

test("the default count of threads does not depend on the reporting grid", () => {
  vi.spyOn(host, "cores", "get").mockReturnValue(64);
  for (const axes of [1, 2, 3]) {
    const counts = [4, 65536].map((size) => threadCount(resolveProblem(decayingMode(axes, on(size)).problem).problem));
    expect(counts[1]).toBe(counts[0]);
    expect(counts[0] > 1).toBe(axes === 3);
  }
  vi.restoreAllMocks();
});

test("two threads give the bits of one", async () => {
  const problem = { ...decayingMode(2).problem, equation: PULSE.equation, method: { tolerance: 1e-3 } };
  expect(timeless(await solve(problem, { threads: 2 }))).toStrictEqual(timeless(await solve(problem, { threads: 1 })));
});

describe("the start", () => {
  test("may be a function, which is not asked for values outside the domain", async () => {
    const initial = (x) => (Math.abs(x) <= 6 ? Math.exp(-x * x) : NaN);
    const [ofFunction, ofFormula] = [await solve({ ...PULSE, initial }), await solve(PULSE)];
    expect(distance(await finalValues(ofFunction), await finalValues(ofFormula))).toBeLessThan(2e-6);
  });

  test("may be 0/0 at a point of the reporting grid", async () => {
    const result = await solve({ ...PULSE, initial: "sin(x) / x * exp(-x^2)", time: { end: 0.1, snapshots: 1 } });
    const centre = result.coordinates[0].indexOf(0);
    expect(result.snapshots[0].values.data[2 * centre]).toBeCloseTo(1, 6);
  });

  test("is exact in its snapshot, and so in a solver, even with a kink", async () => {
    const hat = (x) => Math.max(0, 1 - Math.abs(x));
    const solver = await createSolver({
      ...PULSE,
      initial: hat,
      time: { start: 2, end: 3 },
      method: { tolerance: 0.1 },
    });
    const expected = sampled(solver, (x) => [hat(x), 0]);
    for (const { data } of [solver.values(), solver.snapshot().values]) expect(distance(data, expected)).toBe(0);
    solver.dispose();
  });

  test("is refused where it is not finite", async () => {
    const error = await failureOf({ ...PULSE, initial: "exp(-x^2) / (x < 5)" });
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^initial is not finite at x = 5\./);
  });
});

test("a solver keeps one grid, and gives the states of a solve on it", async () => {
  const { problem, solution } = decayingMode(2);
  const solver = await createSolver(problem);
  expect(solver.problem.grid.refine).toBeUndefined();
  const { snapshots } = await solve(solver.problem);
  for (const snapshot of snapshots) {
    solver.advanceTo(snapshot.time);
    expect(solver.snapshot()).toStrictEqual(snapshot);
    expect(distance(solver.values().data, sampled(solver, solution(solver.time)))).toBeLessThan(1e-6);
    expect(solver.singularValues(1)[0][0]).toBeCloseTo(Math.hypot(...snapshot.factors.core.data), 9);
    expect(() => solver.singularValues(0)).toThrow(InputError);
  }
  expect(solver.result()).toMatchObject({ problem: solver.problem, nodes: [expect.any(Number), expect.any(Number)] });
  expect(solver.done).toBe(true);
  solver.dispose();
});

test("progress never falls and ends at 1, and an abort rejects", async () => {
  const fractions = [];
  await solve(WINDING, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted((a, b) => a - b), 1]);
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort("stop") };
  await expect(solve(WINDING, options)).rejects.toBe("stop");
});

describe("a failure keeps its result on a grid", () => {
  test.each([
    [
      "tolerance",
      { initial: "sign(x) * exp(-x^2) / sqrt(abs(x))" },
      /out of reach.*give grid.intervals, and no grid.acc/,
    ],
    ["blow-up", { equation: { kappa: -5, orders: 2 } }, /blows up at about t = 0\.1/],
    [
      "not-finite",
      { equation: { gamma: 5, orders: 2, reaction: "0.01 * u / (abs(u) < 2)" } },
      /reaction is not finite at x/,
    ],
  ])("%s", async (reason, changes, message) => {
    const error = await failureOf({ ...PULSE, ...changes, grid: { ...PULSE.grid, ...on(11) } });
    expect(error).toBeInstanceOf(SolveError);
    expect([error.reason, error.message]).toEqual([reason, expect.stringMatching(message)]);
    const { shape, data } = error.result.snapshots.at(-1).values;
    expect([shape, data.every(Number.isFinite), error.result.nodes.length]).toEqual([[10], true, 1]);
  });
});

describe("a result file", () => {
  test.each(["npz", "mat"])("in .%s comes back with its nodes", async (extension) => {
    const path = scratch().path(`r.${extension}`);
    for (const problem of [WINDING, decayingMode(2).problem]) {
      const result = await solve(problem);
      await saveResult(path, result);
      expect(await loadResult(path)).toEqual(timeless(result));
    }
  });

  test("starts a problem on a grid, and its nodes are not taken for the user's array", async () => {
    const { path, write } = scratch();
    const { problem, solution } = decayingMode(1, on(2));
    await saveResult(path("r.npz"), await solve(problem));
    const next = { ...problem, grid: { ...problem.grid, accuracy: 2 }, initial: { file: "r.npz" } };
    const loaded = await loadProblem(write("next.json", next));
    expect(loaded.warnings).toEqual([]);
    expect(distance(loaded.problem.initial.contents.data, solution(0.5)(Math.PI / 2))).toBeLessThan(1e-6);
  });
});

test.each([
  ["one axis", WINDING, 23],
  [
    "two axes",
    {
      ...WINDING,
      grid: { domain: [WINDING.grid.domain, [0, 1]], boundary: ["periodic", "dirichlet"] },
      equation: { ...WINDING.equation, xi: 10, orders: [1.5, 2] },
      initial: `(${WINDING.initial}) * sin(pi * y)`,
      method: { tolerance: 1e-3 },
    },
    97,
  ],
])("with %s, a checkpoint from anywhere in a run that adds nodes gives the same bits", async (_, stated, stride) => {
  const { problem } = resolveProblem(stated);
  const [unbroken, states] = [await run(problem), await statesThroughout(stated, stride)];
  const sizes = states.at(-1).snapshots.map(({ values, factors }) => (values ?? factors.bases[0]).shape[0]);
  expect(unbroken.nodes[0]).toBeGreaterThan(sizes[0]);
  expect(states.length).toBeGreaterThan(4);
  const path = scratch().path("state");
  for (const state of states) {
    await saveCheckpoint(path, fingerprintOf(problem), state);
    const resumed = await run(problem, { resume: loadCheckpoint(path, fingerprintOf(problem)) });
    expect(timeless(resumed)).toEqual(timeless(unbroken));
  }
});

// Users have such files. The problem's tolerance is 1e-3, and the equation keeps the norm of its start.
describe("the stored samples", () => {
  const norm = Math.sqrt((2.25 * Math.PI) / 2);

  test("have a checkpoint that still resumes", async () => {
    const { problem } = await loadProblem(AUTO_PROBLEM);
    const resumed = await run(problem, { resume: loadCheckpoint(autoSample("checkpoint"), fingerprintOf(problem)) });
    expect(distance(await finalValues(resumed), await finalValues(await solve(resumed.problem)))).toBeLessThan(2e-3);
    expect(distance(resumed.series.norm, [norm, norm, norm])).toBeLessThan(1e-3);
  });

  test("have a result that still loads", async () => {
    const stored = await loadResult(autoSample("npz"));
    expect([stored.nodes.length, stored.norm]).toEqual([2, expect.closeTo(norm, 3)]);
    expect(distance(await finalValues(stored), await finalValues(await solve(stored.problem)))).toBeLessThan(2e-3);
  });
});
