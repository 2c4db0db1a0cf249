import { interpolateRainbow, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import type { Range } from "./ticks.js";

/** The red, green and blue bytes of evenly spaced colours, from low to high. */
export type ColourMap = Uint8Array;

// A GIF has 256 colours, and the text beside a map needs some of them.
const LEVELS = 224;
const MISSING = [224, 224, 224];

/** d3 writes a colour as "#rrggbb" or as "rgb(r, g, b)". */
function channels(colour: string): number[] {
  if (colour.startsWith("#")) return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return colour.slice(4, -1).split(",").map(Number);
}

export function tabulate(interpolate: (t: number) => string): ColourMap {
  return Uint8Array.from(Array.from({ length: LEVELS }, (_, k) => channels(interpolate(k / (LEVELS - 1)))).flat());
}

/** Viridis: its lightness rises evenly, so it survives greyscale printing and colour blindness. */
export const SEQUENTIAL: ColourMap = tabulate(interpolateViridis);

/** Its two ends are the same colour, so an angle shows no seam at ±π. */
export const CYCLIC: ColourMap = tabulate(interpolateRainbow);

/** From blue through white to red, for values of either sign. */
export const DIVERGING: ColourMap = /* @__PURE__ */ tabulate((t) => interpolateRdBu(1 - t));

/** The colour of a line, from light at 0 to dark at 1. It leaves out the yellow of viridis, which is faint on white. */
export function colourInTime(share: number): string {
  return interpolateViridis(0.85 * (1 - share));
}

/** Each colour in steps towards white and towards black: what smooth lines are drawn with, where they cross too. */
export function tints(colours: readonly string[]): ColourMap {
  const steps = Math.floor(LEVELS / colours.length / 2);
  const towards = (colour: string, end: number): number[][] =>
    Array.from({ length: steps }, (_, k) =>
      channels(colour).map((byte) => Math.round(byte + ((end - byte) * k) / steps)),
    );
  return Uint8Array.from(colours.flatMap((colour) => [...towards(colour, 255), ...towards(colour, 0)]).flat());
}

/** RGBA bytes, as in an `ImageData`. Values beyond the range take its ends; NaN, for "no value", is light grey. */
export function paint(values: ArrayLike<number>, [low, high]: Range, map: ColourMap): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * values.length).fill(255);
  const last = map.length / 3 - 1;
  for (let k = 0; k < values.length; k++) {
    const level = Math.round(last * Math.min(Math.max((values[k] - low) / (high - low || 1), 0), 1));
    for (let c = 0; c < 3; c++) pixels[4 * k + c] = Number.isNaN(level) ? MISSING[c] : map[3 * level + c];
  }
  return pixels;
}
