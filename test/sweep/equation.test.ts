import fs, { existsSync, readFileSync } from "node:fs";
import os from "node:os";
import { afterEach, expect, test, vi } from "vitest";
import { sweep } from "../../src/node.js";
import { Cases } from "../../src/sweep/cases.js";
import { columnNamed, columnsOf } from "../../src/sweep/columns.js";
import { variationsOf } from "../../src/sweep/variation.js";
import { texts } from "../figures/svg.js";
import { scratch } from "../node/scratch.js";
import { GROWING } from "./problems.js";

const USUAL = ["norm", "rank", "error_estimate", "steps", "seconds"];

const definitionOf = (problem, vary) => ({ problem, vary: variationsOf(Object.entries(vary)) });

afterEach(() => vi.restoreAllMocks());

test("the last value of each series and the error are columns, which no name can be confused with", async () => {
  const { folder, path } = scratch();
  const { cases, plots } = await sweep(GROWING, {
    out: folder,
    vary: { "parameters.g": [0.5, 1], "observe.steps": "abs(u)^2, -x" },
    jobs: 1,
    plot: { quantities: ["observe_steps", "status", "exact_error"], format: "svg" },
  });
  // u = exp(2g (t + 1)) from t = −1 to 0 on [0, 2]. The problem's `exact` is 1.25 times as large.
  const near = (value) => expect.closeTo(value, 12);
  expect(cases).toMatchObject(
    [Math.E, Math.E ** 2].flatMap((u) =>
      [2 * u * u, -2].map((steps) => ({
        steps: 4,
        peak: near(u),
        energy: near(0),
        exactError: near(0.2),
        observe: { status: near(2 * u), steps: near(steps) },
      })),
    ),
  );
  const [head, , second] = readFileSync(path("summary.csv"), "utf8").split("\n");
  expect(head).toBe(
    `case,parameters.g,observe.steps,status,${USUAL},peak,energy,exact_error,observe_status,observe_steps,file,message`,
  );
  const cells = second.split(",");
  expect(cells.slice(0, 4)).toEqual(["2", "0.5", "'-x", "ok"]);
  expect(cells.slice(9, 14).map(Number)).toEqual([Math.E, 0, 0.2, 2 * Math.E, -2].map(near));
  expect(plots).toEqual(["observe_steps.svg", "observe_status.svg", "exact_error.svg"]);
  expect(texts(readFileSync(path(plots[1]), "utf8"))).toContain("final status");
});

test.each([
  [{}, { "time.end": "1,2" }, []],
  [{}, { "time.samples": "1,2" }, ["peak", "energy"]],
  [{}, { exact: "x,2*x" }, ["exact_error"]],
  [{ time: { samples: 3 } }, { time: "{end=1}" }, []],
  [{ observe: { c: "1" } }, { observe: '{a="x"},{B="x"}' }, ["peak", "energy", "observe_a", "observe_B"]],
])("a sweep of %j over %j has the further columns %j", (problem, vary, further) => {
  expect(columnsOf(definitionOf(problem, vary))).toEqual([...USUAL, ...further]);
});

test("a bare name means a column before it means an observed value", () => {
  const columns = columnsOf(definitionOf({ observe: { rank: "1", width: "1" } }, {}));
  const meant = ["rank", "observe.rank", "width"].map((name) => columnNamed(name, columns));
  expect(meant).toEqual(["rank", "observe_rank", "observe_width"]);
  expect(() => columnNamed("exact_error", columns)).toThrow("It needs exact in the problem.");
  expect(() => columnNamed("energy", USUAL)).toThrow("It needs time.samples or observe in the problem.");
  expect(() => columnNamed("constructor", columns)).toThrow("observe_rank or observe_width.");
});

const SQUARE = { ...GROWING, grid: { domain: [0, 0].map(() => [0, 2]), intervals: 8 } };

