import { Equation } from "../../equation/equation";
import { LinearPart } from "../../equation/linear/linear-part";
import { Riesz } from "../../equation/linear/riesz";
import { CubicReaction } from "../../equation/reaction/cubic";
import { Axis, Boundary } from "../../grid/axis";

/** Order 2 on [0, 2π]², periodic, with `size` points on each axis. */
export function onTorus(size: i32, nu: f64, eta: f64, kappa: f64, xi: f64, gamma: f64): Equation {
  const axis = new Axis(0, 2 * Math.PI, size, Boundary.Periodic);
  const riesz = new Riesz(axis, 2, 2, nu, eta);
  return new Equation([axis, axis], new LinearPart([riesz, riesz]), new CubicReaction(kappa, xi, gamma));
}
