/** Which quantities a sweep has. Its definition decides, so the summary has the same columns however far it is. */
import { InputError } from "../common/errors.js";
import { showList, showName, showValue } from "../common/wording.js";
import { isTable } from "../problem/keys.js";
import { Cases, type Definition } from "./cases.js";
import { EXACT, OBSERVED, SAMPLED, USUAL } from "./quantities.js";
import { covers } from "./variation.js";

const DECIDING_KEYS = ["observe", "exact", "time.samples"];

/** For a definition whose cases have been checked. */
export function columnsOf(definition: Definition): string[] {
  const decides = (key: string): boolean => DECIDING_KEYS.some((other) => covers(key, other) || covers(other, key));
  const cases = new Cases({ ...definition, vary: definition.vary.filter(({ key }) => decides(key)) });
  const names = new Set<string>();
  let [isSampled, isExact] = [false, false];
  for (let number = 1; number <= cases.count; number++) {
    const { observe, exact, time } = cases.stated(number);
    for (const name of Object.keys(isTable(observe) ? observe : {})) names.add(name);
    isSampled ||= names.size > 0 || (isTable(time) && time.samples !== undefined);
    isExact ||= exact !== undefined;
  }
  const fixed = Object.keys({ ...USUAL, ...(isSampled && SAMPLED), ...(isExact && EXACT) });
  return [...fixed, ...[...names].map((name) => OBSERVED + name)];
}

/** The column that a user means. A name under `observe` needs no prefix, unless a column has that name too. */
export function columnNamed(typed: string, columns: readonly string[]): string {
  const column = [typed, OBSERVED + String(typed).replace(/^observe\./, "")].find((name) => columns.includes(name));
  if (column !== undefined) return column;
  const advice = Object.hasOwn(SAMPLED, typed)
    ? "It needs time.samples or observe in the problem."
    : Object.hasOwn(EXACT, typed)
      ? "It needs exact in the problem."
      : `Choose ${showList(columns.map(showName), "or")}.`;
  throw new InputError(`This sweep cannot plot ${showValue(typed)}. ${advice}`);
}