// prettier-ignore
test.each([
  [GROWING, "equation.potential", "max(x, t)^2, (x - 1) * min(1,g)", (p) => p.equation.potential, ["max(x, t)^2", "(x - 1) * min(1,g)"]],
  [GROWING, "equation.source", "1:2", (p) => Number(p.equation.source), [1, 2]],
  [GROWING, "exact", "1,x", (p) => p.exact, ["1", "x"]],
  [GROWING, "time.start", "-2:1:-1,-g/2", (p) => p.time.start, [-2, -1, -0.5]],
  [GROWING, "grid.domain", "[0,1],[-g, max(g,3)]", (p) => p.grid.domain, [[[0, 1]], [[-1, 3]]]],
  [GROWING, "grid.domain[0]", "[0,1]", (p) => p.grid.domain, [[[0, 1]]]],
  [GROWING, "equation.orders[0]", "1.5", (p) => p.equation.orders, [[1.5]]],
  [SQUARE, "equation.operator", "axes,isotropic", (p) => p.equation.operator, [undefined, "isotropic"]],
  [SQUARE, "grid.boundary", "neumann,[periodic,neumann]", (p) => p.grid.boundary, ["neumann", ["periodic", "neumann"]]],
  [SQUARE, "grid.boundary[1]", "neumann,dirichlet", (p) => p.grid.boundary, [["dirichlet", "neumann"], "dirichlet"]],
])("%#: a key of the general equation varies", async (problem, key, values, read, expected) => {
  const cases = new Cases(definitionOf(problem, { [key]: values }));
  const found = [];
  for (let number = 1; number <= cases.count; number++) found.push(read((await cases.load(number)).problem));
  expect(found).toEqual(expected);
});

test.each([
  [{ vary: { "equation.orders[1]": [1] } }, /grid.domain has one axis/],
  [
    { vary: { "equation.potential": "x, 1 / (x - 0.125)" } },
    /In case 2 .*potential is not finite at x = 0.125, t = -1/,
  ],
  [{ factors: true }, /one axis has no factors/],
])("with one axis, %j is refused", async (options, message) => {
  await expect(sweep({ ...GROWING, method: {} }, { out: scratch().path("out"), ...options })).rejects.toThrow(message);
});

test("each start is checked at its own time", async () => {
  const problem = { ...GROWING, initial: undefined, exact: "1 / (t + 2)" };
  const vary = { "time.start": [-1, -2] };
  await expect(sweep(problem, { out: scratch().path("out"), vary })).rejects.toThrow(/In case 2 .*not finite/);
});

test("with one axis, adaptive needs the memory and the disk of its whole grid, once", async () => {
  // 16 snapshots of 4096 complex numbers take 1 MiB.
  const time = { end: 1, snapshots: 15 };
  const problem = { ...GROWING, grid: { ...GROWING.grid, intervals: 4096 }, time, method: {}, observe: undefined };
  const options = { out: scratch().path("out"), vary: { "parameters.g": [1, 2, 3] } };
  vi.spyOn(fs, "statfsSync").mockReturnValue({ blocks: 99, bavail: 2, bsize: 2 ** 20 });
  await expect(sweep(problem, options)).rejects.toThrow(/need 3 MiB in/);
  vi.spyOn(os, "totalmem").mockReturnValue(2 ** 19);
  await expect(sweep(problem, options)).rejects.toThrow(/need 1 MiB of memory/);
  expect(existsSync(options.out)).toBe(false);
});

test("a formula that stops being finite costs only its own case", async () => {
  const vary = { "equation.reaction": ["0", "0 * log(abs(u) < 2)"] };
  const { cases } = await sweep(GROWING, { out: scratch().folder, vary, jobs: 1, plot: { quantities: [] } });
  expect(cases.map(({ status }) => status)).toEqual(["ok", "not-finite"]);
  expect(cases[1]).toMatchObject({ error: expect.stringContaining("equation.reaction"), file: "cases/000002.npz" });
  expect([cases[1].peak, cases[1].exactError, cases[1].observe]).toEqual([undefined, undefined, undefined]);
});
