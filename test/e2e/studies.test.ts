import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decode } from "fast-png";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { texts } from "../figures/svg.js";
import { BLOW_UP, lopsided } from "../study/problems.js";
import { GROWING } from "../sweep/problems.js";
import { CLI } from "./command.js";
import { codeBlocks } from "./manual.js";

const cwd = mkdtempSync(join(tmpdir(), "fgle studies é-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const fgle = (line, ...more) =>
  spawnSync(process.execPath, [CLI, ...line.split(" "), ...more], { cwd, encoding: "utf8" });
const read = (name) => readFileSync(join(cwd, name));
const csv = (name) => {
  const [names, ...rows] = read(name)
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, k) => [name, row[k]])));
};

/** The size of each frame, found by walking the blocks of a GIF that has only a global palette. */
function gifFrames(bytes) {
  const frames = [];
  let at = 13 + 3 * 2 ** (1 + (bytes[10] & 7));
  while (bytes[at] !== 0x3b) {
    if (bytes[at] === 0x2c) frames.push([bytes.readUInt16LE(at + 5), bytes.readUInt16LE(at + 7)]);
    at += bytes[at] === 0x2c ? 11 : 2;
    while (bytes.readUInt8(at) !== 0) at += bytes[at] + 1;
    at++;
  }
  return frames;
}

beforeAll(() => {
  const box = lopsided({ tolerance: 1e-4 }, { time: { end: 0.2, steps: 4 } });
  box.equation.orders = [1.4, 1.8, 1.2];
  box.grid = {
    domain: [
      [-7, 8],
      [-6, 6],
      [-5, 5],
    ],
    intervals: [20, 16, 12],
  };
  box.initial += " * exp(-z^2)";
  const decaying = lopsided({ name: "lowrank-lie", rank: 5 }, { time: { end: 1, steps: 64, snapshots: 4 } });
  decaying.equation.gamma = -12;
  const line = { ...GROWING, initial: "exp(i * cos(pi * x))", time: { ...GROWING.time, snapshots: 4 } };
  const problems = { decaying, box, line, full: lopsided({ name: "full-strang" }), blow: BLOW_UP };
  for (const [name, problem] of Object.entries(problems))
    writeFileSync(join(cwd, `${name}.json`), JSON.stringify(problem));
  for (const line of ["decaying.json --factors", "full.json --out full.mat", "box.json", "line.json"])
    expect(fgle(`solve ${line}`).status).toBe(0);
});

describe("fgle plot", () => {
  test("draws every picture beside a result with snapshots", () => {
    const { status, stdout } = fgle("plot decaying.npz");
    const stills = ["modulus", "phase", "singular-values", "history"].map((name) => `decaying-${name}.png`);
    expect([status, stdout.trim().split("\n")]).toEqual([0, [...stills, "decaying-animation.gif"]]);
    for (const name of stills) expect(new Set(decode(read(name)).data).size).toBeGreaterThan(100);
    const gif = read("decaying-animation.gif");
    expect(gifFrames(gif)).toEqual(Array(5).fill([gif.readUInt16LE(6), gif.readUInt16LE(8)]));
  });

  test("draws only stills of one snapshot, as SVG in a new folder", () => {
    expect(fgle("plot full.mat --format svg --out", "new folder/deeper").status).toBe(0);
    expect(readdirSync(join(cwd, "new folder/deeper"))).toEqual(
      ["modulus", "phase", "singular-values"].map((name) => `full-${name}.svg`),
    );
  });

  test("takes the nearest snapshot, and says so", () => {
    expect(fgle("plot decaying.npz --only modulus --format svg --time 0.3").stderr).toContain("nearest is at t = 0.25");
    expect(texts(read("decaying-modulus.svg").toString())).toContain("Modulus at t = 0.25");
  });

  test("draws a result with one axis, with its series and its error", () => {
    const { status, stdout } = fgle("plot line.npz --format svg");
    const names = ["profiles", "space-time", "modulus", "phase", "history", "series", "error"];
    const stills = names.map((name) => `line-${name}.svg`);
    expect([status, stdout.trim().split("\n")]).toEqual([0, [...stills, "line-animation.gif"]]);
    const gif = read("line-animation.gif");
    expect(gifFrames(gif)).toEqual(Array(5).fill([gif.readUInt16LE(6), gif.readUInt16LE(8)]));

    expect(fgle("plot line.npz --format svg --only profiles --series status --time -0.5").stderr).toBe("");
    const [profiles, series] = ["profiles", "series"].map((name) => texts(read(`line-${name}.svg`).toString()));
    expect(new Set(profiles.filter((text) => text.startsWith("t = ")))).toEqual(new Set(["t = −0.5"]));
    expect([series.includes("status"), series.includes("peak")]).toEqual([true, false]);
  });

  test("slices a 3D result where it is asked to", () => {
    expect(fgle("plot box.npz --format svg --slice -1,1.5,0").status).toBe(0);
    expect(texts(read("box-phase.svg").toString())).toEqual(expect.arrayContaining(["x = −1", "y = 1.5", "z = 0"]));
    expect(texts(read("box-singular-values.svg").toString())).toContain("along z");
  });
});

