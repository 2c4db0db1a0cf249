/** Brings keys and names to their one spelling, and refuses the keys that are unknown or repeated. */
import { InputError } from "../common/errors.js";
import { BOUNDARIES, EQUATION, METHOD_NAMES, OPERATORS, PROBLEM, SECTIONS } from "./schema.js";
import { closest, isSymbol, showList, showName } from "../common/wording.js";

export type Table = Record<string, unknown>;

/** The sections whose keys the user names. */
export const NAMED_SECTIONS = ["parameters", "observe"];

const TOP_KEYS = Object.keys(PROBLEM.shape);
const SECTION_KEYS = new Map(Object.entries(SECTIONS).map(([name, { shape }]) => [name, Object.keys(shape)]));

/** What the paper and other codes call our keys. */
const SYNONYMS = new Map(
  Object.entries({
    "equation.orders": ["alpha", "beta", "α", "β"],
    "equation.nu": ["ν"],
    "equation.eta": ["η"],
    "equation.kappa": ["κ"],
    "equation.xi": ["ξ"],
    "equation.gamma": ["γ"],
    "equation.potential": ["v"],
    "equation.source": ["forcing"],
    "grid.boundary": ["bc", "boundaries"],
    "grid.intervals": ["n", "nx", "ny", "nz", "points", "size"],
    "initial.expression": ["formula", "u0"],
    "time.start": ["t0", "tmin", "begin"],
    "time.end": ["t", "tmax", "final"],
    "time.steps": ["m", "nt"],
    "time.step": ["dt", "tau", "τ"],
    "method.rank": ["r"],
    parameters: ["params"],
    observe: ["observables"],
  }).flatMap(([key, words]) => words.map((word) => [word, key] as const)),
);

export function isTable(value: unknown): value is Table {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function foldKey(key: string): string {
  return key.normalize("NFKC").trim().toLowerCase();
}

/** The key that was most likely meant, with its section. */
function meantKey(folded: string, section: string | undefined, known: string[]): string | undefined {
  const home = [...SECTION_KEYS].find(([, keys]) => keys.includes(folded))?.[0];
  if (home) return `${home}.${folded}`;
  if (TOP_KEYS.includes(folded)) return `${folded}, outside ${section}`;
  const synonym = SYNONYMS.get(folded);
  // Among the coefficients, another letter is another term. To offer the nearest key would change the equation.
  if (section === "equation" && isSymbol(folded)) return synonym?.startsWith("equation.") ? synonym : undefined;
  const near = closest(folded, known);
  return synonym ?? (near && (section === undefined ? near : `${section}.${near}`));
}

function unknownKey(typed: string, section: string | undefined, known: string[]): InputError {
  const prefix = section === undefined ? "" : `${section}.`;
  const folded = foldKey(typed);
  const meant = meantKey(folded, section, known);
  let advice = meant ? `Did you mean ${meant}?` : `The keys of ${section ?? "a problem"} are ${showList(known)}.`;
  const mayBeTerm = section === "equation" || (section === undefined && (meant ?? "equation.").startsWith("equation."));
  if (mayBeTerm && isSymbol(folded)) {
    advice += ` Papers differ in their letters, so match each term to ${EQUATION}, where equation.orders = [alpha, beta].`;
  }
  return new InputError(`${prefix}${showName(typed)} is not a known key. ${advice}`, prefix + typed);
}

function foldTable(table: Table, section: string | undefined, known: string[]): Table {
  const folded: Table = {};
  for (const [typed, value] of Object.entries(table)) {
    const key = foldKey(typed);
    if (value === undefined || (section === undefined && key === "$schema")) continue;
    if (!known.includes(key)) throw unknownKey(typed, section, known);
    if (key in folded) {
      const path = section === undefined ? key : `${section}.${key}`;
      throw new InputError(`${path} is given twice, once as ${showName(typed)}. Keep one.`, path);
    }
    folded[key] = value;
  }
  return folded;
}

function foldName(section: unknown, key: string, known: readonly string[]): void {
  if (!isTable(section) || !(key in section)) return;
  const fold = (name: unknown): unknown =>
    (typeof name === "string" && known.find((one) => one === foldKey(name).replace(/[_ ]/g, "-"))) || name;
  section[key] = Array.isArray(section[key]) ? section[key].map(fold) : fold(section[key]);
}

/** A copy of `problem` and of its sections. The names of parameters and observables keep their case. */
export function canonicalKeys(problem: Table): Table {
  const copy = foldTable(problem, undefined, TOP_KEYS);
  for (const [section, keys] of SECTION_KEYS) {
    const value = copy[section];
    if (isTable(value)) copy[section] = foldTable(value, section, keys);
  }
  for (const section of NAMED_SECTIONS) if (isTable(copy[section])) copy[section] = { ...copy[section] };
  foldName(copy.equation, "operator", OPERATORS);
  foldName(copy.grid, "boundary", BOUNDARIES);
  foldName(copy.method, "name", METHOD_NAMES);
  return copy;
}
