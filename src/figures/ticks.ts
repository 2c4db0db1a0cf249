import { scaleLinear } from "d3-scale";

export interface Tick {
  value: number;
  text: string;
}

export type Range = readonly [low: number, high: number];

export function powerOfTen(exponent: number): string {
  return "10" + [...String(exponent)].map((c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)])).join("");
}

function scientific(value: number): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential().replace(/^-/, "−").split("e");
  return (mantissa === "1" ? "" : `${mantissa}×`) + powerOfTen(Number(exponent));
}

/** A number as it is typeset: 0.25, −3, 2.5×10⁻⁷. */
export function typeset(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size < 1e-3 || size >= 1e6 ? scientific(rounded) : String(rounded).replace("-", "−");
}

/** About `count` round values, all written in the same style. */
export function linearTicks(range: Range, count: number): Tick[] {
  const scale = scaleLinear().domain(range);
  const size = Math.max(Math.abs(range[0]), Math.abs(range[1]));
  const text =
    size < 1e-3 || size >= 1e6
      ? (value: number) => scientific(Number(value.toPrecision(14)))
      : scale.tickFormat(count, "f");
  return scale.ticks(count).map((value) => ({ value, text: text(value) }));
}

/** Powers of ten, thinned to at most `count`; finer values when the range holds fewer than two. */
export function logTicks([low, high]: Range, count: number): Tick[] {
  const [first, last] = [Math.ceil(Math.log10(low)), Math.floor(Math.log10(high))];
  if (last > first) {
    const stride = Math.ceil((last - first + 1) / count);
    const exponents = Array.from({ length: last - first + 1 }, (_, k) => first + k).filter((k) => k % stride === 0);
    return exponents.map((k) => ({ value: Number(`1e${k}`), text: powerOfTen(k) }));
  }
  const values = [first - 1, first].flatMap((k) => [1, 2, 5].map((mantissa) => Number(`${mantissa}e${k}`)));
  const inside = values.filter((value) => value >= low && value <= high);
  return inside.length > 1 ? ticksAt(inside) : linearTicks([low, high], 4);
}

export function ticksAt(values: readonly number[]): Tick[] {
  return values.map((value) => ({ value, text: typeset(value) }));
}
