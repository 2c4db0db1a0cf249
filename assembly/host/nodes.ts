// What the host needs of a solver that finds its own nodes.
import { Field } from "../fields/field";
import { Axis, MAX_INTERVALS } from "../grid/axis";
import { Status } from "../runtime/status";
import { isAccessible } from "./buffers";
import { fieldOf, hasRoom, hold, refusal } from "./fields";
import { Solver } from "./solver";

/** Each column of a basis is formed, made orthonormal and stored. */
const BYTES_PER_ENTRY: f64 = 4 * 16;

/** Returns the number of points at which a solver takes its initial values along an axis, and writes them if there is room. */
export function writeCoordinates(solver: Solver, axis: i32, address: usize, capacity: i32): i32 {
  const axes = solver.control.initialAxes;
  if (axis < 0 || axis >= axes.length) return Status.BadArgument;
  const size = axes[axis].size;
  if (capacity < size) return size;
  if (!isAccessible(address, 8.0 * size)) return Status.BadArgument;
  for (let i = 0; i < size; i++) store<f64>(address + 8 * <usize>i, axes[axis].coordinate(i));
  return size;
}

/** A new field: a `state` of the solver, or with 0 its initial values, on a grid with equal intervals. */
export function stateOnGrid(solver: Solver, state: i32, intervals: usize): i32 {
  const control = solver.foundNodes;
  const domain = solver.control.equation.axes;
  if (control == null || !isAccessible(intervals, 4 * domain.length)) return Status.BadArgument;
  if (!solver.started) return Status.WrongStage;
  const u: Field | null = state == 0 ? null : fieldOf(state);
  if (state != 0 && u == null) return refusal(state);
  if (u != null && !control.isState(u)) return Status.BadArgument;

  const expansion = control.functionOf(u);
  const axes = new StaticArray<Axis>(domain.length);
  let entries: f64 = 0;
  for (let axis = 0; axis < axes.length; axis++) {
    const count = load<i32>(intervals + 4 * <usize>axis);
    if (count < 2 || count > MAX_INTERVALS) return Status.BadArgument;
    axes[axis] = domain[axis].withIntervals(count);
    entries += <f64>count * expansion.rank(axis);
  }
  return hasRoom(BYTES_PER_ENTRY * entries) ? hold(expansion.on(axes)) : Status.OutOfMemory;
}
