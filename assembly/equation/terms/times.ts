import { RealMatrix } from "../../linalg/matrix";

/** A rising list of times. Once it is full, it ignores new ones. */
@final
export class Times {
  count: i32 = 0;
  private readonly items: RealMatrix;

  constructor(capacity: i32) {
    this.items = RealMatrix.create(capacity, 1);
  }

  at(k: i32): f64 {
    return this.items.get(k, 0);
  }

  get isFull(): bool {
    return this.count == this.items.rows;
  }

  /** A view of all of them, as one column. */
  get column(): RealMatrix {
    return this.items.block(0, 0, this.count, 1);
  }

  /** The position of the first that is later than t, or `count`. */
  firstAfter(t: f64): i32 {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (this.at(middle) > t) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** One that is no further than `reach` from t, or NaN. */
  near(t: f64, reach: f64): f64 {
    const k = this.firstAfter(t + reach) - 1;
    return k >= 0 && this.at(k) >= t - reach ? this.at(k) : NaN;
  }

  /** Unless it has one within `reach` already. */
  add(t: f64, reach: f64 = 0): void {
    if (this.isFull || !isNaN(this.near(t, reach))) return;
    const k = this.firstAfter(t);
    memory.copy(this.items.at(k + 1, 0), this.items.at(k, 0), (<usize>(this.count++ - k)) << 3);
    this.items.set(k, 0, t);
  }

  /** A copy with no room to spare. */
  copy(): Times {
    const result = new Times(this.count);
    result.count = this.count;
    memory.copy(result.items.data, this.items.data, (<usize>this.count) << 3);
    return result;
  }
}