describe("fgle converge", () => {
  test("prints a table, and writes CSV and a picture", () => {
    const { status, stdout } = fgle("converge full.json --csv orders.csv --plot orders.svg");
    expect(status).toBe(0);
    expect(stdout).toMatch(/steps +error +order.*\n +8 +\d\.\d{4}e-0\d +- /);
    expect(csv("orders.csv").map((row) => row.steps)).toEqual(["8", "16", "32", "64"]);
    expect(Number(csv("orders.csv")[3].order)).toBeCloseTo(2, 1);
    expect(texts(read("orders.svg").toString())).toContain("order 2");
  });

  test("gives the same errors with any number of jobs", () => {
    const errors = (jobs) => {
      const { stdout } = fgle(
        `converge decaying.json --vary rank --values 1,3 --set equation.gamma=1 --json --jobs ${jobs}`,
      );
      return JSON.parse(stdout).rows.map((row) => row.error);
    };
    const alone = errors(1);
    expect(alone[1]).toBeLessThan(alone[0] / 10);
    expect(errors(3)).toEqual(alone);
  });

  test("shows second order in space in 3D", () => {
    const { rows } = JSON.parse(
      fgle("converge box.json --vary space --values 20,40,80 --set method.tolerance=1e-5 --json").stdout,
    );
    expect(rows[1].order).toBeCloseTo(2, 0);
  });

  test("runs the commands of the manual, and prints its table", () => {
    const lines = codeBlocks("studies.md", "sh").join("").trim().split("\n");
    const outcomes = lines.map((line) => fgle(line.replace("fgle ", "")));
    expect(outcomes.map(({ status }) => status)).toEqual(lines.map(() => 0));
    const withoutSeconds = (text) => text.replace(/ +\d+\.\d{3}$/gm, "");
    expect(withoutSeconds(outcomes[1].stdout)).toBe(withoutSeconds(codeBlocks("studies.md", "text")[0]));
  });

  test("ends with status 3 when the solution blows up", () => {
    const { status, stderr } = fgle("converge blow.json");
    expect([status, stderr]).toEqual([3, expect.stringContaining("In the reference with steps = 64")]);
  });
});

test("fgle paper reproduces Table 1", () => {
  const { status, stdout } = fgle("paper --table 1 --out paper");
  expect([status, stdout]).toEqual([0, expect.stringContaining("80 of 80 cells are within")]);
  expect(readdirSync(join(cwd, "paper"))).toEqual(["cache", "table1.csv", "table1.tex", "table1.txt"]);
  const cell = csv("paper/table1.csv").find(({ alpha, rank, M }) => [alpha, rank, M].join() === "1.5,5,1024");
  expect(Number(cell.error)).toBeCloseTo(1.2361e-2, 4);
});

test.each([
  ["plot missing.npz", "Cannot read missing.npz"],
  ["plot full.json", "Give a result"],
  ["plot full.mat --only animation", "time.snapshots"],
  ["plot full.mat --only modulus,size", "Choose from"],
  ["plot full.mat --out refused.png", "names a folder"],
  ["plot full.mat --out full.json", "Cannot make the folder full.json"],
  ["plot full.mat --slice 0,0,0", "is 2D"],
  ["plot line.npz --slice 0,0,0", "is 1D"],
  ["plot line.npz --series width", "Choose from norm, peak, energy and status"],
  ["plot box.npz --only space-time", "is for one axis"],
  ["plot box.npz --slice 0,0,9 --out refused", "a point of the domain"],
  ["converge full.json --values 4,,8", "is not a number"],
  ["converge full.json --vary rank", "no rank to vary"],
  ["converge full.json --plot refused.pdf", ".png or .svg"],
  ["converge full.json --csv refused/orders.csv", "does not exist"],
  ["converge full.json --csv full.json", "Give another name"],
  ["converge full.json --jobs 0", "1 or more"],
  ["paper --table 5 --out refused", "Choose from 1, 2, 3, 4"],
  ["paper --out full.json/paper", "Cannot make the folder"],
])("fgle %s is refused", (line, message) => {
  const { status, stdout, stderr } = fgle(line);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(existsSync(join(cwd, "refused"))).toBe(false);
});
