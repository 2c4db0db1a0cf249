import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { run } from "../../src/solver/solve.js";
import { GALLERY, on } from "./gallery.js";
import { statesAfter } from "./stepwise.js";
import { TERMS_1D, TERMS_2D } from "./terms.js";

const bits = ({ snapshots: [{ values, factors }] }) =>
  Buffer.concat((values ? [values] : [factors.core, ...factors.bases]).map(({ data }) => Buffer.from(data.buffer)));

const lasting = ({ time }, duration, steps) => ({ end: time.start + duration, steps });

async function expectSameOnTwoThreads(problem) {
  const [alone, shared] = [await solve(problem, { threads: 1 }), await solve(problem, { threads: 2 })];
  expect(bits(shared).equals(bits(alone))).toBe(true);
}

async function expectSameAfterResuming(stated, counts) {
  const { problem } = resolveProblem(stated);
  const unbroken = await run(problem);
  const states = await statesAfter(problem, counts);
  expect(states).toHaveLength(counts.length);
  for (const resume of states) {
    const resumed = await run(problem, { resume });
    expect(bits(resumed).equals(bits(unbroken))).toBe(true);
    expect(resumed.errorEstimate).toBe(unbroken.errorEstimate);
  }
}

describe.each(Object.entries(TERMS_2D))("with %s", (_, { problem }) => {
  // The grids are large enough for the work to be cut into pieces.
  test("a second thread changes no bit on the full grid", () =>
    expectSameOnTwoThreads(on(problem, [200, 180], { name: "full-strang" }, lasting(problem, 0.02, 2))));

  test("a second thread changes no bit in factors", () =>
    expectSameOnTwoThreads(on(problem, [1200, 128], { tolerance: 1e-2 }, lasting(problem, 0.002, 1))));

  test("a checkpoint changes no bit of full-strang", () =>
    expectSameAfterResuming(on(problem, [24, 20], { name: "full-strang" }, lasting(problem, 0.1, 6)), [1, 4]));

  test("a checkpoint changes no bit of adaptive at given steps", () =>
    expectSameAfterResuming(on(problem, [128, 96], { tolerance: 1e-3 }, lasting(problem, 0.05, 4)), [2]));

  test("a checkpoint changes no bit of adaptive", () =>
    expectSameAfterResuming(on(problem, [128, 96], { tolerance: 1e-3 }, lasting(problem, 0.05)), [2, 9]));
});

describe("at a rank that takes the cubic term from a few lines", () => {
  const at = (intervals) =>
    on(GALLERY["Example 2"], intervals, { name: "lowrank-lie", rank: 12 }, { end: 0.02, steps: 5 });
  test("a second thread changes no bit", () => expectSameOnTwoThreads(at([2100, 300])));
  test("a checkpoint changes no bit", () => expectSameAfterResuming(at(200), [2]));
});

test.each(Object.entries(TERMS_1D))("on one axis with %s, a checkpoint changes no bit of adaptive", (_, { problem }) =>
  expectSameAfterResuming(on(problem, 64, { tolerance: 1e-4 }), [2, 9, 20]),
);
