import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { BLOW_UP } from "../study/problems.js";

/** u stays constant in space, so `exactNorm` gives its norm. It blows up for kappa = −1. */
export const UNIFORM = {
  ...BLOW_UP,
  equation: { ...BLOW_UP.equation, kappa: 1 },
  initial: "a",
  parameters: { a: 2 },
};

/** |u|' = −kappa |u|³ on a domain of area 1, at t = 1. */
export const exactNorm = (a, kappa) => a / Math.sqrt(1 + 2 * kappa * a * a);

/** Each result file of a sweep, with a stamp that changes if it is written again. */
export function resultStamps(folder) {
  const cases = join(folder, "cases");
  const names = statSync(cases, { throwIfNoEntry: false }) ? readdirSync(cases) : [];
  return Object.fromEntries(
    names
      .filter((name) => /^\d+\.(npz|mat)$/.test(name))
      .map((name) => {
        const { ino, mtimeNs } = statSync(join(cases, name), { bigint: true });
        return [name, `${ino} ${mtimeNs}`];
      }),
  );
}

/** One axis, on which u = exp(2g (t + 1)) everywhere. `exact` is off by a fifth of itself. */
export const GROWING = {
  parameters: { g: 1 },
  equation: { gamma: "2 * g", orders: 2 },
  grid: { domain: [0, 2], intervals: 8, boundary: "neumann" },
  initial: "1",
  exact: "1.25 * exp(2 * g * (t + 1))",
  observe: { status: "abs(u)" },
  time: { start: -1, end: 0, steps: 4 },
  method: { name: "full-strang" },
};
