/** What a sweep varies, and how its cases are numbered. */
import { InputError } from "../common/errors.js";
import { showList, showValue } from "../common/wording.js";
import { LIMITS } from "../problem/limits.js";
import { parseOverride, type Override } from "../problem/overrides.js";
import { parseValues } from "./values.js";

export interface Variation {
  /** Such as `time.end`, `method` or `equation.orders[1]`. */
  key: string;
  values: unknown[];
}

/** Where a key points: a section, one of its keys, or that key's entry for one axis. */
export interface Place {
  path: Override["path"];
  axis?: number;
}

const PER_AXIS = ["equation.orders", "grid.intervals", "grid.domain", "grid.boundary"];

export function placeOf(key: string): Place {
  const [, name = key, index] = /^(.*)\[(\d{1,9})\]\s*$/s.exec(key) ?? [];
  if (!/^\s*[^\s.=[][^.=[]*(\.\s*[^\s.=[][^.=[]*)?$/.test(name)) {
    throw new InputError(`${showValue(key)} is not a key. Write one as equation.gamma or equation.orders[0].`);
  }
  const { path } = parseOverride(`${name}=`);
  if (index !== undefined && !PER_AXIS.includes(path.join("."))) {
    throw new InputError(`${showValue(key)} names an axis, but only ${showList(PER_AXIS)} have an entry for each.`);
  }
  return { path, axis: index === undefined ? undefined : Number(index) };
}

export function keyOf({ path, axis }: Place): string {
  return path.filter(Boolean).join(".") + (axis === undefined ? "" : `[${axis}]`);
}

/** Whether setting `outer` sets all of `inner`. */
export function covers(outer: string, inner: string): boolean {
  return inner === outer || inner.startsWith(`${outer}.`) || inner.startsWith(`${outer}[`);
}

/** A value as it is typed, and as it stands in the summary. */
export function valueText(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

function variationOf(typed: string, given: unknown): Variation {
  const key = keyOf(placeOf(typed));
  const isList = Array.isArray(given) || ArrayBuffer.isView(given);
  const values = typeof given === "string" ? parseValues(key, given) : isList ? [...(given as unknown[])] : [];
  if (values.length === 0 || values.some((value) => value == null || typeof value === "function")) {
    throw new InputError(`${key} is varied over ${showValue(given)}, but that must be a list of values.`, key);
  }
  const seen = new Set<string>();
  for (const value of values) {
    const text = valueText(value);
    if (seen.has(text)) throw new InputError(`${key} has the value ${showValue(value)} twice. Keep one.`, key);
    seen.add(text);
  }
  return { key, values };
}

/**
 * @param given Each key with a list of values, or with text as for `--vary`.
 * @param fixed What `--set` has set.
 */
export function variationsOf(given: readonly [string, unknown][], fixed: readonly Override[] = []): Variation[] {
  const vary = given.map(([key, values]) => variationOf(key, values));
  vary.forEach(({ key }, k) => {
    const hidden = vary.slice(0, k).find((earlier) => covers(key, earlier.key))?.key;
    if (hidden === key) throw new InputError(`${key} is varied twice. Give all its values in one list.`, key);
    if (hidden) throw new InputError(`${key} would replace ${hidden}, which is varied too. Put ${key} first.`, key);
    const set = fixed.map(keyOf).find((other) => covers(key, other));
    if (set) throw new InputError(`${set} is both set and varied. Keep one.`, key);
  });
  if (caseCount(vary) > LIMITS.sweepCases) {
    const sizes = vary.map(({ values }) => values.length).join(" × ");
    throw new InputError(`This sweep has ${sizes} cases, but the limit is ${LIMITS.sweepCases}. Split it.`);
  }
  return vary;
}

export function caseCount(vary: readonly Variation[]): number {
  return vary.reduce((count, { values }) => count * values.length, 1);
}

/** Which value of each key a case has. Cases count from 1, and the last key changes fastest. */
export function positionsOf(vary: readonly Variation[], number: number): number[] {
  return vary.map(({ values }, k) => Math.floor((number - 1) / caseCount(vary.slice(k + 1))) % values.length);
}

export function valuesOf(vary: readonly Variation[], number: number): unknown[] {
  return positionsOf(vary, number).map((position, k) => vary[k].values[position]);
}

/** Such as "case 3 (equation.nu = 1, method.rank = 4)". */
export function caseName(vary: readonly Variation[], number: number): string {
  const settings = valuesOf(vary, number).map((value, k) => `${vary[k].key} = ${showValue(value)}`);
  return `case ${number}${settings.length > 0 ? ` (${settings.join(", ")})` : ""}`;
}
