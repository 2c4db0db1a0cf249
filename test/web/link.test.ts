import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { fromFragment, toFragment } from "../../web/link.js";
import { PRESETS } from "../../web/presets.js";
import { planFor } from "../../web/setup.js";

const { problem } = PRESETS.find(({ name }) => name === "Example 1");
const linkTo = (changes, more = "") =>
  `#problem=${encodeURIComponent(JSON.stringify({ ...problem, ...changes }))}${more}`;

test.each(PRESETS)("$name survives a link, alone and compared", (preset) => {
  for (const compare of [false, true]) {
    const plan = planFor({ ...preset, compare });
    const { problems, view, warnings } = fromFragment(toFragment(plan));
    expect([problems, view, warnings]).toEqual([plan.problems, preset.view, []]);
    expect(problems).toHaveLength(compare ? 2 : 1);
  }
});

test.each([
  ["#view=phase", "problem is missing"],
  [linkTo({}, "&colour=red"), "colour is not one of its keys"],
  [linkTo({}, "&view=phase&view=modulus"), "view is given twice"],
  [linkTo({}, "&compare=maybe"), "must be off or on"],
  [linkTo({ method: { name: "full-lie" } }, "&compare=on&rank=half"), "method.rank is NaN"],
  [linkTo({ method: {}, time: { end: 1 } }, "&compare=on"), "both sides of a comparison take the same steps"],
  [linkTo({ initial: { file: "u0.npy" } }), "a formula, not a file"],
  [
    linkTo({
      equation: { ...problem.equation, orders: 2 },
      grid: { domain: new Array(3).fill([0, 1]), intervals: 8 },
      method: {},
    }),
    "two axes",
  ],
  [linkTo({ grid: { domain: problem.grid.domain } }), "grid.intervals is missing"],
  [
    linkTo({ grid: { domain: problem.grid.domain }, time: { end: 1 }, method: {} }),
    "this page takes a number of intervals",
  ],
  [linkTo({ equation: { orders: 2 }, grid: { domain: [0, 1], intervals: 8 }, initial: "x", method: {} }), "two axes"],
  [linkTo({ grid: { ...problem.grid, boundary: "neumann" } }), "dirichlet or periodic, for both"],
  [linkTo({ grid: { ...problem.grid, boundary: ["dirichlet", "periodic"] } }), "dirichlet or periodic, for both"],
  [linkTo({ equation: { ...problem.equation, potential: "x^2" }, method: {} }), "equation.potential: this page"],
  [linkTo({ time: { start: 1, end: 2, steps: 4 } }), "time.start: this page"],
  [linkTo({ initial: "r", parameters: { r: "hypot(x, y)" } }), "parameters.r: this page takes a real number"],
  [linkTo({ initial: { file: "u0.npy", expression: "2 * u" } }), "a formula, not a file"],
  [linkTo({ grid: { ...problem.grid, intervals: 4096 } }, "&compare=on"), "at most 2048² at full rank"],
  [linkTo({ method: { name: "lowrank-lie", rank: 500 } }), "at most 128"],
])("a link that the page cannot follow says why (%#)", (fragment, message) => {
  expect(() => fromFragment(fragment)).toThrow(message);
});

test("snapshots are dropped with a warning", () => {
  const plan = fromFragment(linkTo({ time: { end: 1, steps: 4, snapshots: 2 } }));
  expect([plan.problem.time.snapshots, plan.warnings]).toEqual([[1], [expect.stringContaining("time.snapshots")]]);
});

test("any edit of a link is followed or refused as bad input", () => {
  const link = toFragment(planFor({ ...PRESETS[0], compare: true }));
  const property = fc.property(fc.nat(link.length), fc.nat(6), fc.string({ maxLength: 4 }), (at, cut, text) => {
    try {
      return fromFragment(link.slice(0, at) + text + link.slice(at + cut)).problems.length > 0;
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});
