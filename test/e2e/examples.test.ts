// Each example of `fgle init` is solved once, as a user would do it.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gridValues } from "../../src/index.js";
import { loadResult } from "../../src/node.js";
import { workspace } from "./command.js";

const NAMES = readdirSync("examples").flatMap((name) => /(.*)\.toml$/.exec(name)?.[1] ?? []);

/** These examples ask for the default tolerance. */
const TOLERANCE = 1e-6;

const expectNear = (value, reference, tolerance = TOLERANCE) =>
  expect(Math.abs(value - reference), `${value} against ${reference}`).toBeLessThan(tolerance * Math.abs(reference));

function expectExact({ snapshots }) {
  for (const { error } of snapshots) expect(error).toBeLessThan(TOLERANCE);
}

/** At the end time, on each file's own grid, from independent solvers in NumPy. */
const ANSWERS = {
  "manufactured-2d": {
    norm: 0.599085005,
    // This error is the grid's.
    also: ({ snapshots }) => expect(Math.abs(snapshots.at(-1).error - 6.8055e-5)).toBeLessThan(1e-8),
  },
  "chirped-soliton": { norm: 3.2801989, also: expectExact },
  "cubic-quintic": { norm: 1.84505477049, peak: 1.375475451 },
  // The published box cuts off the tail of the ring, and the file says so.
  necklace: { norm: 30.872469, peak: 1.613034, warnings: [/seam, where x = 12/, /seam, where y = 12/] },
  semiclassical: { norm: 3.1915382432, peak: 19.353022704 },
  "coherent-state": {
    norm: 1.3313353638,
    also(result) {
      expectExact(result);
      const { t, energy, centre } = result.series;
      expect(t).toHaveLength(101);
      t.forEach((time, k) => {
        expectNear(energy[k], 5 * Math.sqrt(Math.PI));
        expect(Math.abs(centre[k] - 3 * Math.cos(time))).toBeLessThan(TOLERANCE);
      });
    },
  },
  "allen-cahn-neumann": { norm: 1.2175533326, peak: 0.9860373951 },
  "allen-cahn-long": {
    // The reference takes the same 1000 Strang steps.
    norm: 5.92331285,
    tolerance: 1e-9,
    also: ({ snapshots }) => expect(snapshots.at(-1).values.data.some((part, k) => k % 2 && part)).toBe(false),
  },
  collision: { norm: 7.08982342, peak: 0.91269761 },
  scroll: { norm: 228.89636, peak: 0.9832452 },
};

async function peakOf(snapshot) {
  const { data } = await gridValues(snapshot);
  return data.reduce((peak, re, k) => (k % 2 ? peak : Math.max(peak, Math.hypot(re, data[k + 1]))), 0);
}

test("--list has a line for each example, with the descriptions in one column", () => {
  const rows = [
    ...workspace()
      .fgle("init", "--list")
      .stdout.matchAll(/^(\S+) {2,}(?=[A-Z].*\.$)/gm),
  ];
  expect(rows.map(([, name]) => name)).toEqual(NAMES);
  expect(new Set(rows.map(([start]) => start.length)).size).toBe(1);
  expect(NAMES).toEqual(expect.arrayContaining(Object.keys(ANSWERS)));
});

test("the gallery links to each example", () => {
  const links = readFileSync("docs/gallery.md", "utf8").matchAll(/\.\.\/examples\/([\w-]+)\.toml/g);
  expect(new Set([...links].map(([, name]) => name))).toEqual(new Set(NAMES));
});

test.each(NAMES)("%s solves with no other warning than it announces, and has its known values", async (name) => {
  const { norm, peak, tolerance, also, warnings = [] } = ANSWERS[name] ?? {};
  const { fgle, path } = workspace();
  fgle("init", name);
  const { status, stderr } = fgle("solve", `${name}.toml`);
  expect([status, stderr.split("\n").slice(0, -1)]).toEqual([0, warnings.map((text) => expect.stringMatching(text))]);
  if (norm === undefined) return;

  const result = await loadResult(path(`${name}.npz`));
  expectNear(result.norm, norm, tolerance);
  if (peak !== undefined) expectNear(await peakOf(result.snapshots.at(-1)), peak);
  also?.(result);
});
