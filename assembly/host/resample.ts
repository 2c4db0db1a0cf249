// A field on a finer or coarser grid of the same domain.
import { Field } from "../fields/field";
import { Boundary, MAX_INTERVALS, unknownsOn } from "../grid/axis";
import { interpolationFor } from "../grid/interpolation";
import { Matrix } from "../linalg/matrix";
import { pointCount } from "../linalg/tensor";
import { Status } from "../runtime/status";
import { hasRoom } from "./fields";
import { HeldField } from "./handles";

/** For each point of the old and the new axis: Bluestein's DFT at its largest, with its tables and buffers. */
const FOURIER_BYTES: f64 = 340;

/** An upper estimate. Factors are copied by their QR and again into their store. */
function bytesNeeded(u: Field, axis: i32, size: i32, boundary: Boundary): f64 {
  const line = <f64>size + u.size(axis);
  const work = boundary == Boundary.Dirichlet ? 0 : FOURIER_BYTES * line;
  const fibres = pointCount(u.core.shape) / u.core.shape[axis];
  if (!u.factored) return work + 18 * (fibres * size + min(fibres, 64) * line);
  let entries = pointCount(u.core.shape) + 3.0 * size * u.core.shape[axis];
  for (let other = 0; other < u.axes; other++) entries += <f64>u.size(other) * u.core.shape[other];
  return work + 18 * entries;
}

export function resampleField(u: Field, axis: i32, boundary: Boundary, intervals: i32): i32 {
  if (axis < 0 || axis >= u.axes || intervals < 2 || intervals > MAX_INTERVALS) return Status.BadArgument;
  if (boundary < Boundary.Dirichlet || boundary > Boundary.Neumann) return Status.BadArgument;
  const size = unknownsOn(intervals, boundary);
  if (!hasRoom(bytesNeeded(u, axis, size, boundary))) return Status.OutOfMemory;

  const interpolation = interpolationFor(boundary, size, u.size(axis));
  const held = HeldField.create();
  if (u.factored) {
    const result = new Field(u.core, new StaticArray<Matrix>(u.axes));
    for (let other = 0; other < u.axes; other++) result.bases[other] = u.bases[other];
    const columns = Matrix.create(size, u.bases[axis].cols);
    interpolation.apply(columns, u.bases[axis]);
    result.absorb(axis, columns);
    held.store.put(result);
  } else {
    const shape = u.shape();
    shape[axis] = size;
    interpolation.applyAlong(axis, held.store.allocate(shape).core, u.core);
  }
  return held.handle;
}
