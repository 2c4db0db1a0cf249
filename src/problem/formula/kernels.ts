/**
 * The operations that dominate the time of most formulas, each with loops of its own.
 * Every one works in place on its first argument, and all its arguments have the same shape.
 */
import * as complex from "./complex.js";
import * as elementary from "./elementary.js";
import type { Field } from "./field.js";

function accumulate(a: Float64Array, b: Float64Array, sign: number, size: number): void {
  for (let k = 0; k < size; k++) a[k] += sign * b[k];
}

function scale(a: Float64Array, b: Float64Array, size: number): void {
  for (let k = 0; k < size; k++) a[k] *= b[k];
}

export function add(a: Field, b: Field, sign: 1 | -1): void {
  accumulate(a.re, b.re, sign, a.size);
  if (!b.isComplex) return;
  a.makeComplex();
  accumulate(a.im, b.im, sign, a.size);
}

export function flipSign(values: Float64Array, size: number): void {
  for (let k = 0; k < size; k++) values[k] = -values[k];
}

function multiplyComplex({ re, im, size }: Field, { re: otherRe, im: otherIm }: Field): void {
  for (let k = 0; k < size; k++) {
    const x = re[k];
    re[k] = x * otherRe[k] - im[k] * otherIm[k];
    im[k] = x * otherIm[k] + im[k] * otherRe[k];
  }
}

export function multiply(a: Field, b: Field): void {
  if (a.isComplex && b.isComplex) return multiplyComplex(a, b);
  if (b.isComplex) {
    a.makeComplex();
    a.im.set(a.re.subarray(0, a.size));
  }
  if (a.isComplex) scale(a.im, b.isComplex ? b.im : b.re, a.size);
  scale(a.re, b.re, a.size);
}

function eachComplex(a: Field, b: Field, f: typeof complex.divide): void {
  a.makeComplex();
  b.makeComplex();
  for (let k = 0; k < a.size; k++) {
    // Adding 0 turns -0 into 0, so that a real number is on the upper side of a cut however it arose.
    const value = f(a.re[k], a.im[k] + 0, b.re[k], b.im[k]);
    a.re[k] = value[0];
    a.im[k] = value[1];
  }
}

export function divide(a: Field, b: Field): void {
  if (b.isComplex) return eachComplex(a, b, complex.divide);
  const { size, re: divisor } = b;
  for (const part of a.isComplex ? [a.re, a.im] : [a.re]) {
    for (let k = 0; k < size; k++) part[k] /= divisor[k];
  }
}

export function power(a: Field, b: Field): void {
  const { re: base, size } = a;
  const exponent = b.re;
  let isReal = !a.isComplex && !b.isComplex;
  for (let k = 0; isReal && k < size; k++) isReal = base[k] >= 0 || Number.isInteger(exponent[k]);
  if (!isReal) return eachComplex(a, b, complex.power);
  for (let k = 0; k < size; k++) base[k] = elementary.pow(base[k], exponent[k]);
}

export function exp({ re, im, size, isComplex }: Field): void {
  for (let k = 0; k < size; k++) re[k] = re[k] === 0 ? 1 : elementary.exp(re[k]);
  if (!isComplex) return;
  for (let k = 0; k < size; k++) {
    const phase = im[k];
    if (phase === 0) continue;
    im[k] = re[k] * elementary.sin(phase);
    re[k] *= elementary.cos(phase);
  }
}

export function sech({ re, size }: Field): void {
  for (let k = 0; k < size; k++) re[k] = 1 / elementary.cosh(re[k]);
}
