/** The numbers that a problem may give as formulas. */
import type { Scope } from "../formula/scope.js";
import { isTable, type Table } from "./keys.js";
import { COEFFICIENTS } from "./schema.js";

/** The keys that hold such numbers, alone or in lists. Under `parameters`, all do. */
const NUMBER_KEYS = {
  equation: [...COEFFICIENTS, "orders"],
  grid: ["domain"],
  time: ["start", "end", "step", "steps", "snapshots", "samples"],
};
const COUNTS = ["time.steps", "time.snapshots", "time.samples"];

/** A count such as 0.3 / 0.1 misses a whole number by rounding. */
const ROUNDING = 1e-12;

/** A copy of a problem in which `replace` has had each text that stands for a number. */
function replaceTexts(problem: Table, replace: (text: string, key: string) => unknown): Table {
  const visit = (value: unknown, key: string, depth: number): unknown => {
    if (typeof value === "string") return replace(value, key);
    return Array.isArray(value) && depth < 2 ? value.map((item, k) => visit(item, `${key}[${k}]`, depth + 1)) : value;
  };
  const copy = { ...problem };
  for (const [name, keys] of Object.entries(NUMBER_KEYS)) {
    const section = problem[name];
    if (!isTable(section)) continue;
    const entries = keys.filter((key) => key in section).map((key) => [key, visit(section[key], `${name}.${key}`, 0)]);
    copy[name] = { ...section, ...Object.fromEntries(entries) };
  }
  return copy;
}

/** Whether a problem with canonical keys may have a number to work out. */
export function hasFormulaNumbers(problem: Table): boolean {
  let found = isTable(problem.parameters) && Object.values(problem.parameters).some((one) => typeof one === "string");
  replaceTexts(problem, () => (found = true));
  return found;
}

/** A copy of a problem with canonical keys, with the value of each such formula in its place. */
export function workOutNumbers(problem: Table, scope: Scope): Table {
  return replaceTexts(problem, (text, key) => {
    const value = scope.number({ key, text });
    const isWhole = COUNTS.includes(key) && Math.abs(value - Math.round(value)) <= ROUNDING * value;
    return isWhole ? Math.round(value) : value;
  });
}
