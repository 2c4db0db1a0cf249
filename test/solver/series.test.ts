// Samples, the error against exact, a late start, and formulas that are not finite.
import { describe, expect, test, vi } from "vitest";
import { summaryJson, summaryText } from "../../src/cli/summary.js";
import {
  createSolver,
  gridValues,
  InputError,
  relativeError,
  singularValues,
  solve,
  SolveError,
} from "../../src/index.js";
import { fingerprintOf, loadCheckpoint, saveCheckpoint } from "../../src/node/checkpoint.js";
import { loadProblem, loadResult, saveResult } from "../../src/node.js";
import { prepareProblem } from "../../src/solver/prepare.js";
import { run } from "../../src/solver/solve.js";
import { SERIES_PROBLEM, seriesSample } from "../fixtures/samples.js";
import { scratch } from "../node/scratch.js";
import { distance, refusalOf } from "../problem/problems.js";

const TWO_PI = 2 * Math.PI;

/** The wave 2 exp(i(3x − ωt)) with ω = 0.5 · 3² + 0.25 · 2² + 1.5 = 7, which every splitting follows exactly. */
const wave = ({ equation, time, ...others } = {}) => ({
  equation: { eta: 0.5, xi: 0.25, orders: 2, potential: 1.5, ...equation },
  grid: { domain: [0, "2 * pi"], intervals: 16, boundary: "periodic" },
  exact: "2 * exp(i * (3*x - 7*t))",
  time: { start: -0.3, end: 0.5, steps: 8, ...time },
  method: { name: "full-strang" },
  ...others,
});
const failureOf = (problem) => solve(problem).catch((error) => error);

describe.each([
  ["fixed steps", {}],
  ["adaptive", { method: {}, time: { steps: undefined } }],
])("a plane wave by %s", (_, { method = wave().method, time }) => {
  const observe = { Phase: "real(u * exp(-3i * x))", curvature: "real(Du / u)", clock: "t" };
  const solved = solve(wave({ method, observe, time: { snapshots: [0.1], samples: 4, ...time } }));

  test("has its norm, peak, energy and integrals at each sample", async () => {
    const { series } = await solved;
    const times = [-0.3, -0.1, 0.1, 0.3, 0.5];
    const expected = {
      t: (t) => t,
      norm: () => 2 * Math.sqrt(TWO_PI),
      peak: () => 2,
      energy: () => TWO_PI * (0.5 * 9 * 4 + 1.5 * 4 + (0.25 * 16) / 2),
      Phase: (t) => 2 * TWO_PI * Math.cos(7 * t),
      curvature: () => -9 * TWO_PI,
      clock: (t) => t * TWO_PI,
    };
    expect(Object.keys(series)).toEqual(Object.keys(expected));
    for (const [name, at] of Object.entries(expected)) {
      expect(distance(series[name], times.map(at)), name).toBeLessThan(1e-9);
    }
  });

  test("keeps values at the snapshots alone, at the times of the problem", async () => {
    const { snapshots, problem } = await solved;
    expect(snapshots.map(({ time }) => time)).toEqual(problem.time.snapshots);
    expect(snapshots.map(({ values, factors }) => [values.shape, factors])).toEqual(Array(2).fill([[16], undefined]));
    expect(Math.max(...snapshots.map(({ error }) => error))).toBeLessThan(1e-10);
  });
});

test("the series of a low-rank method between Neumann walls follows a decaying mode", async () => {
  const { series, snapshots } = await solve({
    equation: { nu: 1, orders: 1 },
    grid: { domain: Array(2).fill([0, "pi"]), intervals: 16, boundary: ["neumann", "neumann"] },
    exact: "cos(x) * cos(2*y) * exp(-3*t)",
    time: { start: 1, end: 2, steps: 2, samples: 2 },
    method: { name: "lowrank-strang", rank: 1 },
  });
  const norms = [1, 1.5, 2].map((t) => (Math.PI / 2) * Math.exp(-3 * t));
  expect(distance(series.norm, norms)).toBeLessThan(1e-13);
  expect([...series.energy]).toEqual([0, 0, 0]);
  expect(snapshots[0].error).toBeLessThan(1e-12);
});

