/**
 * A solver's state as a run of doubles. One `transfer` method in each class serves to count, write and read, so the three
 * cannot drift apart: `this.steps = archive.number(this.steps)`.
 */
@final
export class Archive {
  /** Doubles passed so far. */
  length: usize = 0;
  /** A reader met the end too early, or a value that no writer produces. */
  damaged: bool = false;

  /** With `data` = 0, only counts. */
  constructor(
    private readonly data: usize,
    private readonly capacity: usize,
    readonly reading: bool,
  ) {}

  /** Whether a reader has this many doubles left. */
  holds(count: f64): bool {
    if (this.reading && count > <f64>(this.capacity - this.length)) this.damaged = true;
    return !this.damaged;
  }

  number(value: f64): f64 {
    if (!this.holds(1)) return value;
    const address = this.data + (this.length++ << 3);
    if (!this.reading) {
      if (this.data != 0) store<f64>(address, value);
      return value;
    }
    if (isNaN(load<f64>(address))) this.damaged = true;
    return this.damaged ? value : load<f64>(address);
  }

  integer(value: i32, least: i32, most: i32): i32 {
    const result = this.number(value);
    if (result < least || result > most || result != Math.floor(result)) this.damaged = true;
    return this.damaged ? least : <i32>result;
  }

  flag(value: bool): bool {
    return this.integer(value ? 1 : 0, 0, 1) == 1;
  }

  /** A value that the reader knows already, such as a format version. */
  expect(value: f64): void {
    if (this.number(value) != value) this.damaged = true;
  }
}
