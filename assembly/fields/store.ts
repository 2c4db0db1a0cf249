import { Matrix } from "../linalg/matrix";
import { pointCount, Shape, Tensor } from "../linalg/tensor";
import { Archive } from "../runtime/archive";
import { Arena } from "../runtime/arena";
import { Field } from "./field";

export function transferMatrix(archive: Archive, a: Matrix): void {
  for (let j = 0; j < a.cols; j++) archive.complexRun(a.at(0, j), a.imag, a.rows);
}

/** The home of a field that outlives a step. It is empty until something is put in. */
@final
export class Store {
  private arena: Arena = Arena.child();
  private content: Field | null = null;

  get field(): Field {
    return this.content!;
  }

  /** Keeps a copy. The field must be the one stored, or share no storage with it. */
  put(field: Field): void {
    if (field == this.content) return;
    this.arena.reset();
    const outer = this.arena.enter();
    this.content = field.copy();
    outer.enter();
  }

  /** Makes room for a field with these `ranks`, or for the full grid, and leaves it uninitialized. */
  allocate(shape: Shape, ranks: Shape | null = null): Field {
    this.clear();
    const outer = this.arena.enter();
    const field = new Field(
      Tensor.create(ranks == null ? shape : ranks),
      new StaticArray<Matrix>(ranks == null ? 0 : shape.length),
    );
    for (let axis = 0; axis < field.bases.length; axis++) field.bases[axis] = Matrix.create(shape[axis], ranks![axis]);
    outer.enter();
    this.content = field;
    return field;
  }

  /** Trades contents with another store, and copies nothing. */
  swap(other: Store): void {
    const arena = this.arena;
    const content = this.content;
    this.arena = other.arena;
    this.content = other.content;
    other.arena = arena;
    other.content = content;
  }

  clear(): void {
    this.content = null;
    this.arena.reset();
    this.arena.trim();
  }

  transfer(archive: Archive, shape: Shape): void {
    const content = this.content;
    const factored = archive.flag(content != null && content.factored);
    if (factored && shape.length == 1) archive.damaged = true;
    const ranks = new StaticArray<i32>(shape.length);
    for (let axis = 0; axis < shape.length; axis++) {
      ranks[axis] = archive.integer(
        content == null ? 1 : content.core.shape[axis],
        factored ? 1 : shape[axis],
        shape[axis],
      );
    }
    if (!archive.holds(2 * pointCount(ranks))) return;
    const field = archive.reading ? this.allocate(shape, factored ? ranks : null) : this.field;
    transferMatrix(archive, field.core.entries);
    for (let axis = 0; axis < field.bases.length; axis++) transferMatrix(archive, field.bases[axis]);
  }
}
