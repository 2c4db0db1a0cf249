import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { solve } from "../../src/solver/solve.js";
import { errorAgainst, finalState } from "../../src/study/compare.js";
import { Cache } from "../../src/study/paper/cache.js";
import { CELLS, paperProblem } from "../../src/study/paper/cells.js";
import { comparisonFigure, rankFigure } from "../../src/study/paper/figures.js";
import { referenceFor } from "../../src/study/paper/reference.js";
import { formatSummary, formatTable } from "../../src/study/paper/report.js";
import { reproduce } from "../../src/study/paper/reproduce.js";
import { formatTimings, measureTimings, timingFigure } from "../../src/study/paper/timing.js";
import { Pool } from "../../src/study/pool.js";
import { texts } from "../figures/svg.js";

const root = mkdtempSync(join(tmpdir(), "fgle-paper-"));
const pool = new Pool(2);
afterAll(async () => {
  await pool.close();
  rmSync(root, { recursive: true });
});

/** A context with a cache of its own, and a list of the problems that it has solved. */
function fresh(reference = "strang") {
  const [folder, solved] = [mkdtempSync(join(root, "cache-")), []];
  const runner = { jobs: pool.jobs, solve: (problem) => (solved.push(problem), pool.solve(problem)) };
  return { folder, solved, runner, reference, cache: new Cache(folder) };
}

test("cells of all four tables have the printed errors and rates", async () => {
  // Table, rank, then the two rows and the rate that the paper prints for the second.
  const columns = [
    [1, 1, [16, 64], -0.0687],
    [1, 5, [64, 256], 1.0107],
    [2, 3, [32, 64], 2.2624],
    [3, 8, [16, 64], 1.0121],
    [4, 1, [32, 64], 0.1084],
  ];
  const chosen = columns.flatMap(([table, rank, rows]) =>
    CELLS.filter(
      (c) => c.table === table && c.rank === rank && c.orders[0] === 1.2 && rows.includes(table % 2 ? c.M : c.N),
    ),
  );
  const cells = await reproduce(chosen, fresh());
  expect(cells).toHaveLength(10);
  for (const { error, relerr } of cells) expect(Math.abs(error / relerr - 1)).toBeLessThan(0.003);
  columns.forEach(([, , , rate], k) => {
    expect(cells[2 * k].rate).toBeUndefined();
    expect(cells[2 * k + 1].rate).toBeCloseTo(rate, 2);
    expect(cells[2 * k + 1].printedRate).toBeCloseTo(rate, 3);
  });
});

describe("the reference", () => {
  const setting = { example: 2, orders: [1.2, 1.9], N: 24 };

  test("by extrapolated Strang agrees with the paper's recipe, and with a far finer run", async () => {
    const [strang, lbdf2] = await Promise.all([referenceFor(setting, fresh()), referenceFor(setting, fresh("lbdf2"))]);
    const fine = finalState(await solve(paperProblem(setting, 8192, { name: "full-strang" })));
    expect(await errorAgainst(lbdf2, strang)).toBeLessThan(1e-5);
    expect(await errorAgainst(strang, fine)).toBeLessThan(1e-7);
  });

  test("is computed once, and again if its file is damaged or holds another problem", async () => {
    const context = fresh();
    const first = await referenceFor(setting, context);
    expect((await referenceFor(setting, context)).snapshot.values).toEqual(first.snapshot.values);
    expect(context.solved).toHaveLength(3);

    const path = join(context.folder, readdirSync(context.folder)[0]);
    const good = readFileSync(path);
    const other = fresh();
    await referenceFor({ ...setting, example: 1 }, other);
    const flipped = good.map((byte, at) => (at === good.length >> 1 ? byte ^ 1 : byte));
    for (const bad of [
      good.subarray(0, 500),
      flipped,
      readFileSync(join(other.folder, readdirSync(other.folder)[0])),
    ]) {
      context.solved.length = 0;
      writeFileSync(path, bad);
      expect((await referenceFor(setting, context)).snapshot.values).toEqual(first.snapshot.values);
      expect(context.solved).toHaveLength(3);
    }
  });
});

test("a cell that is off, or whose run failed, is reported and not counted", () => {
  const [first, second, third] = CELLS.filter((cell) => cell.table === 1 && cell.rank === 1);
  const cells = [
    { ...first, error: 0.4866, deviation: 0.001 },
    { ...second, error: 0.5293, deviation: -0.01, rate: -0.06, printedRate: -0.0687 },
    { ...third, failure: "gone" },
  ];
  const { txt, csv, tex } = formatTable(cells, "a test");
  expect(txt).toMatch(/\(1.2, 1.9\) +1 +64 +5.2930e-01 +5.3468e-01 +-1.00% +-0.0600 +-0.0687 +plain +outside/);
  expect(
    csv
      .trim()
      .split("\n")
      .map((line) => line.split(",").at(-1)),
  ).toEqual(["status", "ok", "outside", "failed"]);
  expect(tex).toContain("{(}1.2, 1.9) & 1 & 16 & 4.8660e-01 & 4.8609e-01 & 0.10\\% & -- & -- \\\\");
  expect(formatSummary(cells)).toMatch(/plain +3 +1 +0.3% +1.00%\n\n1 of 3 cells/);
});

test("Figure 1 states its thresholds, and the others set LBDF2 above low rank for three pairs of orders", async () => {
  expect(texts(await rankFigure(fresh(), 24))).toEqual(expect.arrayContaining(["σ > 10⁻⁸ σ₁", "singular value"]));
  const titles = texts(await comparisonFigure(fresh(), 2, 8, 16)).filter((text) => text.includes("α"));
  const orders = ["(1.2, 1.9)", "(1.5, 1.5)", "(1.7, 1.3)"];
  expect(titles).toEqual(["LBDF2", "Rank 8"].flatMap((name) => orders.map((pair) => `${name}, (α, β) = ${pair}`)));
});

test("the timing comparison shows low rank reaching the error of full rank", async () => {
  const timings = await measureTimings(fresh(), [20]);
  const error = (method, rank) => timings.find((timing) => timing.method === method && timing.rank === rank).error;
  expect(error("lowrank-lie", 2)).toBeGreaterThan(10 * error("full-lie"));
  expect(error("lowrank-lie", 8) / error("full-lie")).toBeCloseTo(1, 1);
  expect(formatTimings(timings, "a test").csv).toMatch(/^N,method,rank,seconds,speedup,error\n20,lowrank-lie,2,/);
  expect(texts(timingFigure(timings))).toEqual(expect.arrayContaining(["rank 8", "full-lie", "lbdf2"]));
});
