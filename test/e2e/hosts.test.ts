// Hosts that know the module by docs/wasm.md alone.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { createSolver, gridValues, solve } from "../../build/node/index.js";
import { C, CASES } from "../engine/raw-module.js";
import { scratch } from "../node/scratch.js";
import { codeBlocks } from "./manual.js";

/** A folder that looks like the checkout, and a shell in it. */
function checkout() {
  const files = scratch();
  mkdirSync(files.path("build"));
  for (const folder of ["build/wasm", "examples", "assembly"]) {
    symlinkSync(fileURLToPath(new URL(`../../${folder}`, import.meta.url)), files.path(folder));
  }
  return { ...files, shell: (script) => spawnSync("sh", ["-ec", script], { cwd: files.folder, encoding: "utf8" }) };
}

/** What examples/driver.wast solves. */
function driverProblem(method, axes) {
  const name = method.toLowerCase().replace("_", "-");
  const domain = [
    [-4, 5],
    [-3, 3],
    [-2, 3],
  ].slice(0, axes);
  return {
    equation: { nu: 1, eta: 0.5, kappa: 1, xi: -2, gamma: 1.5, orders: [1.3, 1.8, 1.5].slice(0, axes) },
    grid: { domain, intervals: domain.map(([low, high]) => 2 * (high - low)) },
    initial: (x, y, z) => [1 + x, y - z].map((part) => part / (1 + x * x + 2 * y * y + 3 * z * z) ** 2),
    time: { end: 0.25, steps: 8 },
    method: name.startsWith("lowrank") ? { name, rank: 4 } : { name },
  };
}

/** The library's values of a formula where x and y are 0, 1, 2, … */
async function initialValues(initial, intervals) {
  const solver = await createSolver({
    equation: { nu: 1, eta: 0, kappa: 0, xi: 0, gamma: 0, orders: 2 },
    grid: { domain: intervals.map((count) => [0, count]), intervals, boundary: "periodic" },
    initial,
    time: { end: 1, steps: 1 },
    method: { name: "full-lie" },
  });
  const { data } = solver.values();
  solver.dispose();
  return data;
}

/** A typed array as the text of a data segment. */
const escaped = (array) => Buffer.from(array.buffer).toString("hex").replace(/../g, "\\$&");

/** The interpreter prints six digits, so a module compares: is the driver's latest result these values, to 1e-10? */
function comparison(values, verdict) {
  return `(module
    (import "driver" "number" (func $number (param i32) (result f64)))
    (memory (data "${escaped(values)}"))
    (func (export "agrees") (result i32) (local $k i32) (local $gap f64) (local $sum f64)
      (loop $next
        (local.set $gap (f64.sub (call $number (local.get $k)) (f64.load (i32.mul (i32.const 8) (local.get $k)))))
        (local.set $sum (f64.add (local.get $sum) (f64.mul (local.get $gap) (local.get $gap))))
        (br_if $next (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 1))) (i32.const ${values.length}))))
      (f64.lt (f64.sqrt (local.get $sum)) (f64.const ${1e-10 * Math.hypot(...values)}))))
    (assert_return (invoke "agrees") (i32.const ${Number(verdict)}))\n`;
}

test("in wabt's interpreter, a driver module gets Node's answer from every method", async () => {
  const { shell, path } = checkout();
  const [commands] = codeBlocks("wasm.md", "sh");
  const documented = shell(commands);
  expect(documented.status, documented.stderr).toBe(0);
  const norms = [...documented.stdout.matchAll(/=> f64:(.*)/g)].map(([, norm]) => norm);
  const expected = [await solve(driverProblem("LOWRANK_LIE", 2)), await solve(driverProblem("ADAPTIVE", 3))];
  expect(norms).toEqual(expected.map(({ norm }) => norm.toFixed(6)));

  const add = (text) => appendFileSync(path("build/driver.wast"), text);
  add('(register "driver" $driver)\n');
  for (const [method, axes] of CASES) {
    const { data } = await gridValues((await solve(driverProblem(method, axes))).snapshots[0]);
    add(`(invoke $driver "solve" (i32.const ${C[method]}) (i32.const ${axes}))\n`);
    add(comparison(data, true));
    add(comparison(data.with(-1, data.at(-1) + 1e-8), false));
  }
  const { status, stdout, stderr } = shell(commands.slice(commands.indexOf("wast2json")));
  expect(status, stdout + stderr).toBe(0);
  expect(Number(/^(\d+)\/\1 tests passed/m.exec(stdout)[1])).toBeGreaterThan(3 * CASES.length);
});

test("the manual's host in JavaScript gets the library's answer", async () => {
  const { shell, write } = checkout();
  write("host.mjs", codeBlocks("wasm.md", "js")[0]);
  const { norm, centre } = JSON.parse(shell("node host.mjs").stdout);
  const result = await solve({
    equation: { nu: 1, eta: 0.5, kappa: 1, xi: -5, gamma: 3, orders: [1.5, 1.8] },
    grid: {
      domain: [
        [-8, 8],
        [-6, 6],
      ],
      intervals: [64, 48],
    },
    initial: (x, y) => Math.exp(-(x ** 2) - y ** 2),
    time: { end: 1 },
  });
  const { data } = await gridValues(
    result.snapshots[0],
    result.coordinates.map((points) => [points.indexOf(0)]),
  );
  expect([norm, ...centre]).toEqual([result.norm, ...data].map((value) => expect.closeTo(value, 10)));
});

