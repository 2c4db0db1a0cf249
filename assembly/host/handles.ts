import { Field } from "../fields/field";
import { Store } from "../fields/store";
import { Arena, mark, release } from "../runtime/arena";

let newest: usize = 0;
let lastHandle = 0;

/** Something that the host holds. It owns the arena that was current when it was made. Handles are not used twice. */
export abstract class Held {
  readonly handle: i32;
  private readonly arena: Arena;
  private older: usize;

  constructor(arena: Arena) {
    this.arena = arena;
    this.older = newest;
    this.handle = lastHandle = (lastHandle % i32.MAX_VALUE) + 1;
    newest = changetype<usize>(this);
  }

  /** The field that it stands for, if it has one now. */
  abstract field(): Field | null;

  static find(handle: i32): Held | null {
    let address = newest;
    while (address != 0 && changetype<Held>(address).handle != handle) address = changetype<Held>(address).older;
    return changetype<Held | null>(address);
  }

  destroy(): void {
    const self = changetype<usize>(this);
    if (newest == self) newest = this.older;
    else {
      let newer = changetype<Held>(newest);
      while (newer.older != self) newer = changetype<Held>(newer.older);
      newer.older = this.older;
    }
    this.arena.dispose();
  }
}

export class HeldField extends Held {
  readonly store: Store = new Store();
  /** Its bases are as the host gave them. They are made orthonormal when the field is first asked for. */
  hasRawBases: bool = false;

  static create(): HeldField {
    const arena = Arena.create();
    const outer = arena.enter();
    const held = new HeldField(arena);
    outer.enter();
    return held;
  }

  field(): Field | null {
    if (this.hasRawBases) {
      const top = mark();
      this.store.put(this.store.field.copy().orthonormalize());
      release(top);
      this.hasRawBases = false;
    }
    return this.store.field;
  }
}
