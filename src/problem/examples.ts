import type { Problem } from "./types.js";

/** Example 1 or 2 of Zhao, Ostermann and Gu, on `intervals` intervals a side. Both run to T = 1 in the paper. */
export function paperExample(
  number: 1 | 2,
  intervals: number,
  orders: readonly number[] = [1.5, 1.5],
): Omit<Problem, "time" | "method"> {
  const square = (half: number): Problem["grid"] => ({ domain: [0, 1].map(() => [-half, half]), intervals });
  return number === 1
    ? {
        equation: { nu: 1, eta: 1, kappa: 1, xi: 1, gamma: 1, orders: [...orders] },
        grid: square(10),
        initial: { expression: "2 * sech(x) * sech(y) * exp(3i * (x + y))" },
      }
    : {
        equation: { nu: 1, eta: 0.5, kappa: 1, xi: -5, gamma: 3, orders: [...orders] },
        grid: square(8),
        initial: { expression: "exp(-2 * x^2) * exp(-2 * y^2) * exp(0.5i * sech(x + y))" },
      };
}
