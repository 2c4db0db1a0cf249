/** Which quantities a sweep has. Its definition decides, so the summary has the same columns however far it is. */
import { InputError } from "../common/errors.js";
import { showList, showName, showValue } from "../common/wording.js";
import { isTable } from "../problem/keys.js";
import { Cases, type Definition } from "./cases.js";
import { AUTO, EXACT, OBSERVED, SAMPLED, USUAL } from "./quantities.js";
import { covers } from "./variation.js";

const DECIDING_KEYS = ["observe", "exact", "time.samples", "grid.intervals", "grid.accuracy"];

/** The quantities that only some problems have, and what they need. */
const OPTIONAL = [
  [AUTO, 'grid.accuracy = "auto"'],
  [SAMPLED, "time.samples or observe"],
  [EXACT, "exact"],
] as const;

/** For a definition whose cases have been checked. */
export function columnsOf(definition: Definition): string[] {
  const decides = (key: string): boolean => DECIDING_KEYS.some((other) => covers(key, other) || covers(other, key));
  const cases = new Cases({ ...definition, vary: definition.vary.filter(({ key }) => decides(key)) });
  const names = new Set<string>();
  let [isAuto, isSampled, isExact] = [false, false, false];
  for (let number = 1; number <= cases.count; number++) {
    const { grid, observe, exact, time } = cases.stated(number);
    for (const name of Object.keys(isTable(observe) ? observe : {})) names.add(name);
    isAuto ||= isTable(grid) && (grid.accuracy === "auto" || grid.intervals === undefined);
    isSampled ||= names.size > 0 || (isTable(time) && time.samples !== undefined);
    isExact ||= exact !== undefined;
  }
  const fixed = Object.keys({ ...USUAL, ...(isAuto && AUTO), ...(isSampled && SAMPLED), ...(isExact && EXACT) });
  return [...fixed, ...[...names].map((name) => OBSERVED + name)];
}

/** The column that a user means. A name under `observe` needs no prefix, unless a column has that name too. */
export function columnNamed(typed: string, columns: readonly string[]): string {
  const column = [typed, OBSERVED + String(typed).replace(/^observe\./, "")].find((name) => columns.includes(name));
  if (column !== undefined) return column;
  const need = OPTIONAL.find(([quantities]) => Object.hasOwn(quantities, typed))?.[1];
  const advice = need ? `It needs ${need} in the problem.` : `Choose ${showList(columns.map(showName), "or")}.`;
  throw new InputError(`This sweep cannot plot ${showValue(typed)}. ${advice}`);
}
