// Each kind of size takes its own way through the transforms, and so does a real solution.
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { distance, finalValues, polar, sampled } from "./compare.js";

const AXES = ["x", "y", "z"];
const ORDER = 1.4;
const END = 0.3;
/** An amplitude, and a wave number for each axis. */
const WAVES = [
  [1, 1, 2, 1],
  [0.7, 4, 0, 3],
  [-0.4, 9, 7, 2],
];

const sum = (values) => values.reduce((total, value) => total + value);
const SYMBOLS = {
  axes: (numbers) => sum(numbers.map((k) => k ** ORDER)),
  isotropic: (numbers) => Math.hypot(...numbers) ** ORDER,
};

describe.each([
  ["odd", [63, 75]],
  ["prime", [59, 37]],
  ["with large factors", [66, 119]],
  ["mixed", [29, 21, 20]],
  ["long", [4093]],
])("on sizes that are %s", (_, intervals) => {
  const cases = ["periodic", "neumann"].flatMap((boundary) =>
    Object.keys(SYMBOLS).flatMap((operator) => [0, 0.3].map((eta) => ({ boundary, operator, eta }))),
  );

  test.each(cases)("waves decay and turn at their rates: %j", async ({ boundary, operator, eta }) => {
    const [length, shift] = boundary === "periodic" ? [2 * Math.PI, 0.4] : [Math.PI, 0];
    const waves = WAVES.map(([size, ...numbers]) => ({ size, numbers: numbers.slice(0, intervals.length) }));
    const formula = ({ size, numbers }) =>
      [`(${size})`, ...numbers.map((k, axis) => `cos(${k} * ${AXES[axis]} + ${shift})`)].join(" * ");
    const result = await solve({
      equation: { nu: 0.1, eta, gamma: 0.5, orders: ORDER, operator },
      grid: { domain: intervals.map(() => [0, length]), intervals, boundary },
      initial: waves.map(formula).join(" + "),
      time: { end: END, steps: 2 },
      method: { name: "full-strang" },
    });
    const exact = (...point) => {
      const terms = waves.map(({ size, numbers }) => {
        const shape = point.reduce((product, x, axis) => product * Math.cos(numbers[axis] * x + shift), size);
        const rate = SYMBOLS[operator](numbers);
        return polar(shape * Math.exp((0.5 - 0.1 * rate) * END), -eta * rate * END);
      });
      return [0, 1].map((part) => sum(terms.map((term) => term[part])));
    };
    const values = await finalValues(result);
    expect(distance(values, sampled(result, exact))).toBeLessThan(1e-14);
    expect(values.every((value, k) => k % 2 === 0 || value === 0)).toBe(eta === 0);
  });
});

test.each([
  [[90, 61, 40], 0],
  [[90, 61, 40], 0.3],
  [[315, 257], 0.3],
])("a second thread changes no bit on %j with η = ξ = %d", async (intervals, eta) => {
  const problem = {
    equation: { nu: 0.1, eta, kappa: 1, xi: eta, gamma: 1, orders: ORDER },
    grid: { domain: intervals.map(() => [-3, 3]), intervals, boundary: "periodic" },
    initial: `exp(-x^2 - y^2) * cos(${AXES[intervals.length - 1]} + x)`,
    time: { end: END, steps: 3 },
    method: { name: "full-strang" },
  };
  const bits = async (threads) => Buffer.from((await finalValues(await solve(problem, { threads }))).buffer);
  expect((await bits(2)).equals(await bits(1))).toBe(true);
});
