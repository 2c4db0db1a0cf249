/** `--set key=value`. */
import { parse } from "smol-toml";
import { InputError } from "../common/errors.js";
import { NAME } from "../formula/tokens.js";
import { canonicalKeys, foldKey, isTable, NAMED_SECTIONS, type Table } from "./keys.js";
import { LIMITS } from "./limits.js";
import { METHODS } from "./methods.js";
import { METHOD_OPTIONS } from "./method-choice.js";
import { TERMS } from "./schema.js";
import { showValue } from "../common/wording.js";

export interface Override {
  /** A section, or a section and one of its keys. */
  path: [string, string?];
  /** `undefined` removes the key. */
  value: unknown;
}

/** Keys that exclude each other: setting one removes the others. */
const RIVALS = new Map([
  ["time.step", ["steps"]],
  ["time.steps", ["step"]],
  ["initial.expression", ["file", "variable"]],
  ["initial.file", ["expression"]],
]);

/** Whether a key holds a formula or a name, and never a number or a list. */
export function holdsText([section, key]: Override["path"]): boolean {
  return ["initial", "exact", "observe"].includes(section) || (section === "equation" && TERMS.some((t) => t === key));
}

/** The items of a list whose texts have lost their quotes to a shell, as in [-L, max(a, b)]. */
function bareItems(text: string): string[] | undefined {
  if (!/^\[.*\]$/s.test(text)) return undefined;
  const items = [""];
  let depth = 0;
  for (const character of text.slice(1, -1)) {
    depth += Number("[(".includes(character)) - Number("])".includes(character));
    if (depth < 0 || depth >= LIMITS.fileNesting) return undefined;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return depth === 0 && items.every((item) => item.trim() !== "") ? items : undefined;
}

/** @param isText The value is a formula or a name, even if it looks like a number. */
export function parseValue(text: string, isText: boolean): unknown {
  if (text === "") return undefined;
  if (isText && /^'.*'$|^".*"$/s.test(text)) return text.slice(1, -1);
  if (isText && !/^[[{]/.test(text)) return text;
  const plain = isText ? text : text.replaceAll("−", "-");
  if (!Number.isNaN(Number(plain))) return Number(plain);
  if (!isText && /^(true|false)$/.test(text)) return text === "true";
  if (!/^[[{"']/.test(text)) return text;
  const readers = [() => parse(`value = ${plain}`, { maxDepth: LIMITS.fileNesting }).value, () => JSON.parse(plain)];
  for (const read of readers) {
    try {
      return read();
    } catch {
      // What nothing can read stays text, which the check of its key then refuses by name.
    }
  }
  return (isText ? undefined : bareItems(text)?.map((item) => parseValue(item.trim(), false))) ?? text;
}

/** Reads `section.key=value`. The value is a number, a list, a table or text; an empty one removes the key. */
export function parseOverride(text: string): Override {
  const equals = text.indexOf("=");
  const parts = text.slice(0, Math.max(equals, 0)).split(".");
  if (parts.length > 2 || parts.some((part) => part.trim() === "" || part.includes("["))) {
    throw new InputError(`${showValue(text)} is not a setting. Write one as time.end=2 or equation.orders=[1.2,1.9].`);
  }
  const section = foldKey(parts[0]);
  const key = parts.length < 2 ? undefined : NAMED_SECTIONS.includes(section) ? parts[1].trim() : foldKey(parts[1]);
  return { path: [section, key], value: parseValue(text.slice(equals + 1).trim(), holdsText([section, key])) };
}

/** Whether a formula has the variable u, itself or in a shorthand. It then goes with a file, and is no rival to it. */
function mentionsU(formula: unknown, parameters: unknown): boolean {
  const stated = new Map(Object.entries(isTable(parameters) ? parameters : {}));
  const namesIn = (text: unknown): string[] => (typeof text === "string" && text.match(new RegExp(NAME, "g"))) || [];
  const names = new Set(namesIn(formula));
  for (const name of names) namesIn(stated.get(name)).forEach((inner) => names.add(inner));
  return names.has("u") && !stated.has("u") && !stated.has("U");
}

/** A copy of `problem` with the overrides in place, less the keys of `problem` that they make pointless. */
export function applyOverrides(problem: Table, overrides: readonly Override[]): Table {
  const original = canonicalKeys(problem);
  const sections = new Map(Object.entries(original));
  const isSet = (section: string, key: string): boolean =>
    overrides.some(({ path }) => path[0] === section && (path[1] ?? key) === key);

  for (const { path, value } of overrides) {
    const [section, key] = path;
    if (key === undefined) {
      sections.set(section, value);
      continue;
    }
    const current = sections.get(section);
    const table = new Map(Object.entries(isTable(current) ? current : {}));
    if (section === "initial" && typeof current === "string") table.set("expression", current);
    // As in a formula, a parameter may be named in another case if only one could be meant.
    const alike = [...table.keys()].filter((name) => foldKey(name) === foldKey(key));
    const name = alike.length === 1 ? alike[0] : key;
    if (value === undefined) {
      table.delete(name);
    } else {
      table.set(name, value);
      const rivals = mentionsU(table.get("expression"), sections.get("parameters")) ? [] : RIVALS.get(path.join("."));
      for (const rival of rivals ?? []) if (!isSet(section, rival)) table.delete(rival);
    }
    sections.set(section, Object.fromEntries(table));
  }

  const result = canonicalKeys(Object.fromEntries(sections));
  const { method } = result;
  if (isTable(method) && isSet("method", "name")) {
    const kind = Object.entries(METHODS).find(([name]) => name === (method.name ?? "adaptive"))?.[1].rank;
    for (const [option, owner] of Object.entries(METHOD_OPTIONS)) {
      if (owner !== kind && !isSet("method", option)) delete method[option];
    }
  }
  return result;
}
