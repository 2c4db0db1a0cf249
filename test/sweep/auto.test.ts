/** Sweeps with cases that find their own nodes. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadResult, sweep } from "../../src/node.js";
import { columnNamed, columnsOf } from "../../src/sweep/columns.js";
import { scratch } from "../node/scratch.js";
import { PULSE, WINDING } from "../solver/auto-problems.js";

test("each case has its own nodes and its own reporting grid", async () => {
  const { path } = scratch();
  const problem = { ...WINDING, grid: { ...WINDING.grid, intervals: 8, accuracy: "auto", refine: true } };
  const plot = { quantities: ["nodes"], format: "svg" };
  const { cases, plots } = await sweep(problem, { out: path("s"), vary: { "equation.xi": [0, 10] }, jobs: 1, plot });
  const results = await Promise.all(cases.map(({ file }) => loadResult(path(`s/${file}`))));
  expect(cases.map(({ nodes }) => nodes)).toEqual(results.map(({ nodes }) => nodes));
  expect(results[1].coordinates[0].length).toBeGreaterThan(results[0].coordinates[0].length);
  const [heading, ...rows] = readFileSync(path("s/summary.csv"), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  expect(rows.map((cells) => Number(cells[heading.indexOf("nodes")]))).toEqual(cases.map(({ nodes }) => nodes[0]));
  expect(plots).toEqual(["nodes.svg"]);
});

test.each([
  [{}, [], true],
  [{}, [{ key: "grid.intervals", values: [8, 16] }], false],
  [{ intervals: 8 }, [], false],
  [{ intervals: 8 }, [{ key: "grid.accuracy", values: [2, "auto"] }], true],
])("the grid %j under %j has a column of nodes: %s", (grid, vary, expected) => {
  const columns = columnsOf({ problem: { ...PULSE, grid: { ...PULSE.grid, ...grid } }, vary });
  expect(columns.includes("nodes")).toBe(expected);
  if (!expected) expect(() => columnNamed("nodes", columns)).toThrow('It needs grid.accuracy = "auto"');
});
