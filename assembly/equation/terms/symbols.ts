import { NOISE_BIT } from "../../formula/formula";

/** The variables of an equation's formulas. The numbers are part of the interface; see `fgle.h`. */
export const enum Variable {
  X,
  Y,
  Z,
  T,
  U,
  Du,
  Count,
}

// Sets of them.
export const PLACE = (1 << Variable.X) | (1 << Variable.Y) | (1 << Variable.Z) | NOISE_BIT;
export const TIME = 1 << Variable.T;
export const STATE = 1 << Variable.U;
export const DERIVATIVE = 1 << Variable.Du;