test.each([
  ["2.5 * exp(i * (3*x - 7*t))", wave().exact, 0.2],
  ["0", wave().exact, 1],
  ["0", "0", 0],
])("against %s, a run from %s has the error %d", async (exact, initial, error) => {
  const result = await solve(wave({ exact, initial }));
  expect(JSON.parse(summaryJson(result, "r.npz")).exactError).toBeCloseTo(error, 12);
  expect(summaryText(result, "r.npz")).toContain(error.toExponential(4));
});

test("a snapshot with one axis can be read and compared", async () => {
  const [first, , last] = (await solve(wave({ time: { snapshots: 2 } }))).snapshots;
  expect(distance((await gridValues(last, [[0]])).data, [2 * Math.cos(3.5), -2 * Math.sin(3.5)])).toBeLessThan(1e-12);
  expect((await singularValues(last)).map((list) => [...list])).toEqual([[expect.closeTo(8, 12)]]);
  expect(await relativeError(first, last)).toBeCloseTo(2 * Math.abs(Math.sin(2.8)), 12);
});

test("progress counts in t", async () => {
  const seen = [];
  await solve(wave(), { onProgress: (progress) => seen.push(progress) });
  expect([seen[0], seen.at(-1)]).toMatchObject([
    { fraction: 0, time: -0.3 },
    { fraction: 1, time: 0.5 },
  ]);
});

test.each([8, undefined])(
  "a solver with %s steps counts in t, and records the samples that it passes",
  async (steps) => {
    const solver = await createSolver(wave({ method: {}, time: { steps, samples: 4 } }));
    expect([solver.time, solver.result().series.t.length]).toEqual([-0.3, 1]);
    solver.advanceTo(0.2);
    expect(solver.time).toBeCloseTo(0.2, steps ? 14 : 300);
    expect(distance(solver.result().series.t, [-0.3, -0.1, 0.1])).toBeLessThan(1e-15);
    expect(solver.snapshot().error).toBeLessThan(1e-10);
    expect(refusalOf(() => solver.advanceTo(0)).message).toContain("from the present 0.2");
    solver.step(100);
    expect([solver.time, solver.done, solver.result().series.t.length]).toEqual([0.5, true, 5]);
    solver.dispose();
  },
);

test("an observable that turns complex gets one warning, and keeps its real part", async () => {
  const { series, warnings } = await solve(wave({ observe: { a: "1 + i * (t > 0)" }, time: { samples: 4 } }));
  expect(warnings).toEqual([expect.stringContaining("observe.a is complex from t = 0.1 on")]);
  expect(distance(series.a, Array(5).fill(TWO_PI))).toBeLessThan(1e-13);
});

test.each([
  [{ equation: { potential: "1 / x" } }, "equation.potential", /x = 0, t = -0.3: the \/ at column 3 has no/],
  [{ equation: { reaction: "max(u, 0)" } }, "equation.reaction", /where u = .*i: the max at column 1 needs real/],
  [{ exact: "log(x)" }, "exact", /^exact is not finite at x = 0, t = -0.3: the log/],
  [{ exact: "1 / (t - 0.5)" }, "exact", /t = 0.5: the \//],
  [{ observe: { a: "1 / x" }, time: { samples: [0.5] } }, "observe.a", /x = 0, t = -0.3/],
  [{ observe: { a: "u * exp(-3i * x)" } }, "observe.a", /must be real.*real\(\.\.\.\), imag/],
])("%j is bad input at the start", async (changes, key, message) => {
  const error = await failureOf(wave(changes));
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ key, message: expect.stringMatching(message) });
});

const LATER = "where(t > 0.2, log(x), 0)";

