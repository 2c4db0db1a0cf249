/** Elementary functions of x + iy, on their principal branches. The sign of a zero y picks the side of a cut. */
import * as elementary from "./elementary.js";

export type Complex = readonly [number, number];

/** Smith's division, which does not overflow in the intermediate products. */
export function divide(a: number, b: number, c: number, d: number): Complex {
  if (d === 0) return [a / c, b === 0 ? 0 : b / c];
  if (Math.abs(c) === Infinity || Math.abs(d) === Infinity) return [a * 0, b * 0];
  if (Math.abs(c) >= Math.abs(d)) {
    const ratio = d / c;
    const scale = c + d * ratio;
    return [(a + b * ratio) / scale, (b - a * ratio) / scale];
  }
  const ratio = c / d;
  const scale = c * ratio + d;
  return [(a * ratio + b) / scale, (b * ratio - a) / scale];
}

export function reciprocal([x, y]: Complex): Complex {
  return divide(1, 0, x, y);
}

export function log(x: number, y: number): Complex {
  return [elementary.log(Math.hypot(x, y)), Math.atan2(y, x)];
}

export function sqrt(x: number, y: number): Complex {
  if (x === 0 && y === 0) return [0, y];
  const larger = Math.sqrt(Math.abs(x) / 2 + Math.hypot(x, y) / 2);
  if (x >= 0) return [larger, y / (2 * larger)];
  return [Math.abs(y) / (2 * larger), y < 0 || Object.is(y, -0) ? -larger : larger];
}

export function power(x: number, y: number, p: number, q: number): Complex {
  if (q === 0 && y === 0 && (x >= 0 || Number.isInteger(p))) return [elementary.pow(x, p), 0];
  if (q === 0 && p === 0.5) return sqrt(x, y);
  if (q === 0 && Number.isInteger(p) && Math.abs(p) <= 1024) {
    let [re, im] = [1, 0];
    for (let bits = Math.abs(p); bits > 0; bits >>= 1) {
      if (bits & 1) [re, im] = [re * x - im * y, re * y + im * x];
      [x, y] = [x * x - y * y, 2 * x * y];
    }
    return p < 0 ? reciprocal([re, im]) : [re, im];
  }
  if (x === 0 && y === 0) return p > 0 ? [0, 0] : [NaN, NaN];
  const [logModulus, angle] = log(x, y);
  const modulus = elementary.exp(p * logModulus - q * angle);
  const phase = p * angle + q * logModulus;
  return [modulus * elementary.cos(phase), modulus * elementary.sin(phase)];
}

export function sinh(x: number, y: number): Complex {
  return [elementary.sinh(x) * elementary.cos(y), elementary.cosh(x) * elementary.sin(y)];
}

export function cosh(x: number, y: number): Complex {
  return [elementary.cosh(x) * elementary.cos(y), elementary.sinh(x) * elementary.sin(y)];
}

export function tanh(x: number, y: number): Complex {
  const [real, imaginary] = [elementary.tanh(x), elementary.tan(y)];
  return divide(real, imaginary, 1, real * imaginary);
}

// The inverse functions follow Kahan, "Branch cuts for complex elementary functions" (1987).

export function asin(x: number, y: number): Complex {
  const [[a, b], [c, d]] = [sqrt(1 - x, -y), sqrt(1 + x, y)];
  return [Math.atan2(x, a * c - b * d), Math.asinh(a * d - b * c)];
}

export function acos(x: number, y: number): Complex {
  const [[a, b], [c, d]] = [sqrt(1 - x, -y), sqrt(1 + x, y)];
  return [2 * Math.atan2(a, c), Math.asinh(b * c - a * d)];
}

export function acosh(x: number, y: number): Complex {
  const [[a, b], [c, d]] = [sqrt(x - 1, y), sqrt(x + 1, y)];
  return [Math.asinh(a * c + b * d), 2 * Math.atan2(b, c)];
}

export function atanh(x: number, y: number): Complex {
  const real = Math.log1p((4 * Math.abs(x)) / ((1 - Math.abs(x)) ** 2 + y * y)) / 4;
  return [Math.sign(x) * real, Math.atan2(2 * y, (1 - x) * (1 + x) - y * y) / 2];
}

/** z ↦ −i f(iz), which turns sinh into sin, asin into asinh, and so on. */
export function rotated(f: (x: number, y: number) => Complex): (x: number, y: number) => Complex {
  return (x, y) => {
    const [re, im] = f(-y, x);
    return [im, -re];
  };
}
