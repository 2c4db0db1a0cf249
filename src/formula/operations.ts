/** The operations of the core's formulas, and how the formula language spells them. */

/** The codes of `fgle_operation` in `assembly/fgle.h`. */
// prettier-ignore
export const Op = {
  number: 0, imaginary: 1, variable: 2,

  negate: 100, conj: 101, real: 102, imag: 103, abs: 104, angle: 105, sign: 106, exp: 107, log: 108, log2: 109,
  log10: 110, sqrt: 111, sin: 112, cos: 113, tan: 114, sec: 115, csc: 116, cot: 117, sinh: 118, cosh: 119, tanh: 120,
  sech: 121, csch: 122, coth: 123, asin: 124, acos: 125, atan: 126, asinh: 127, acosh: 128, atanh: 129, sinc: 130,
  not: 131, floor: 132, ceil: 133, trunc: 134, round: 135, heaviside: 136, rand: 137, randn: 138, noise: 139,
  gamma: 140, erf: 141,

  add: 200, subtract: 201, multiply: 202, divide: 203, power: 204, complex: 205, less: 206, lessEqual: 207,
  greater: 208, greaterEqual: 209, equal: 210, notEqual: 211, and: 212, or: 213, atan2: 214, hypot: 215, min: 216,
  max: 217, mod: 218,

  where: 300,
} as const;
export type Op = (typeof Op)[keyof typeof Op];

/** The variables of a program, by their numbers in `fgle_symbol`. */
export const VARIABLES = ["x", "y", "z", "t", "u", "Du"] as const;
export type Variable = (typeof VARIABLES)[number];

/** The number of arguments. */
export function arity(operation: Op): number {
  return Math.floor(operation / 100);
}

export function isNoise(operation: Op): boolean {
  return operation >= Op.rand && operation <= Op.noise;
}

/** Whether the result is NaN wherever an argument has an imaginary part. */
export function needsReals(operation: Op): boolean {
  const within = (first: Op, last: Op): boolean => operation >= first && operation <= last;
  return within(Op.not, Op.heaviside) || within(Op.gamma, Op.erf) || within(Op.less, Op.mod);
}

/** A plus sign does nothing. */
export const PREFIX_OPERATORS = new Map<string, Op | undefined>([
  ["+", undefined],
  ["-", Op.negate],
  ["!", Op.not],
]);

/** The binary operators below `^`, from the loosest to the tightest. */
export const INFIX_LEVELS: Record<string, Op>[] = [
  { "|": Op.or },
  { "&": Op.and },
  { "<": Op.less, "<=": Op.lessEqual, ">": Op.greater, ">=": Op.greaterEqual, "==": Op.equal, "!=": Op.notEqual },
  { "+": Op.add, "-": Op.subtract },
  { "*": Op.multiply, "/": Op.divide },
];

/** The names of each function, from MATLAB and NumPy. One of them is its name in `Op`. */
// prettier-ignore
const SPELLINGS = [
  "exp", "log ln", "log2", "log10", "sqrt", "pow power", "sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh",
  "tanh", "sech", "csch", "coth", "asin arcsin", "acos arccos", "atan arctan", "asinh arcsinh", "acosh arccosh",
  "atanh arctanh", "sinc", "sign", "abs absolute fabs", "angle arg", "real re", "imag im", "complex", "conj conjugate",
  "floor", "ceil", "fix trunc", "round", "heaviside", "atan2 arctan2", "hypot", "min minimum", "max maximum", "mod",
  "gamma", "erf", "where", "rand", "randn", "noise",
];

export const FUNCTIONS = new Map<string, Op>(
  SPELLINGS.flatMap((spellings) => {
    const names = spellings.split(" ");
    const operation = Op[names.find((name) => name in Op) as keyof typeof Op];
    return names.map((name) => [name, operation] as const);
  }),
);
