import { describe, expect, test, vi } from "vitest";
import { Core } from "../../src/engine/core.js";
import { host } from "../../src/engine/host.js";
import { evaluatorIn } from "../../src/engine/formula.js";
import { Stepper } from "../../src/engine/stepper.js";
import { createSolver, gridValues, InputError, relativeError, singularValues, solve } from "../../src/index.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { createSampler } from "../../src/problem/sampler.js";
import { distance, finalValues } from "./compare.js";
import { EVERY_METHOD, GALLERY, GALLERY_3D, on, problem } from "./gallery.js";

const BASE = GALLERY["no symmetry"];
const ENDLESS = on(BASE, 1024, { name: "lowrank-lie", rank: 6 }, { steps: 1e6 });

describe("solve", () => {
  test("reports progress that never falls and ends at 1", async () => {
    const fractions = [];
    await solve(on(BASE, 200, {}, { snapshots: 3 }), { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(fractions.length).toBeGreaterThan(1);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  test.each([1, 2])("stops with the signal's reason, on %i threads", async (threads) => {
    const controller = new AbortController();
    const onProgress = ({ time }) => time > 0 && controller.abort(new Error("enough"));
    await expect(solve(ENDLESS, { signal: controller.signal, onProgress, threads })).rejects.toThrow("enough");
  });

  test("solves that overlap do not disturb each other", async () => {
    const problems = EVERY_METHOD.map((method) => on(BASE, [60, 45], method, { steps: 40 }));
    const together = await Promise.all(problems.map((each) => solve(each)));
    for (const [k, each] of problems.entries()) expect((await solve(each)).snapshots).toEqual(together[k].snapshots);
  });

  test.each(EVERY_METHOD)("memory does not grow with the steps or the solves of $name", async (method) => {
    const resolved = resolveProblem(on(BASE, [60, 45], method, { steps: 600 })).problem;
    const core = await Core.acquire();
    const sizes = [];
    for (let round = 0; round < 3; round++) {
      const stepper = Stepper.create(core, resolved);
      Array.from(stepper.sample(() => createSampler(resolved, evaluatorIn(core))));
      for (const time of [0.5, 1]) {
        stepper.advance(time);
        sizes.push(core.call((m) => m.memory.buffer.byteLength));
      }
      core.call((m) => m.fgle_destroy(stepper.handle));
    }
    expect(new Set(sizes).size).toBe(1);
  });
});

describe("threads", () => {
  test.each([
    ["lowrank-lie", on(BASE, [2300, 1201], { name: "lowrank-lie", rank: 6, substeps: 1 }, { end: 0.01, steps: 20 })],
    ["lowrank-strang", on(BASE, [400, 300], { name: "lowrank-strang", rank: 17, substeps: 1 }, { end: 0.1, steps: 3 })],
    ["full-strang", on(BASE, [300, 211], { name: "full-strang" }, { steps: 30 })],
    ["lbdf2", on(BASE, [150, 211], { name: "lbdf2" }, { steps: 60 })],
    ["adaptive", on(BASE, [1500, 1100], { tolerance: 1e-2 }, { end: 0.02 })],
    ["adaptive in 3D", on(GALLERY_3D["separable data"], 1100, { tolerance: 1e-3 }, { end: 0.1, steps: 8 })],
  ])("do not change a bit of %s", async (_, each) => {
    const bytes = ({ snapshots: [{ values, factors }] }) =>
      Buffer.concat((values ? [values] : [factors.core, ...factors.bases]).map(({ data }) => Buffer.from(data.buffer)));
    const alone = bytes(await solve(each, { threads: 1 }));
    for (const threads of [2, 3]) expect(bytes(await solve(each, { threads })).equals(alone)).toBe(true);
  });

  test("a worker that dies ends the solve with an error", async () => {
    const spawn = vi.spyOn(host, "spawn");
    const onProgress = ({ time }) => time > 1e-5 && spawn.mock.results[0].value();
    await expect(solve(ENDLESS, { threads: 2, onProgress })).rejects.toThrow("A worker thread died");
    spawn.mockRestore();
  });

  test("a host without shared memory solves on one thread", async () => {
    const small = on(BASE, 40, { name: "full-lie" }, { steps: 10 });
    const shared = vi.spyOn(host, "hasSharedMemory", "get").mockReturnValue(false);
    const spawn = vi.spyOn(host, "spawn");
    expect((await solve(small, { threads: 4 })).snapshots).toEqual((await solve(small)).snapshots);
    expect(spawn).not.toHaveBeenCalled();
    for (const spy of [shared, spawn]) spy.mockRestore();
  });

  test.each([0, 1.5, NaN])("a count of %d is refused", async (threads) => {
    await expect(solve(ENDLESS, { threads })).rejects.toThrow(InputError);
  });
});

describe("createSolver", () => {
  test.each(EVERY_METHOD)("$name, step by step, arrives where solve does", async (method) => {
    const each = on(BASE, [40, 33], method, { steps: 20 });
    const solver = await createSolver(each);
    solver.step(3);
    expect([solver.steps, solver.time, solver.done]).toEqual([3, 0.15, false]);
    while (!solver.done) solver.step();
    expect(distance(solver.values().data, await finalValues(await solve(each)))).toBeLessThan(
      method.name === "adaptive" ? 2e-6 : 1e-13,
    );
    solver.dispose();
    expect(() => solver.step()).toThrow("disposed");
  });

  test.each(EVERY_METHOD)(
    "$name goes to the step nearest to each frame, which may be the present one",
    async (method) => {
      const solver = await createSolver(on(BASE, 16, method, { steps: 10 }));
      for (let frame = 1; frame <= 60; frame++) {
        solver.advanceTo(frame / 60);
        expect(Math.abs(solver.steps - frame / 6)).toBeLessThanOrEqual(0.5);
      }
      expect(solver.done).toBe(true);
      solver.dispose();
    },
  );

  test("the rank is not blamed before a step has been weighed against it", async () => {
    const solver = await createSolver(on(GALLERY["Example 2"], 64, { name: "lowrank-lie", rank: 8 }, { steps: 400 }));
    expect(solver.result().warnings).toEqual([]);
    solver.dispose();
  });

  test("adaptive advances to any time, within its tolerance, and never back", async () => {
    const solver = await createSolver(on(BASE, 64, { tolerance: 1e-6 }));
    for (const time of [0.013, 0.4, 0.41]) solver.advanceTo(time);
    const full = await solve(on(BASE, 64, { name: "full-strang" }, { end: 0.41, steps: 2000 }));
    expect(await relativeError(solver.snapshot(), full.snapshots[0])).toBeLessThan(1e-6);
    expect(() => solver.advanceTo(0.2)).toThrow(InputError);
    solver.dispose();
  });
});

describe("a snapshot in factors", () => {
  // A product of sines is an eigenfunction of the three-point Laplacian.
  const n = 4096;
  const heat = problem(
    [1, 0, 0, 0, 0],
    2,
    [
      [0, Math.PI],
      [0, Math.PI],
      [0, Math.PI],
    ],
    "sin(x) * sin(2 * y) * sin(z)",
    0.1,
  );
  const h = Math.PI / n;
  const decay = Math.exp((-0.4 * (2 * Math.sin(h / 2) ** 2 + Math.sin(h) ** 2)) / h ** 2);

  test("gives points, slices and singular values of a 4096³ grid, and refuses the whole", async () => {
    const [snapshot] = (await solve(on(heat, n, {}, { steps: 2 }))).snapshots;
    const point = await gridValues(snapshot, [[999], [499], [2999]]);
    expect(point.data[0]).toBeCloseTo(decay * Math.sin(1000 * h) ** 2 * Math.sin(3000 * h), 12);
    expect((await gridValues(snapshot, [undefined, [1, 2], [7]])).shape).toEqual([n - 1, 2, 1]);
    for (const values of await singularValues(snapshot)) expect(values[0] / (n / 2) ** 1.5).toBeCloseTo(decay, 12);
    await expect(gridValues(snapshot)).rejects.toThrow("Pass indices");
  });
});
