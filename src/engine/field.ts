import { InputError } from "../common/errors.js";
import { pointCount } from "../problem/grid.js";
import type { ComplexArray, Factors } from "../problem/types.js";
import { Quantity, Status } from "./abi.js";
import type { Core } from "./core.js";

/** Points in one transfer, so that a large result never stands in the module's memory twice. */
const SLAB_POINTS = 2 ** 18;

/** A function on the grid, by its values or by its factors. */
export interface FieldData {
  values?: ComplexArray;
  factors?: Factors;
}

export function shapeOf({ values, factors }: FieldData): number[] {
  const shape = values?.shape ?? factors?.bases.map((basis) => basis.shape[0]);
  if (!shape) throw new InputError("A snapshot needs values or factors, and this one has neither.");
  return shape;
}

function checkSizes(data: FieldData): void {
  const { factors } = data;
  const arrays = factors ? [factors.core, ...factors.bases] : [data.values!];
  const ranksFit = !factors || String(factors.bases.map((basis) => basis.shape[1])) === String(factors.core.shape);
  if (!ranksFit || arrays.some((array) => array.data.length !== 2 * pointCount(array.shape))) {
    throw new InputError("The arrays of this snapshot do not have the sizes that their shapes state.");
  }
}

/** A field inside the module: a solver's state, or one of its own. */
export class Field {
  constructor(
    readonly core: Core,
    readonly handle: number,
  ) {}

  get shape(): number[] {
    const sizes = [0, 1, 2].map((axis) => this.core.attempt((m) => m.fgle_size(this.handle, axis)));
    return sizes.filter((size) => size > 0);
  }

  destroy(): void {
    this.core.destroy(this.handle);
  }

  static upload(core: Core, data: FieldData): Field {
    const shape = shapeOf(data);
    checkSizes(data);
    const { factors } = data;
    const arrays = factors ? [factors.core, ...factors.bases] : [data.values!];
    const handle = core.withCopy([Int32Array.from([...shape, ...(factors?.core.shape ?? [])])], (sizes) =>
      core.withCopy(
        arrays.map((array) => array.data),
        (numbers) =>
          core.attempt((m) => m.fgle_field(shape.length, sizes, factors ? sizes + 4 * shape.length : 0, numbers)),
      ),
    );
    if (handle === Status.badArgument)
      throw new InputError("A snapshot needs one to three axes, and finite values. With one axis it has no factors.");
    return new Field(core, handle);
  }

  /** Σ weights[k] fields[k] */
  static combine(fields: readonly Field[], weights: readonly number[]): Field {
    const [{ core }] = fields;
    const handle = core.withCopy([Int32Array.from(fields, (field) => field.handle)], (handles) =>
      core.withCopy([Float64Array.from(weights)], (address) =>
        core.call((m) => m.fgle_combine(fields.length, handles, address)),
      ),
    );
    return new Field(core, handle);
  }

  get(quantity: keyof typeof Quantity): number {
    return this.core.call((m) => m.fgle_get(this.handle, Quantity[quantity]));
  }

  private withSubgrid<T>(indices: readonly Int32Array[], use: (address: number) => T): T {
    return this.core.withCopy([Int32Array.from(indices, (list) => list.length), ...indices], use);
  }

  restrict(indices: readonly Int32Array[]): Field {
    const handle = this.withSubgrid(indices, (subgrid) => this.core.call((m) => m.fgle_restrict(this.handle, subgrid)));
    return new Field(this.core, handle);
  }

  values(indices: readonly Int32Array[]): ComplexArray {
    const shape = indices.map((list) => list.length);
    const data = new Float64Array(2 * pointCount(shape));
    const [rows, ...others] = indices;
    const rowLength = data.length / rows.length;
    const height = Math.ceil((2 * SLAB_POINTS) / rowLength);
    for (let first = 0; first < rows.length; first += height) {
      const slab = rows.subarray(first, first + height);
      this.core.withBuffer(8 * rowLength * slab.length, (out) => {
        this.withSubgrid([slab, ...others], (subgrid) =>
          this.core.call((m) => m.fgle_read_values(this.handle, subgrid, out)),
        );
        data.set(this.core.doubles(out, rowLength * slab.length), first * rowLength);
      });
    }
    return { shape, data };
  }

  /** A copy in the form that the field has. */
  download(): FieldData {
    const sizes = this.shape;
    const ranks = sizes.map((_, axis) => this.core.call((m) => m.fgle_rank(this.handle, axis)));
    if (ranks[0] === 0) return { values: this.values(selectIndices(sizes)) };
    const shapes = [ranks, ...sizes.map((size, axis) => [size, ranks[axis]])];
    return this.core.withBuffer(
      shapes.reduce((bytes, shape) => bytes + 16 * pointCount(shape), 0),
      (address) => {
        this.core.call((m) => m.fgle_read_factors(this.handle, address));
        const [core, ...bases] = shapes.map((shape) => {
          const data = this.core.doubles(address, 2 * pointCount(shape)).slice();
          address += data.byteLength;
          return { shape, data };
        });
        return { factors: { core, bases } };
      },
    );
  }

  singularValues(count = Infinity): Float64Array[] {
    if (!(count >= 1)) throw new InputError(`The count of singular values is ${count}, but it must be at least 1.`);
    return this.shape.map((size, axis) => {
      const capacity = Math.floor(Math.min(count, size));
      return this.core.withBuffer(8 * capacity, (out) => {
        const found = this.core.call((m) => m.fgle_singular_values(this.handle, axis, out, capacity));
        return this.core.doubles(out, found).slice();
      });
    });
  }
}

/** For each axis, the indices to take; an axis that is left out is taken whole. */
export type Selection = readonly (ArrayLike<number> | undefined)[];

export function selectIndices(shape: readonly number[], selection: Selection = []): Int32Array[] {
  if (selection.length > shape.length)
    throw new InputError(`There are indices for ${selection.length} axes, but the grid has ${shape.length}.`);
  return shape.map((size, axis) => {
    const list = selection[axis];
    if (list === undefined) return new Int32Array(size).map((_, index) => index);
    if (!(list.length > 0)) throw new InputError(`indices[${axis}] must be a list of at least one index.`);
    return Int32Array.from(list, (index) => {
      if (Number.isInteger(index) && index >= 0 && index < size) return index;
      throw new InputError(
        `indices[${axis}] has ${index}, but an index on that axis is a whole number from 0 to ${size - 1}.`,
      );
    });
  });
}