test.each([
  ["equation.reaction", { equation: { reaction: `${LATER} * u` } }],
  ["observe.a", { observe: { a: LATER } }],
])("%s that ceases to be finite ends the run with its last good state and its series", async (key, changes) => {
  const error = await failureOf(wave({ ...changes, time: { samples: 4 } }));
  expect(error).toBeInstanceOf(SolveError);
  expect(error.reason).toBe("not-finite");
  expect(error.message).toMatch(new RegExp(`^${key} is not finite at x = 0, t = 0.[23].*: the log at column 16`));
  const { series, snapshots } = error.result;
  expect(distance(series.t, [-0.3, -0.1, 0.1])).toBeLessThan(1e-15);
  expect(snapshots).toHaveLength(1);
  expect(snapshots[0].norm).toBeCloseTo(2 * Math.sqrt(TWO_PI), 12);
  expect(error.message).toContain(`last good state is at t = ${Number(snapshots[0].time.toPrecision(10))}.`);
});

test("a reaction that blows up says so, at its time in t", async () => {
  // u' = u², from 1 at t = 10.
  const equation = { xi: 0, potential: undefined, reaction: "u^2" };
  const error = await failureOf(
    wave({ equation, exact: undefined, initial: "1", method: {}, time: { start: 10, end: 12, steps: undefined } }),
  );
  expect(error.reason).toBe("blow-up");
  expect(Number(/blows up at about t = ([\d.]+\d)/.exec(error.message)[1])).toBeCloseTo(11, 1);
});

test.each(["npz", "mat"])("series and errors come back from .%s, even if no sample was reached", async (format) => {
  const whole = await solve(wave({ observe: { Mass: "abs(u)^2" }, time: { snapshots: 2, samples: 4 } }));
  const { result: failed } = await failureOf(
    wave({ equation: { reaction: `${LATER} * u` }, time: { samples: [0.5] } }),
  );
  for (const result of [whole, failed]) {
    const path = scratch().path(`r.${format}`);
    await saveResult(path, result);
    expect(await loadResult(path)).toEqual({ ...result, seconds: 0 });
  }
});

test("a checkpoint keeps the series, the errors and the warning about an observable", async () => {
  const stated = wave({ observe: { a: "t + i * (t > -0.15)" }, time: { snapshots: 2, samples: 8 } });
  const { problem } = await prepareProblem(stated);
  const path = scratch().path("c");
  const save = async (state) => state.snapshots.length === 2 && saveCheckpoint(path, fingerprintOf(problem), state);
  // A run looks up once in a slice of time, so a fast clock makes it do so at every step.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 100));
  const unbroken = await run(problem, { checkpoint: { everySeconds: 0, save } }).finally(() => clock.mockRestore());
  const resumed = await run(problem, { resume: loadCheckpoint(path, fingerprintOf(problem)) });
  expect({ ...resumed, seconds: 0 }).toEqual({ ...unbroken, seconds: 0 });
  expect(resumed.warnings).toEqual([expect.stringContaining("from t = -0.1 on")]);

  const { problem: other } = await prepareProblem({ ...stated, exact: undefined, initial: stated.exact });
  expect(refusalOf(() => loadCheckpoint(path, fingerprintOf(other))).message).toContain("differs in exact.");
});

// Users have such files.
describe("the stored samples with series", () => {
  const expectSolved = ({ series, snapshots }) => {
    expect(distance(series.t, [1, 1.25, 1.5, 1.75, 2])).toBe(0);
    expect(
      distance(
        series.mass,
        series.t.map((t) => Math.PI * t * t),
      ),
    ).toBeLessThan(1e-2);
    expect(snapshots.map(({ error }) => error < 1e-3)).toEqual([true, true, true]);
  };

  test.each(["npz", "mat"])("the .%s result is still read", async (format) => {
    expectSolved(await loadResult(seriesSample(format)));
  });

  test("the checkpoint still resumes", async () => {
    const { problem } = await loadProblem(SERIES_PROBLEM);
    const resume = loadCheckpoint(seriesSample("checkpoint"), fingerprintOf(problem));
    expect(resume.recording.series.t).toHaveLength(3);
    expectSolved(await run(problem, { resume }));
  });
});
