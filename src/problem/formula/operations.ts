/** Every operator and function of the formula language, but for noise. */
import * as complex from "./complex.js";
import type { Complex } from "./complex.js";
import * as elementary from "./elementary.js";
import type { Field } from "./field.js";
import * as kernels from "./kernels.js";

export interface Operation {
  arity: number;
  /** Leaves the result in the first argument. All arguments have the same shape. */
  apply(...args: Field[]): void;
  /** The result is NaN wherever an argument has an imaginary part. */
  realOnly?: boolean;
}

type RealFunction = (x: number) => number;
type ComplexFunction = (x: number, y: number) => Complex;

/** A function that is real on the interval `[low, high]`, and stays on the real path while its argument is inside. */
function analytic(real: RealFunction, general: ComplexFunction, low = -Infinity, high = Infinity): Operation {
  const apply = (a: Field): void => {
    for (let k = 0; !a.isComplex && k < a.size; k++) if (a.re[k] < low || a.re[k] > high) a.makeComplex();
    const { re, im, size, isComplex } = a;
    for (let k = 0; k < size; k++) {
      if (!isComplex || (im[k] === 0 && re[k] >= low && re[k] <= high)) re[k] = real(re[k]);
      else [re[k], im[k]] = general(re[k], im[k] + 0);
    }
  };
  return { arity: 1, apply };
}

/** A real function of a complex number. */
function measure(f: (x: number, y: number) => number): Operation {
  const apply = (a: Field): void => {
    const { re, im, size, isComplex } = a;
    for (let k = 0; k < size; k++) re[k] = f(re[k], isComplex ? im[k] + 0 : 0);
    a.isComplex = false;
  };
  return { arity: 1, apply };
}

/** A function of one or two real numbers. It passes NaN on, so that a comparison cannot hide one. */
function ofReals(arity: 1 | 2, f: (x: number, y: number) => number | boolean): Operation {
  const apply = (a: Field, b = a): void => {
    for (let k = 0; k < a.size; k++) {
      const isReal = !(a.isComplex && a.im[k] !== 0) && !(b.isComplex && b.im[k] !== 0);
      a.re[k] = isReal && !Number.isNaN(a.re[k]) && !Number.isNaN(b.re[k]) ? Number(f(a.re[k], b.re[k])) : NaN;
    }
    a.isComplex = false;
  };
  return { arity, apply, realOnly: true };
}

function inverseOf(real: RealFunction, general: ComplexFunction): Operation {
  return analytic(
    (x) => 1 / real(x),
    (x, y) => complex.reciprocal(general(x, y)),
  );
}

function logarithm(real: RealFunction, ofBase: number): Operation {
  const general: ComplexFunction = (x, y) => complex.divide(...complex.log(x, y), ofBase, 0);
  return analytic(real, general, 0);
}

function where(condition: Field, yes: Field, no: Field): void {
  if (condition.isComplex || yes.isComplex || no.isComplex)
    [condition, yes, no].forEach((field) => field.makeComplex());
  const { re, im, size, isComplex } = condition;
  for (let k = 0; k < size; k++) {
    if (Number.isNaN(re[k])) continue;
    const chosen = re[k] !== 0 || (isComplex && im[k] !== 0) ? yes : no;
    re[k] = chosen.re[k];
    if (isComplex) im[k] = chosen.im[k];
  }
}

function conjugate(a: Field): void {
  if (a.isComplex) kernels.flipSign(a.im, a.size);
}

/** a + i b */
function fromParts(a: Field, b: Field): void {
  [a, b].forEach((field) => field.makeComplex());
  for (let k = 0; k < a.size; k++) [a.re[k], a.im[k]] = [a.re[k] - b.im[k], a.im[k] + b.re[k]];
}

function negate(a: Field): void {
  kernels.flipSign(a.re, a.size);
  conjugate(a);
}

export const PREFIX_OPERATORS = new Map<string, Operation>([
  ["+", { arity: 1, apply: () => {} }],
  ["-", { arity: 1, apply: negate }],
  ["!", ofReals(1, (x) => x === 0)],
]);

export const POWER: Operation = { arity: 2, apply: kernels.power };

