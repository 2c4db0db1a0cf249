/** Checks each key of a problem against the schema, and words the first fault. */
import type * as z from "zod/mini";
import { InputError } from "../common/errors.js";
import { showName, showNumber, showValue, suggestion } from "../common/wording.js";
import type { Table } from "./keys.js";
import { BOUNDARIES, METHOD_NAMES, OPERATORS } from "./schema.js";
import { BACKWARD_ADVICE } from "./times.js";

/** The names that each key takes. */
const CHOICES = new Map<string, readonly string[]>([
  ["method.name", METHOD_NAMES],
  ["grid.boundary", BOUNDARIES],
  ["equation.operator", OPERATORS],
]);

/** The way out, with a space before it; or nothing. */
function adviceOn(key: string, value: unknown): string {
  if (typeof value === "number" && value < 0) {
    if (key === "equation.nu") return " Diffusion cannot run backward: the shortest waves would grow without bound.";
    return key === "time.step" ? BACKWARD_ADVICE : "";
  }
  if (typeof value !== "string") return "";
  const choices = CHOICES.get(key.replace(/\[.*/, ""));
  if (choices) return suggestion(value, choices);
  const takesNoFormula = /^(grid\.intervals|grid\.accuracy|method\.)/.test(key);
  return takesNoFormula && /\d/.test(value) ? " This key takes no formula: write the number out, without quotes." : "";
}

/** @param stated The problem before its numbers were worked out, to quote their formulas. */
export function checkRanges<Checked>(schema: z.ZodMiniType<Checked>, problem: Table, stated = problem): Checked {
  const checked = schema.safeParse(problem, { jitless: true });
  if (checked.success) return checked.data;
  let issue = checked.error.issues[0];
  const path = [...issue.path];
  // Of the forms that a key may take, report on the one that the user chose: its fault lies inside the value.
  const inner = issue.code === "invalid_union" && issue.errors.flat().find((candidate) => candidate.path.length > 0);
  if (inner) path.push(...(issue = inner).path);

  const [value, given] = [problem, stated].map((table) =>
    path.reduce<unknown>((parent, part) => (parent as Table)[part as string], table),
  );
  const parts = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${showName(String(part))}`));
  const key = parts.join("").slice(1);
  if (value === undefined) throw new InputError(`${key} is missing: ${issue.message}.`, key);
  const outcome = typeof given === "string" && typeof value === "number" ? `, which is ${showNumber(value)}` : "";
  throw new InputError(`${key} is ${showValue(given)}${outcome}, but ${issue.message}.${adviceOn(key, value)}`, key);
}
