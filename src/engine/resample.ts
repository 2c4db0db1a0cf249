/** Moves a function to a finer or coarser grid of the same domain. */
import { boundaryOf } from "../problem/grid.js";
import type { ResolvedProblem } from "../problem/types.js";
import { Core } from "./core.js";
import { Field, type FieldData } from "./field.js";

type Grid = ResolvedProblem["grid"];

/** The module's `fgle_boundary`. */
const BOUNDARY_CODES = { dirichlet: 0, periodic: 1, neumann: 2 } as const;

/**
 * Interpolates, and keeps the form: values give values, and factors give factors.
 * `loss` is the relative Frobenius norm of what the axes that get coarser cannot hold.
 */
export async function resample(data: FieldData, from: Grid, to: Grid): Promise<FieldData & { loss: number }> {
  const core = await Core.acquire();
  const handles = new Set<number>();
  const own = (field: Field): Field => (handles.add(field.handle), field);
  const free = ({ handle }: Field): void => {
    core.call((m) => m.fgle_destroy(handle));
    handles.delete(handle);
  };
  const moved = (start: Field, axes: number[], grid: Grid): Field =>
    axes.reduce((field, axis) => {
      const boundary = BOUNDARY_CODES[boundaryOf(grid, axis)];
      const handle = core.call((m) => m.fgle_resample(field.handle, axis, boundary, grid.intervals[axis]));
      if (field !== start) free(field);
      return own(new Field(core, handle));
    }, start);

  const axes = [...to.intervals.keys()];
  const coarser = axes.filter((axis) => to.intervals[axis] < from.intervals[axis]);
  const finer = axes.filter((axis) => to.intervals[axis] > from.intervals[axis]);
  try {
    const original = own(Field.upload(core, data));
    const reduced = moved(original, coarser, to);
    let loss = 0;
    if (coarser.length > 0) {
      const restored = moved(reduced, coarser, from);
      const difference = own(Field.combine([original, restored], [1, -1]));
      loss = difference.get("frobenius") / original.get("frobenius") || 0;
      [original, restored, difference].forEach(free);
    }
    return { ...moved(reduced, finer, to).download(), loss };
  } finally {
    core.release([...handles]);
  }
}
