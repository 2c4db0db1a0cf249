// Between values, and what a field holds on axes whose nodes have scales.
import { Axis } from "../grid/axis";
import { copy } from "../linalg/blas";
import { scaleEntries } from "../linalg/kernels/vector";
import { Matrix, RealMatrix } from "../linalg/matrix";
import { mark, release } from "../runtime/arena";
import { Field } from "./field";
import { Subgrid } from "./subgrid";

export function hasScales(axes: StaticArray<Axis>): bool {
  for (let axis = 0; axis < axes.length; axis++) if (axes[axis].scales != null) return true;
  return false;
}

function factorAt(axis: Axis, index: i32, inverse: bool): f64 {
  const scales = axis.scales;
  return scales == null ? 1 : inverse ? 1 / scales.get(index, 0) : scales.get(index, 0);
}

function rescale(fibres: Matrix, axes: StaticArray<Axis>, points: Subgrid, along: i32, inverse: bool): Matrix {
  if (!hasScales(axes)) return fibres;
  const top = mark();
  const factors = RealMatrix.create(fibres.rows, 1);
  for (let i = 0; i < fibres.rows; i++) factors.set(i, 0, factorAt(axes[along], points.index(along, i), inverse));
  for (let j = 0; j < fibres.cols; j++) {
    let across: f64 = 1;
    for (let axis = 0; axis < axes.length; axis++) {
      if (axis != along) across *= factorAt(axes[axis], points.index(axis, points.position(along, j, axis)), inverse);
    }
    scaleEntries(fibres.at(0, j), fibres.imag, across, factors.data, fibres.rows);
  }
  release(top);
  return fibres;
}

/** From the values on the fibres of a subgrid to what a field holds there, and back. Both work in place, and return the fibres. */
export function addScales(fibres: Matrix, axes: StaticArray<Axis>, points: Subgrid, along: i32): Matrix {
  return rescale(fibres, axes, points, along, false);
}

export function removeScales(fibres: Matrix, axes: StaticArray<Axis>, points: Subgrid, along: i32): Matrix {
  return rescale(fibres, axes, points, along, true);
}

/** The same for columns along one axis. */
export function addScalesTo(columns: Matrix, axis: Axis): Matrix {
  return addScales(columns, [axis], new Subgrid([axis.size]), 0);
}

/** A field of the values: u itself if there are no scales. Otherwise it is new, and its bases are not orthonormal. */
export function valuesOf(u: Field, axes: StaticArray<Axis>): Field {
  if (!hasScales(axes)) return u;
  if (!u.factored) {
    const values = u.copy();
    removeScales(values.core.entries, axes, new Subgrid(u.shape()), 0);
    return values;
  }
  const values = new Field(u.core, new StaticArray<Matrix>(u.axes));
  for (let axis = 0; axis < u.axes; axis++) {
    values.bases[axis] = removeScales(copy(u.bases[axis]), [axes[axis]], new Subgrid([u.size(axis)]), 0);
  }
  return values;
}

/** No value is larger than what the field holds by more than this factor. */
export function largestInverseScale(axes: StaticArray<Axis>): f64 {
  let factor: f64 = 1;
  for (let axis = 0; axis < axes.length; axis++) factor *= factorAt(axes[axis], 0, true);
  return factor;
}
