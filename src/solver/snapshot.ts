import { InputError } from "../common/errors.js";
import { showBytes, showShape } from "../common/wording.js";
import { Core } from "../engine/core.js";
import { Field, type Selection, selectIndices, shapeOf } from "../engine/field.js";
import { pointCount } from "../problem/grid.js";
import type { ComplexArray } from "../problem/types.js";
import type { Snapshot } from "./result.js";

/** The longest array that every supported host can make. */
const MAX_ARRAY_BYTES = 2 ** 33;

/** A snapshot without its arrays. */
export function numbersOf(snapshot: Snapshot): Snapshot {
  const numbers = { ...snapshot };
  delete numbers.values;
  delete numbers.factors;
  return numbers;
}

/** A snapshot with each array replaced, in this order: the values, or the core and then the bases. */
export function withArrays(snapshot: Snapshot, replace: (array: ComplexArray) => ComplexArray): Snapshot {
  const { values, factors } = snapshot;
  if (!factors) return { ...snapshot, values: replace(values!) };
  return { ...snapshot, factors: { core: replace(factors.core), bases: factors.bases.map((basis) => replace(basis)) } };
}

/** Runs `use` on copies of the snapshots in the core. Fields that it makes and passes to `own` are freed with them. */
async function inCore<T>(
  snapshots: readonly Snapshot[],
  use: (fields: Field[], own: (field: Field) => Field) => T,
): Promise<T> {
  const shapes = new Set(snapshots.map((snapshot) => showShape(shapeOf(snapshot))));
  if (shapes.size > 1) throw new InputError(`The snapshots are on different grids: ${[...shapes].join(" and ")}.`);
  const core = await Core.acquire();
  const handles: number[] = [];
  const own = (field: Field): Field => (handles.push(field.handle), field);
  try {
    return use(
      snapshots.map((snapshot) => own(Field.upload(core, snapshot))),
      own,
    );
  } finally {
    core.release(handles);
  }
}

function gather({ shape, data }: ComplexArray, indices: readonly Int32Array[]): ComplexArray {
  const picked = indices.map((list) => list.length);
  const out = new Float64Array(2 * pointCount(picked));
  let next = 0;
  const visit = (axis: number, offset: number): void => {
    for (const index of indices[axis]) {
      const position = offset * shape[axis] + index;
      if (axis + 1 < shape.length) visit(axis + 1, position);
      else {
        out[next++] = data[2 * position];
        out[next++] = data[2 * position + 1];
      }
    }
  };
  visit(0, 0);
  return { shape: picked, data: out };
}

/** Checks a selection, and that the array of its values can exist. */
export function selectValues(shape: readonly number[], selection?: Selection): Int32Array[] {
  const indices = selectIndices(shape, selection);
  const picked = indices.map((list) => list.length);
  if (16 * pointCount(picked) <= MAX_ARRAY_BYTES) return indices;
  throw new InputError(
    `${showShape(picked)} values would take ${showBytes(16 * pointCount(picked))}. Pass indices to take a part of the grid.`,
  );
}

/**
 * The values on the grid, or where `indices` cross: one list for each axis, or `undefined` for all of it.
 * From factors, a slice or a point costs no more than its own size.
 */
export async function gridValues(snapshot: Snapshot, indices?: Selection): Promise<ComplexArray> {
  const lists = selectValues(shapeOf(snapshot), indices);
  return snapshot.values ? gather(snapshot.values, lists) : inCore([snapshot], ([field]) => field.values(lists));
}

/**
 * The singular values of the grid values, largest first: one list for each axis, equal in two dimensions. One axis has one.
 * A `count` of leading ones is far quicker on a full grid, but comes out too low if the values hardly fall.
 */
export function singularValues(snapshot: Snapshot, count?: number): Promise<Float64Array[]> {
  return inCore([snapshot], ([field]) => field.singularValues(count));
}

/** A snapshot at the time of `like` from a field that is made of it. The norm keeps the cell size of `like`. */
function derive(field: Field, like: Snapshot, original: Field): Snapshot {
  const frobenius = original.get("frobenius");
  return { time: like.time, norm: frobenius && (like.norm / frobenius) * field.get("frobenius"), ...field.download() };
}

/** The snapshot on a subgrid, still in factors if it was. */
export function restrict(snapshot: Snapshot, indices: Selection): Promise<Snapshot> {
  const lists = selectIndices(shapeOf(snapshot), indices);
  return inCore([snapshot], ([field], own) => derive(own(field.restrict(lists)), snapshot, field));
}

/** Σ weights[k] snapshots[k], in factors if all of them are. */
export function combine(snapshots: readonly Snapshot[], weights: readonly number[]): Promise<Snapshot> {
  return inCore(snapshots, (fields, own) => derive(own(Field.combine(fields, weights)), snapshots[0], fields[0]));
}

/** ‖snapshot − reference‖ / ‖reference‖ in the Frobenius norm. It forms no grid if both are factors. */
export function relativeError(snapshot: Snapshot, reference: Snapshot): Promise<number> {
  return inCore([snapshot, reference], (fields, own) => {
    const difference = own(Field.combine(fields, [1, -1])).get("frobenius");
    return difference && difference / fields[1].get("frobenius");
  });
}
