// How many nodes an axis may have.
import { Axis } from "../../grid/axis";
import { fastLength } from "../../linalg/fft";

export const FEWEST_NODES = 16;
/** Between Dirichlet walls, finding the modes takes O(n³). The run that checks these many has 4096. */
const MOST_BETWEEN_WALLS = 2720;
/** On other axes, in one, two and three dimensions. */
const MOST_NODES: i32[] = [65536, 4096, 1024];

export function mostNodes(interval: Axis, axes: i32): i32 {
  return min(interval.isDirichlet ? MOST_BETWEEN_WALLS : i32.MAX_VALUE, MOST_NODES[axes - 1]);
}

/** The next count that the transforms are quick for. */
export function roundedUp(interval: Axis, count: f64): i32 {
  const least = <i32>Math.ceil(max(count, FEWEST_NODES));
  return interval.isDirichlet ? (least + 7) & ~7 : 2 * fastLength((least + 1) / 2);
}
