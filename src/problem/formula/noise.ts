/** Noise that is a pure function of a seed and the grid indices, so that every subgrid sees the same field. */
import * as elementary from "./elementary.js";
import type { Field } from "./field.js";

export const NOISE_KINDS = ["rand", "randn", "noise"] as const;
export type NoiseKind = (typeof NOISE_KINDS)[number];

/** Folds `word` into `state` with the finalizer of MurmurHash3, in which every input bit moves every output bit. */
function mix(state: number, word: number): number {
  let bits = state ^ Math.imul(word + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** Writes numbers that are uniform in (0, 1). */
function fillUniform(out: Float64Array, key: number, [xs, ys, zs]: readonly Int32Array[]): void {
  let at = 0;
  for (const i of xs) {
    const row = mix(key, i);
    for (const j of ys) {
      // The row enters twice, so that two rows are never rearrangements of each other.
      const line = mix(mix(row, j), row);
      if (zs) for (const k of zs) out[at++] = ((mix(mix(line, k), line) >>> 0) + 0.5) / 2 ** 32;
      else out[at++] = ((line >>> 0) + 0.5) / 2 ** 32;
    }
  }
}

/** Replaces `field`, which holds the seed, by noise on the subgrid `indices`. */
export function fillNoise(field: Field, kind: NoiseKind, indices: readonly Int32Array[]): void {
  const seed = new DataView(new ArrayBuffer(8));
  seed.setFloat64(0, field.re[0] + 0);
  const key = mix(mix(NOISE_KINDS.indexOf(kind), seed.getInt32(0)), seed.getInt32(4));
  field.reset(indices.map((list) => list.length));
  fillUniform(field.re, mix(key, 0), indices);
  if (kind === "rand") return;

  // The Box-Muller transform.
  field.makeComplex();
  const { re, im, size } = field;
  fillUniform(im, mix(key, 1), indices);
  const variance = kind === "randn" ? 1 : 0.5;
  for (let k = 0; k < size; k++) {
    const radius = Math.sqrt(-2 * variance * elementary.log(re[k]));
    re[k] = radius * elementary.cos(2 * Math.PI * im[k]);
    im[k] = radius * elementary.sin(2 * Math.PI * im[k]);
  }
  field.isComplex = kind === "noise";
}
