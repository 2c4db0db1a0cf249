/**
 * What one instruction of a formula does. The numbers are part of the interface; see `fgle.h`. The hundreds give the
 * number of arguments, and a new operation goes at the end of its hundred.
 */
export const enum Op {
  Number = 0,
  Imaginary,
  Variable,

  Negate = 100,
  Conj,
  Real,
  Imag,
  Abs,
  Angle,
  Sign,
  Exp,
  Log,
  Log2,
  Log10,
  Sqrt,
  Sin,
  Cos,
  Tan,
  Sec,
  Csc,
  Cot,
  Sinh,
  Cosh,
  Tanh,
  Sech,
  Csch,
  Coth,
  Asin,
  Acos,
  Atan,
  Asinh,
  Acosh,
  Atanh,
  Sinc,
  Not,
  Floor,
  Ceil,
  Trunc,
  Round,
  Heaviside,
  Rand,
  Randn,
  Noise,
  Gamma,
  Erf,

  Add = 200,
  Subtract,
  Multiply,
  Divide,
  Power,
  Complex,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  And,
  Or,
  Atan2,
  Hypot,
  Min,
  Max,
  Mod,

  Where = 300,
}

export function isOperation(code: f64): bool {
  if (code != Math.floor(code)) return false;
  return (
    (code >= Op.Number && code <= Op.Variable) ||
    (code >= Op.Negate && code <= Op.Erf) ||
    (code >= Op.Add && code <= Op.Mod) ||
    code == Op.Where
  );
}

export function arity(op: Op): i32 {
  return op / 100;
}

export function isNoise(op: Op): bool {
  return op >= Op.Rand && op <= Op.Noise;
}

/** Whether the operation is defined for real arguments alone. */
export function needsReals(op: Op): bool {
  return (op >= Op.Not && op <= Op.Heaviside) || op == Op.Gamma || op == Op.Erf || (op >= Op.Less && op <= Op.Mod);
}
