/** Values on a subgrid from a function, an array or factors. Formulas have their own folder. */
import { InputError } from "../common/errors.js";
import { pointCount } from "./grid.js";
import type { InitialArray, Factors, InitialFunction, Sampler } from "./types.js";
import { showValue } from "../common/wording.js";

type Source = Sampler["sample"];

const NO_AXIS = Int32Array.of(0);

export function functionSource(initial: InitialFunction, [xs, ys, zs]: readonly Float64Array[]): Source {
  return ([rows, columns = NO_AXIS, layers = NO_AXIS], out) => {
    let at = 0;
    for (const i of rows) {
      for (const j of columns) {
        for (const k of layers) {
          const value = initial(xs[i], ys ? ys[j] : 0, zs ? zs[k] : 0);
          const isPair = typeof value !== "number";
          if (isPair && (value?.length !== 2 || typeof value[0] !== "number" || typeof value[1] !== "number")) {
            throw new InputError(
              `initial returned ${showValue(value)}, but it must return a number or [re, im].`,
              "initial",
            );
          }
          out[at++] = isPair ? value[0] : value;
          out[at++] = isPair ? value[1] : 0;
        }
      }
    }
  };
}

/** @param first The array's index, along each axis, of the point that is asked for as 0. */
export function arraySource({ shape, data }: InitialArray, first: readonly number[] = []): Source {
  const width = data.length / pointCount(shape);
  const [, breadth = 1, depth = 1] = shape;
  const [firstRow = 0, firstColumn = 0, firstLayer = 0] = first;
  const number = (value: unknown): number => (typeof value === "number" ? value : NaN);
  return ([rows, columns = NO_AXIS, layers = NO_AXIS], out) => {
    let at = 0;
    for (const i of rows) {
      for (const j of columns) {
        const line = ((i + firstRow) * breadth + j + firstColumn) * depth + firstLayer;
        for (let k = 0; k < layers.length; k++) {
          const from = (line + layers[k]) * width;
          out[at++] = number(data[from]);
          out[at++] = width === 2 ? number(data[from + 1]) : 0;
        }
      }
    }
  };
}

/** Replaces the middle axis of `values`, (outer, rank, inner), by the given rows of a basis (n, rank). */
function expandAxis(
  values: Float64Array,
  basis: Float64Array,
  rank: number,
  inner: number,
  rows: Int32Array,
): Float64Array {
  const outer = values.length / (2 * rank * inner);
  const expanded = new Float64Array(2 * outer * rows.length * inner);
  let at = 0;
  for (let block = 0; block < outer; block++) {
    for (const row of rows) {
      for (let k = 0; k < inner; k++) {
        let [re, im] = [0, 0];
        let from = 2 * (block * rank * inner + k);
        for (let b = 2 * row * rank; b < 2 * (row + 1) * rank; b += 2, from += 2 * inner) {
          re += basis[b] * values[from] - basis[b + 1] * values[from + 1];
          im += basis[b] * values[from + 1] + basis[b + 1] * values[from];
        }
        expanded[at++] = re;
        expanded[at++] = im;
      }
    }
  }
  return expanded;
}

export function factorSource({ core, bases }: Factors): Source {
  return (indices, out) => {
    if (indices.some((list) => list.length === 0)) return;
    const shape = [...core.shape];
    let values = core.data;
    // Short axes first keep the intermediate arrays small.
    for (const axis of [...shape.keys()].sort((a, b) => indices[a].length - indices[b].length)) {
      values = expandAxis(values, bases[axis].data, shape[axis], pointCount(shape.slice(axis + 1)), indices[axis]);
      shape[axis] = indices[axis].length;
    }
    out.set(values);
  };
}
