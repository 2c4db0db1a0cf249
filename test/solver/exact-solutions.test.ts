import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { distance, finalValues, polar, sampled } from "./compare.js";

const TOLERANCE = 1e-9;
const AXES = ["x", "y", "z"];

async function errorOf(problem, exact) {
  const result = await solve({ method: { tolerance: TOLERANCE }, ...problem });
  return distance(await finalValues(result), sampled(result, exact));
}

const sum = (values) => values.reduce((total, value) => total + value);

/** The rate of the wave with these wave numbers, under each operator. */
const SYMBOLS = {
  axes: (numbers, orders) => sum(numbers.map((k, axis) => Math.abs(k) ** orders[axis])),
  isotropic: (numbers, [order]) => Math.hypot(...numbers) ** order,
};

describe.each([
  ["axes", [1.4]],
  ["axes", [0.6, 1.7]],
  ["axes", [0.6, 1.7, 1.2]],
  ["isotropic", [1.4]],
  ["isotropic", [1.3, 1.3]],
  ["isotropic", [0.7, 0.7, 0.7]],
])("with the operator %s and the orders %j", (operator, orders) => {
  const perAxis = (list) => list.slice(0, orders.length);
  const lengths = perAxis([2, 3, 5]);
  const grid = { domain: lengths.map((length) => [0, length]), intervals: perAxis([14, 11, 8]) };
  const modes = perAxis([3, -2, 1]);
  const [nu, eta, end] = [0.1, 0.3, 0.5];

  test("a plane wave follows the closed form of the cubic term", async () => {
    const [kappa, xi, gamma, size] = [0.7, -1.2, 0.9, 0.8];
    const numbers = modes.map((mode, axis) => (2 * Math.PI * mode) / lengths[axis]);
    const s = SYMBOLS[operator](numbers, orders);
    const rate = gamma - nu * s;
    const integral = Math.log1p((kappa * size ** 2 * Math.expm1(2 * rate * end)) / rate) / (2 * kappa);
    const wave = {
      equation: { nu, eta, kappa, xi, gamma, orders, operator },
      grid: { ...grid, boundary: "periodic" },
      initial: `${size} * exp(i * (${numbers.map((k, axis) => `(${k}) * ${AXES[axis]}`).join(" + ")}))`,
      time: { end },
    };
    const phase = (point) => sum(point.map((x, axis) => numbers[axis] * x)) - eta * s * end - xi * integral;
    const exact = (...point) => polar(size * Math.exp(rate * end - kappa * integral), phase(point));
    expect(await errorOf(wave, exact)).toBeLessThan(TOLERANCE);
  });

  test("a cosine between Neumann walls decays and turns at the rate of its symbol", async () => {
    const numbers = modes.map((mode, axis) => (Math.PI * mode) / lengths[axis]);
    const s = SYMBOLS[operator](numbers, orders);
    const cosine = {
      equation: { nu, eta, orders, operator },
      grid: { ...grid, boundary: "neumann" },
      initial: numbers.map((k, axis) => `cos(${k} * ${AXES[axis]})`).join(" * "),
      time: { end },
    };
    const shape = (point) => point.reduce((product, x, axis) => product * Math.cos(numbers[axis] * x), 1);
    const exact = (...point) => polar(shape(point) * Math.exp(-nu * s * end), -eta * s * end);
    expect(await errorOf(cosine, exact)).toBeLessThan(1e-13);
  });
});

test.each([
  ["one axis", [1.5], "periodic"],
  ["one Neumann axis", [1.5], "neumann"],
  ["two axes", [1.5, -0.7], "periodic"],
])("a Gaussian swings in a harmonic trap and keeps its shape, on %s", async (_, shifts, boundary) => {
  const end = 2;
  const trap = {
    equation: { eta: 0.5, orders: 2, potential: shifts.map((_, axis) => `${AXES[axis]}^2 / 2`).join(" + ") },
    grid: { domain: shifts.map(() => [-10, 10]), intervals: 64, boundary },
    initial: shifts.map((a, axis) => `exp(-(${AXES[axis]} - (${a}))^2 / 2)`).join(" * "),
    time: { end },
  };
  const exact = (...point) =>
    polar(
      Math.exp(-sum(shifts.map((a, axis) => (point[axis] - a * Math.cos(end)) ** 2 / 2))),
      -sum(shifts.map((a, axis) => end / 2 + a * point[axis] * Math.sin(end) - (a ** 2 * Math.sin(2 * end)) / 4)),
    );
  expect(await errorOf(trap, exact)).toBeLessThan(TOLERANCE);
});

describe("the Benjamin-Ono profile", () => {
  const onRing = (half, initial) => ({
    equation: { eta: 1, orders: 1, reaction: "i * abs(u) * u" },
    grid: { domain: [-half, half], intervals: 16 * half, boundary: "periodic" },
    initial,
    time: { end: 1 },
  });

  // Benjamin 1967, doi:10.1017/S002211206700103X. It is the sum of the images of 2 / (1 + x²).
  test("has a periodic form that only turns", async () => {
    const k = Math.PI / 10;
    const wave = onRing(10, `${k * Math.sinh(k)} / (${Math.cosh(k)} - cos(${k} * x))`);
    const exact = (x) => polar((k * Math.sinh(k)) / (Math.cosh(k) - Math.cos(k * x)), k / Math.tanh(k));
    expect(await errorOf(wave, exact)).toBeLessThan(TOLERANCE);
  });

  // Beyond ±L, the tails 2 / x² hold this share of its norm.
  const tails = (half) => Math.sqrt(4 / (3 * Math.PI * half ** 3));

  test.each([32, 128])(
    "turns at the frequency 1, but for about the tails that a ring of half length %i lacks",
    async (half) => {
      const wave = { ...onRing(half, "2 / (1 + x^2)"), method: { tolerance: 1e-6 } };
      expect(await errorOf(wave, (x) => polar(2 / (1 + x * x), 1))).toBeLessThan(2 * tails(half));
    },
  );
});

// Γ(1 + μ) is from tables. Differences err by h^(μ/2) in a layer of width h at each wall, and by h elsewhere.
test.each([
  [0.5, 0.886226925452758],
  [1, 1],
  [1.5, 1.329340388179137],
])("(1 − x²)^(μ/2) is steady under the source Γ(1 + μ) at μ = %d, to the grid's order", async (order, source) => {
  const steady = (intervals) => ({
    equation: { nu: 1, orders: order, source },
    grid: { domain: [-1, 1], intervals },
    initial: `(1 - x^2)^${order / 2}`,
    time: { end: 20 },
    method: { tolerance: 1e-6 },
  });
  const error = (intervals) => errorOf(steady(intervals), (x) => [(1 - x * x) ** (order / 2), 0]);
  const [coarse, fine] = [await error(128), await error(256)];
  expect(fine).toBeLessThan(0.01);
  expect(Math.abs(Math.log2(coarse / fine) - Math.min((1 + order) / 2, 1))).toBeLessThan(0.1);
});

test("at order 2 that profile is a parabola, which differences hold exactly", async () => {
  const parabola = {
    equation: { nu: 1, orders: 2, source: "gamma(3)" },
    grid: { domain: [-1, 1], intervals: 50 },
    initial: "1 - x^2",
    time: { end: 3 },
  };
  expect(await errorOf(parabola, (x) => [1 - x * x, 0])).toBeLessThan(TOLERANCE);
});
