/** The values of a varied key, as they are typed: items and ranges between commas. */
import { InputError } from "../common/errors.js";
import { showValue } from "../common/wording.js";
import { LIMITS } from "../problem/limits.js";
import { holdsText, parseOverride, parseValue } from "../problem/overrides.js";

const DIGITS = 14;

/** Splits at the commas that are outside brackets and quotes. An apostrophe inside a word is no quote. */
function splitItems(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/(?<=(?:^|[,=:[{])\s{0,80})(?:"[^"]*"|'[^']*')|./gs)) {
    if (/^[[({]$/.test(token)) depth++;
    if (/^[\])}]$/.test(token)) depth--;
    if (token === "," && depth <= 0) items.push("");
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

/** Drops the rounding noise of arithmetic on numbers as large as `scale`, so that −0.3 + 3 × 0.1 is 0. */
function tidy(value: number, scale: number): number {
  const exponent = (of: number): number => Math.floor(Math.log10(Math.abs(of)));
  const digits = DIGITS - (exponent(scale) - exponent(value));
  return digits >= 1 ? Number(value.toPrecision(digits)) : 0;
}

function series(count: number, valueAt: (k: number) => number): number[] {
  if (count > LIMITS.sweepCases) throw new InputError(`has more than ${LIMITS.sweepCases} values, which is the limit`);
  return Array.from({ length: count }, (_, k) => valueAt(k));
}

function stepped(numbers: number[]): number[] {
  const [first, step, last] = numbers.length === 2 ? [numbers[0], 1, numbers[1]] : numbers;
  const steps = first === last ? 0 : Math.floor((last - first) / step + 1e-9);
  // Python's order, first:last:step, nearly always ends here.
  if (first !== last && (step === 0 || steps < 1)) {
    throw new InputError(`does not lead from ${first} to ${last} in steps of ${step}. A range is first:step:last`);
  }
  const scale = Math.max(Math.abs(first), Math.abs(last));
  return series(steps + 1, (k) => (k === 0 ? first : tidy(first + k * step, scale)));
}

function spaced(name: string, [first, last, count]: number[]): number[] {
  if (!Number.isInteger(count) || count < 2) throw new InputError("needs a whole count of 2 or more");
  const geometric = name === "geomspace";
  if (geometric && Math.sign(first) * Math.sign(last) <= 0) {
    throw new InputError("needs two ends of the same sign, and neither may be 0");
  }
  return series(count, (k) => {
    if (k === 0 || k === count - 1) return k === 0 ? first : last;
    const share = k / (count - 1);
    const value = geometric ? first * (last / first) ** share : first * (1 - share) + last * share;
    return tidy(value, geometric ? value : Math.max(Math.abs(first), Math.abs(last)));
  });
}

/** The numbers of a range, or nothing if the item is not one. */
function expandRange(item: string): number[] | undefined {
  const [, name, inside] = /^(linspace|geomspace)\s*\((.*)\)$/s.exec(item) ?? [];
  if (name === undefined && !/^[-+.\d][^:]*:/.test(item)) return undefined;
  const numbers = (inside?.split(",") ?? item.split(":")).map((text) => (text.trim() === "" ? NaN : Number(text)));
  if (!numbers.every(Number.isFinite) || numbers.length > 3 || (name && numbers.length < 3)) {
    throw new InputError(`must be ${name ? `${name}(first,last,count)` : "first:step:last"}, with numbers`);
  }
  return name ? spaced(name, numbers) : stepped(numbers);
}

/** Each item is read as the value of `--set` is. The keys of `initial` have no ranges, since a file's name may look like one. */
export function parseValues(key: string, text: string): unknown[] {
  const { path } = parseOverride(`${key.replace(/\[\d+\]$/, "")}=`);
  const [isText, isInitial] = [holdsText(path), path[0] === "initial"];
  return splitItems(isInitial ? text : text.replaceAll("−", "-")).flatMap((item): unknown[] => {
    if (item === "") throw new InputError(`${key} has an empty value in ${showValue(text)}.`, key);
    try {
      return (isInitial ? undefined : expandRange(item)) ?? [parseValue(item, isText)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${key}: the range ${showValue(item)} ${error.message}.`, key);
    }
  });
}