test("the manual's formula has the library's values", async () => {
  const { shell, write } = checkout();
  write("host.mjs", codeBlocks("wasm.md", "js").join("\n"));
  const values = JSON.parse(shell("node host.mjs").stdout.split("\n")[1]);
  const noise = await initialValues("noise(1)", [2, 3]);
  const wave = [1, 2].flatMap((x) => [0, 0.5, 3].flatMap((y) => [Math.cos(x * y), Math.sin(x * y)]));
  expect(values).toEqual(wave.map((value, k) => expect.closeTo(value + 0.01 * noise[k], 14)));
});

test("the manual's packet, stated in records, swings to the other side of its trap", () => {
  const { shell, write } = checkout();
  write("host.mjs", codeBlocks("wasm.md", "js").join("\n"));
  expect(JSON.parse(shell("node host.mjs").stdout.split("\n")[2])).toBeCloseTo(-3, 7);
});

test("the manual's solver that finds its nodes has the heat equation's own solution", () => {
  const { shell, write } = checkout();
  write("host.mjs", codeBlocks("wasm.md", "js").join("\n"));
  expect(JSON.parse(shell("node host.mjs").stdout.split("\n")[3])).toBeCloseTo(1 / Math.E, 10);
});

test("in wabt's interpreter, a formula has the library's values, and a damaged one is refused", async () => {
  const { shell, path } = checkout();
  const [commands] = codeBlocks("wasm.md", "sh");
  expect(shell(commands).status).toBe(0);
  const program = Float64Array.of(
    ...[C.OP_VARIABLE, 0, C.OP_SECH, 0, C.OP_NUMBER, 1, C.OP_VARIABLE, 1, C.OP_SUBTRACT, 0, C.OP_SQRT, 0],
    ...[C.OP_MULTIPLY, 0, C.OP_NUMBER, 7, C.OP_NOISE, 0, C.OP_ADD, 0],
  );
  const expected = await initialValues("sech(x) * sqrt(1 - y) + noise(7)", [3, 4]);
  // One block has the program at 0, x and y at 160, the subgrid at 216, the variables at 256 and the values at 280.
  const data = [program, Float64Array.of(0, 1, 2, 0, 1, 2, 3), Int32Array.of(3, 4, 0, 1, 2, 0, 1, 2, 3, 0)];
  const at = (offset) => `(i32.add (global.get $block) (i32.const ${offset}))`;
  const variable = (offset, numbers, axes) =>
    `(i32.store ${at(offset)} ${at(numbers)}) (i64.store ${at(offset + 4)} (i64.const ${axes}))`;
  appendFileSync(
    path("build/driver.wast"),
    `(module $formula
      (import "fgle" "memory" (memory 0))
      (import "fgle" "fgle_alloc" (func $alloc (param i32) (result i32)))
      (import "fgle" "fgle_evaluate" (func $evaluate (param i32 i32 i32 i32 i32 i32 i32) (result i32)))
      (global $block (mut i32) (i32.const 0))
      (data $inputs "${data.map(escaped).join("")}")
      (func (export "evaluate") (param $length i32) (result i32)
        (global.set $block (call $alloc (i32.const 472)))
        (memory.init $inputs ${at(0)} (i32.const 0) (i32.const 256))
        ${variable(256, 160, 1)} ${variable(268, 184, 2)}
        (call $evaluate ${at(0)} (local.get $length) (i32.const 2) ${at(216)} ${at(256)} (i32.const 2) ${at(280)}))
      (func (export "number") (param $k i32) (result f64)
        (f64.load (i32.add ${at(280)} (i32.mul (i32.const 8) (local.get $k))))))
    (register "driver" $formula)
    (assert_return (invoke "evaluate" (i32.const 9)) (i32.const ${C.BAD_ARGUMENT}))
    (assert_return (invoke "evaluate" (i32.const 10)) (i32.const ${C.OK}))
    ${comparison(expected, true)} ${comparison(expected.with(-1, expected.at(-1) + 1e-8), false)}`,
  );
  const { status, stdout, stderr } = shell(commands.slice(commands.indexOf("wast2json")));
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toMatch(/^(\d+)\/\1 tests passed/m);
});

test.each(["c", "c++"])("the header compiles as %s, and its settings are a run of doubles", (language) => {
  const { shell, write } = checkout();
  write("size.c", '#include "fgle.h"\nint main(void) { return sizeof(fgle_settings) != 8 * FGLE_SETTINGS_COUNT; }\n');
  const { status, stderr } = shell(`gcc -x ${language} -Wall -Wextra -pedantic -Werror -I assembly size.c && ./a.out`);
  expect(status, stderr).toBe(0);
});
