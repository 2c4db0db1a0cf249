// Where to look for the features of a function of which nothing is known yet.
import { Random } from "../linalg/random";
import { Shape } from "../linalg/tensor";
import { Indices, Subgrid } from "./subgrid";

/** Up to `counts[axis]` points on each axis, one drawn from each equal stretch. */
export function spreadGrid(shape: Shape, counts: Shape): Subgrid {
  const points = new Subgrid(shape);
  const random = new Random(1);
  for (let axis = 0; axis < shape.length; axis++) {
    const n = shape[axis];
    const count = counts[axis];
    if (count >= n) continue;
    const list = new StaticArray<i32>(count);
    for (let k = 0; k < count; k++) list[k] = <i32>((n * (k + 0.25 + 0.5 * random.next())) / count);
    points.select(axis, list);
  }
  return points;
}

/** O(n) points in all: those of a single axis, about 16 √n on each of two, or 12 ∛n on each of three. */
export function scanGrid(shape: Shape): Subgrid {
  const counts = new StaticArray<i32>(shape.length);
  for (let axis = 0; axis < shape.length; axis++) {
    const n = shape[axis];
    counts[axis] = shape.length == 1 ? n : <i32>(shape.length == 2 ? 16 * Math.sqrt(n) : 12 * Math.cbrt(n));
  }
  return spreadGrid(shape, counts);
}

/** About ten thousand points, however large the grid is. */
export function coarseGrid(shape: Shape): Subgrid {
  return spreadGrid(
    shape,
    new StaticArray<i32>(shape.length).fill(shape.length == 1 ? 4096 : shape.length == 2 ? 96 : 22),
  );
}

/** First pivots for a cross approximation. */
export function spreadPivots(shape: Shape): StaticArray<Indices> {
  const start = new StaticArray<Indices>(shape.length);
  for (let axis = 0; axis < shape.length; axis++) {
    start[axis] = [shape[axis] / 2, shape[axis] / 3, (shape[axis] * 3) / 5];
  }
  return start;
}