/** The binary operators below `^`, from the loosest to the tightest. */
export const INFIX_LEVELS: Record<string, Operation>[] = [
  { "|": ofReals(2, (x, y) => x !== 0 || y !== 0) },
  { "&": ofReals(2, (x, y) => x !== 0 && y !== 0) },
  {
    "<": ofReals(2, (x, y) => x < y),
    "<=": ofReals(2, (x, y) => x <= y),
    ">": ofReals(2, (x, y) => x > y),
    ">=": ofReals(2, (x, y) => x >= y),
    "==": ofReals(2, (x, y) => x === y),
    "!=": ofReals(2, (x, y) => x !== y),
  },
  {
    "+": { arity: 2, apply: (a, b) => kernels.add(a, b, 1) },
    "-": { arity: 2, apply: (a, b) => kernels.add(a, b, -1) },
  },
  { "*": { arity: 2, apply: kernels.multiply }, "/": { arity: 2, apply: kernels.divide } },
];

const sin = complex.rotated(complex.sinh);
const tan = complex.rotated(complex.tanh);
const cos: ComplexFunction = (x, y) => complex.cosh(-y, x);
const sech = inverseOf(elementary.cosh, complex.cosh);

/** Each key lists the names of one function. */
const NAMED: Record<string, Operation> = {
  exp: { arity: 1, apply: kernels.exp },
  "log ln": logarithm(elementary.log, 1),
  log2: logarithm(Math.log2, Math.LN2),
  log10: logarithm(Math.log10, Math.LN10),
  sqrt: analytic(Math.sqrt, complex.sqrt, 0),
  "pow power": POWER,
  sin: analytic(elementary.sin, sin),
  cos: analytic(elementary.cos, cos),
  tan: analytic(elementary.tan, tan),
  sec: inverseOf(elementary.cos, cos),
  csc: inverseOf(elementary.sin, sin),
  cot: inverseOf(elementary.tan, tan),
  sinh: analytic(elementary.sinh, complex.sinh),
  cosh: analytic(elementary.cosh, complex.cosh),
  tanh: analytic(elementary.tanh, complex.tanh),
  sech: { arity: 1, apply: (a) => (a.isComplex ? sech.apply(a) : kernels.sech(a)) },
  csch: inverseOf(elementary.sinh, complex.sinh),
  coth: inverseOf(elementary.tanh, complex.tanh),
  "asin arcsin": analytic(Math.asin, complex.asin, -1, 1),
  "acos arccos": analytic(Math.acos, complex.acos, -1, 1),
  "atan arctan": analytic(Math.atan, complex.rotated(complex.atanh)),
  "asinh arcsinh": analytic(Math.asinh, complex.rotated(complex.asin)),
  "acosh arccosh": analytic(Math.acosh, complex.acosh, 1),
  "atanh arctanh": analytic(Math.atanh, complex.atanh, -1, 1),
  sinc: analytic(
    (x) => (x === 0 ? 1 : elementary.sin(Math.PI * x) / (Math.PI * x)),
    (x, y) => complex.divide(...sin(Math.PI * x, Math.PI * y), Math.PI * x, Math.PI * y),
  ),
  sign: analytic(Math.sign, (x, y) => complex.divide(x, y, Math.hypot(x, y), 0)),
  "abs absolute fabs": measure((x, y) => (y === 0 ? Math.abs(x) : Math.hypot(x, y))),
  "angle arg": measure((x, y) => Math.atan2(y, x + 0)),
  "real re": measure((x) => x),
  "imag im": measure((_, y) => y),
  complex: { arity: 2, apply: fromParts },
  "conj conjugate": { arity: 1, apply: conjugate },
  floor: ofReals(1, Math.floor),
  ceil: ofReals(1, Math.ceil),
  "fix trunc": ofReals(1, Math.trunc),
  round: ofReals(1, (x) => Math.sign(x) * Math.round(Math.abs(x))),
  heaviside: ofReals(1, (x) => (1 + Math.sign(x)) / 2),
  "atan2 arctan2": ofReals(2, Math.atan2),
  hypot: ofReals(2, Math.hypot),
  "min minimum": ofReals(2, Math.min),
  "max maximum": ofReals(2, Math.max),
  mod: ofReals(2, (x, y) => (x % y) + (Math.sign(x % y) === -Math.sign(y) ? y : 0)),
  where: { arity: 3, apply: where },
};

export const FUNCTIONS = new Map(
  Object.entries(NAMED).flatMap(([names, operation]) => names.split(" ").map((name) => [name, operation] as const)),
);
