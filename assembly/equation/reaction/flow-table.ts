import { CELL_DOUBLES, CELL_TERMS } from "./kernels/flow";

const MOST_CELLS = 1024;
/** The first term that a cell leaves out is below this. */
const NEGLIGIBLE: f64 = f64.EPSILON / 8;

/**
 * The factor f(w) = (1 + 2κw)^(−(κ + iξ) / 2κ) of the cubic flow, for |κ + iξ| ≤ 1, as Taylor polynomials about evenly spaced w
 * from 0. They are exact to rounding within half a spacing, and need no logarithm, root or sine.
 */
@final
export class FlowTable {
  readonly spacing: f64;
  readonly cells: i32;
  /** For each cell, the real parts and then the imaginary parts, in powers of the distance in spacings. */
  readonly coefficients: StaticArray<f64>;

  constructor(kappa: f64, xi: f64) {
    // Each term is the one before times −(κ + iξ + 2κk) / ((k + 1) (1 + 2κw)). Where κ < 0, the cells end at 1 + 2κw = ½.
    let leftOut: f64 = 1;
    for (let k = 0; k < CELL_TERMS; k++) leftOut *= Math.hypot((2 * k + 1) * kappa, xi) / (k + 1);
    const spacing = min(Math.pow(NEGLIGIBLE / leftOut, 1.0 / CELL_TERMS) * (kappa < 0 ? 1 : 2), 1);
    const cells = leftOut == 0 ? 1 : kappa < 0 ? <i32>min(-0.25 / (kappa * spacing), MOST_CELLS) : MOST_CELLS;
    const coefficients = new StaticArray<f64>(cells * CELL_DOUBLES);
    for (let cell = 0; cell < cells; cell++) {
      const w = cell * spacing;
      const z = 2 * kappa * w;
      const angle = -xi * w * (z == 0 ? 1 : Math.log1p(z) / z);
      let re = Math.cos(angle) / Math.sqrt(1 + z);
      let im = Math.sin(angle) / Math.sqrt(1 + z);
      for (let k = 0; k < CELL_TERMS; k++) {
        coefficients[cell * CELL_DOUBLES + k] = re;
        coefficients[cell * CELL_DOUBLES + CELL_TERMS + k] = im;
        const ratio = -spacing / ((k + 1) * (1 + z));
        const next = ratio * (re * (2 * k + 1) * kappa - im * xi);
        im = ratio * (im * (2 * k + 1) * kappa + re * xi);
        re = next;
      }
    }
    this.spacing = spacing;
    this.cells = cells;
    this.coefficients = coefficients;
  }
}
