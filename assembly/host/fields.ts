// What the host can do with a field, be it a solver's state or one of its own.
import { Field } from "../fields/field";
import { Span } from "../fields/span";
import { svd } from "../linalg/svd";
import { pointCount, Shape, Tensor } from "../linalg/tensor";
import { free, tryAllocate } from "../runtime/heap";
import { Status } from "../runtime/status";
import { isAccessible } from "./buffers";
import { Held, HeldField } from "./handles";
import { holdsArray, MAX_AXES, readSubgrid, readWhole, writeValues, writeWhole } from "./memory";

const MAX_TERMS = 64;

export function fieldOf(handle: i32): Field | null {
  const held = Held.find(handle);
  return held == null ? null : held.field();
}

/** The status for a handle that has no field. */
export function refusal(handle: i32): Status {
  return Held.find(handle) == null ? Status.BadArgument : Status.WrongStage;
}

/** Whether the heap could give this much. Asking first turns a trap into a status. */
export function hasRoom(bytes: f64): bool {
  const block = bytes < 4294967296.0 ? tryAllocate(<u64>bytes) : 0;
  if (block != 0) free(block);
  return block != 0;
}

export function hold(u: Field): i32 {
  const held = HeldField.create();
  held.store.put(u);
  return held.handle;
}

function readShape(address: usize, axes: i32): Shape | null {
  if (!isAccessible(address, 4 * axes)) return null;
  const shape = new StaticArray<i32>(axes);
  for (let axis = 0; axis < axes; axis++) if ((shape[axis] = load<i32>(address + 4 * <usize>axis)) < 1) return null;
  return shape;
}

/** The core and then each basis, as they lie one after another in the host's memory. */
function arraysOf(u: Field): StaticArray<Tensor> {
  const arrays = new StaticArray<Tensor>(1 + u.bases.length);
  arrays[0] = u.core;
  for (let axis = 0; axis < u.bases.length; axis++) arrays[1 + axis] = Tensor.of(u.bases[axis]);
  return arrays;
}

function factorBytes(shape: Shape, ranks: Shape): f64 {
  let entries = pointCount(ranks);
  for (let axis = 0; axis < shape.length; axis++) entries += <f64>shape[axis] * ranks[axis];
  return 16 * entries;
}

export function createField(axes: i32, shapeAddress: usize, ranksAddress: usize, array: usize): i32 {
  if (axes < (ranksAddress == 0 ? 1 : 2) || axes > MAX_AXES) return Status.BadArgument;
  const shape = readShape(shapeAddress, axes);
  const ranks = readShape(ranksAddress, axes);
  if (shape == null || (ranks == null && ranksAddress != 0)) return Status.BadArgument;
  const bytes = ranks == null ? 16 * pointCount(shape) : factorBytes(shape, ranks);
  if (!isAccessible(array, bytes)) return Status.BadArgument;
  if (!hasRoom((ranks == null ? 1.1 : 4) * bytes)) return Status.OutOfMemory;
  const held = HeldField.create();
  const u = held.store.allocate(shape, ranks);
  const arrays = arraysOf(u);
  for (let k = 0; k < arrays.length; array += 16 * <usize>pointCount(arrays[k++].shape)) {
    if (readWhole(arrays[k].entries, arrays[k].shape, array)) continue;
    held.destroy();
    return Status.BadArgument;
  }
  held.hasRawBases = u.factored;
  return held.handle;
}

export function readFactors(u: Field, array: usize): Status {
  if (!u.factored || !isAccessible(array, factorBytes(u.shape(), u.core.shape))) return Status.BadArgument;
  const arrays = arraysOf(u);
  for (let k = 0; k < arrays.length; array += 16 * <usize>pointCount(arrays[k++].shape)) {
    writeWhole(arrays[k].entries, arrays[k].shape, array);
  }
  return Status.Ok;
}

export function readValues(handle: i32, subgridAddress: usize, array: usize): Status {
  const held = Held.find(handle);
  // Any bases give the values, and making them orthonormal could take longer.
  const u: Field | null = held != null && held instanceof HeldField ? (held as HeldField).store.field : fieldOf(handle);
  if (u == null) return refusal(handle);
  const subgrid = readSubgrid(subgridAddress, u.shape());
  if (subgrid == null || !holdsArray(array, subgrid.shape)) return Status.BadArgument;
  writeValues(u, subgrid, array);
  return Status.Ok;
}

export function restrictField(u: Field, subgridAddress: usize): i32 {
  const subgrid = readSubgrid(subgridAddress, u.shape());
  if (subgrid == null) return Status.BadArgument;
  const bytes = u.factored ? 4 * factorBytes(subgrid.shape, u.core.shape) : 34 * pointCount(subgrid.shape);
  return hasRoom(bytes) ? hold(u.restrict(subgrid)) : Status.OutOfMemory;
}

export function combineFields(count: i32, handles: usize, weightsAddress: usize): i32 {
  if (count < 1 || count > MAX_TERMS || !isAccessible(handles, 4 * count) || !isAccessible(weightsAddress, 8 * count)) {
    return Status.BadArgument;
  }
  const fields = new StaticArray<Field>(count);
  const weights = new StaticArray<f64>(count);
  let onGrid = false;
  for (let k = 0; k < count; k++) {
    const handle = load<i32>(handles + 4 * <usize>k);
    const u = fieldOf(handle);
    if (u == null) return refusal(handle);
    fields[k] = u;
    weights[k] = load<f64>(weightsAddress + 8 * <usize>k);
    onGrid = onGrid || !u.factored;
    if (!(abs(weights[k]) * u.norm() < 1e300) || u.axes != fields[0].axes) return Status.BadArgument;
    for (let axis = 0; axis < u.axes; axis++) if (u.size(axis) != fields[0].size(axis)) return Status.BadArgument;
  }
  if (onGrid && !hasRoom(17.0 * (count + 1) * pointCount(fields[0].shape()))) return Status.OutOfMemory;
  return hold(new Span(fields, 1e-15).sum(weights));
}

/** Writes the leading singular values of the unfolding along an axis, and returns how many. */
export function writeSingularValues(u: Field, axis: i32, array: usize, capacity: i32): i32 {
  if (axis < 0 || axis >= u.axes || capacity < 1 || !isAccessible(array, 8.0 * capacity)) return Status.BadArgument;
  if (!hasRoom(70 * pointCount(u.core.shape))) return Status.OutOfMemory;
  // Twice the columns that are asked for make those accurate, unless the values hardly fall.
  const values = svd(u.core.unfold(axis), 1e-17, <i32>min(2.0 * capacity + 32, i32.MAX_VALUE)).values;
  const count = min(capacity, min(u.core.shape[axis], <i32>(pointCount(u.core.shape) / u.core.shape[axis])));
  for (let k = 0; k < count; k++) store<f64>(array + 8 * <usize>k, k < values.length ? values[k] : 0);
  return count;
}
