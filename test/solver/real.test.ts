// A real front is unstable in the complex equation, so an imaginary part of the size of rounding would take over.
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { distance, finalValues } from "./compare.js";
import { EVERY_METHOD, on, periodic, problem } from "./gallery.js";
import { staysInFactors } from "./stepwise.js";

const FRONTS = "0.5 * sin(x) * sin(y) + 0.2 * cos(2 * x + y)";
const side = [0, 2 * Math.PI];
const allenCahn = (initial, grid, box = [side, side]) => problem([0.01, 0, 1, 0, 1], 2, box, initial, 100, grid);
const largestImaginary = (values) => values.reduce((most, value, k) => Math.max(most, (k % 2) * Math.abs(value)), 0);

test("a long Allen-Cahn run has the norm that NumPy finds in real arithmetic", async () => {
  const result = await solve(on(allenCahn(FRONTS, periodic), 128, { name: "full-strang" }, { steps: 1000 }));
  expect(result.norm).toBeCloseTo(5.92331285, 8);
  expect(largestImaginary(await finalValues(result))).toBe(0);
});

describe.each(EVERY_METHOD)("$name", (method) => {
  const run = (base, intervals = [30, 23]) => solve(on(base, intervals, method, { end: 50, steps: 400 }));

  test.each([periodic, {}])("keeps a real solution exactly real, on the grid %j", async (grid) => {
    expect(largestImaginary(await finalValues(await run(allenCahn(FRONTS, grid))))).toBe(0);
  });

  test("keeps a constant phase", async () => {
    const real = await finalValues(await run(allenCahn(FRONTS, {})));
    const turned = await finalValues(await run(allenCahn(`(0.6 + 0.8i) * (${FRONTS})`, {})));
    const expected = real.map((value, k) => (k % 2 ? 0.8 * real[k - 1] : 0.6 * value));
    expect(distance(turned, expected)).toBeLessThan(1e-6);
  });

  test("does not drop a small imaginary part that the user gave", async () => {
    const values = await finalValues(await run(allenCahn(`${FRONTS} + 1e-9i`, periodic)));
    expect(largestImaginary(values)).toBeGreaterThan(1e-9);
  });
});

test.each([{}, { name: "full-strang" }])("a real solution in 3D stays real with %j", async (method) => {
  const box = allenCahn(`${FRONTS} + 0.1 * sin(z)`, periodic, [side, side, side]);
  const result = await solve(on(box, [14, 11, 10], method, { end: 40, steps: 100 }));
  expect(largestImaginary(await finalValues(result))).toBe(0);
});

test("so does one that is solved to a tolerance", async () => {
  const result = await solve(on(allenCahn(FRONTS, periodic), 64, { tolerance: 1e-4 }, { end: 10 }));
  expect(largestImaginary(await finalValues(result))).toBe(0);
});

describe.each([
  ["a real reaction", { reaction: "0.4 * u^2 - 0.1 * u^5" }],
  ["a real reaction in x and t", { reaction: "cos(x + t) * exp(-y^2) * sin(u)" }],
  ["a real source", { source: "sin(3 * t) * exp(-(x - 1)^2 - y^2)" }],
  ["a real source that moves", { source: "exp(-(x - t)^2 - y^2)" }],
  ["an imaginary potential", { potential: "2i * exp(-x^2 - (y - t)^2)" }],
  ["the isotropic operator", { operator: "isotropic" }],
])("with %s, a real solution stays exactly real", (_, terms) => {
  const bump = {
    equation: { nu: 0.2, kappa: 1, gamma: 1, orders: 1.7, ...terms },
    grid: { domain: [[-8, 8], [-7, 7]], boundary: ["periodic", "neumann"] }, // prettier-ignore
    initial: "(x - 0.5) * exp(-x^2 - y^2 + 0.3 * x * y)",
    time: { end: 0.2 },
  };

  test.each([{ name: "full-lie" }, { name: "full-strang" }])("in $name", async (method) => {
    expect(largestImaginary(await finalValues(await solve(on(bump, [30, 23], method, { steps: 10 }))))).toBe(0);
  });

  test("in factors", async () => {
    const large = on(bump, [300, 230], { tolerance: 1e-3 }, { steps: 4 });
    expect(await staysInFactors(large)).toBe(true);
    expect(largestImaginary(await finalValues(await solve(large)))).toBe(0);
  });
});
