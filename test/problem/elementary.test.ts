import { describe, expect, test } from "vitest";
import * as elementary from "../../src/problem/formula/elementary.js";

/** Both signs of numbers from 1e-310 to 1e308, closely spaced where formulas live, and the zeros of sin and cos. */
const POINTS = [
  ...Array.from({ length: 20_000 }, (_, k) => 10 ** (-310 + k * 0.0309)),
  ...Array.from({ length: 60_000 }, (_, k) => (k * 0.000457) ** 2),
  ...Array.from({ length: 800 }, (_, k) => (k * k * Math.PI) / 2),
].flatMap((x) => [x, -x]);

describe.each(["exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh"])("%s", (name) => {
  test("is within four units in the last place of the host's", () => {
    const wrong = POINTS.filter((x) => {
      const [ours, theirs] = [elementary[name](x), Math[name](x)];
      const bound = 4 * Math.max(Number.EPSILON * Math.abs(theirs), Number.MIN_VALUE);
      return !Object.is(ours, theirs) && !(Number.isFinite(theirs) && Math.abs(ours - theirs) <= bound);
    });
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  test("treats zeros, infinities and NaN as the host's does", () => {
    const special = [0, -0, Infinity, -Infinity, NaN];
    expect(special.map((x) => elementary[name](x))).toEqual(special.map((x) => Math[name](x)));
  });
});

test("a power is exact where it can be", () => {
  expect([3, 16, 0, -2, 0.5].map((exponent) => elementary.pow(4, exponent))).toEqual([64, 4294967296, 1, 1 / 16, 2]);
});
