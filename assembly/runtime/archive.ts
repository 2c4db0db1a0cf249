/** The layout that is written. Older ones are still read. */
export const STATE_FORMAT = 3;
/** A state begins with its format and, from format 2 on, its length and the length of its head. */
export const PREAMBLE = 3;

export const enum Pass {
  /** Finds the lengths. */
  Count,
  Write,
  /** Reads the head, and as much of the arrays as the window has. */
  Read,
  /** Reads more of the arrays, after the head. */
  Fill,
}

/**
 * A solver's state as a run of doubles: a head of single numbers, and then the large arrays. One `transfer` method in each
 * class serves to count, write and read, so the three cannot drift apart: `this.steps = archive.number(this.steps)`.
 *
 * A pass touches only a window of that run, so a state of any size can go through a small buffer. In format 1 the arrays
 * stood among the numbers.
 */
@final
export class Archive {
  /** A reader met the end too early, or a value that no writer produces. */
  damaged: bool = false;
  /** The doubles passed so far, of the head and of the arrays. */
  numbers: f64 = 0;
  entries: f64 = 0;

  /** The window is the `count` doubles from number `first` on, and lies at `data`. */
  constructor(
    private readonly pass: Pass,
    readonly format: i32 = STATE_FORMAT,
    private readonly length: f64 = 0,
    private readonly headLength: f64 = 0,
    private readonly data: usize = 0,
    private readonly first: f64 = 0,
    private readonly count: f64 = 0,
  ) {}

  /** Whether `number` gives new values. */
  get reading(): bool {
    return this.pass == Pass.Read;
  }

  /** Whether the state that is being read has room for this many more doubles. */
  holds(count: f64): bool {
    if (this.reading && count > this.length - this.numbers - this.entries) this.damaged = true;
    return !this.damaged;
  }

  private address(position: f64): usize {
    return this.data + ((<usize>(position - this.first)) << 3);
  }

  private exchange(position: f64, value: f64): f64 {
    if (this.pass == Pass.Write) store<f64>(this.address(position), value);
    else if (isNaN(load<f64>(this.address(position)))) this.damaged = true;
    else return load<f64>(this.address(position));
    return value;
  }

  number(value: f64): f64 {
    const position = this.numbers++;
    const inWindow = position >= this.first && position < this.first + this.count;
    if (this.reading && !inWindow) this.damaged = true;
    return inWindow && !this.damaged && this.pass != Pass.Fill ? this.exchange(position, value) : value;
  }

  integer(value: i32, least: i32, most: i32): i32 {
    const result = this.number(value);
    if (result < least || result > most || result != Math.floor(result)) this.damaged = true;
    return this.damaged ? least : <i32>result;
  }

  flag(value: bool): bool {
    return this.integer(value ? 1 : 0, 0, 1) == 1;
  }

  preamble(): void {
    this.expect(this.format);
    if (this.format == 1) return;
    this.expect(this.length);
    this.expect(this.headLength);
  }

  /** A value that the reader knows already, such as a setting. */
  expect(value: f64): void {
    if (this.number(value) != value) this.damaged = true;
  }

  /** The `count` complex numbers whose real parts lie at `real`, and whose imaginary parts lie `imag` bytes further on. */
  complexRun(real: usize, imag: usize, count: i32): void {
    const start = this.format == 1 ? this.numbers : this.headLength + this.entries;
    if (this.format == 1) this.numbers += 2.0 * count;
    else this.entries += 2.0 * count;
    const end = min(start + 2.0 * count, this.first + this.count);
    for (let position = max(start, this.first); position < end; position++) {
      const offset = <usize>(position - start);
      const address = real + ((offset >> 1) << 3) + (offset & 1 ? imag : 0);
      store<f64>(address, this.exchange(position, load<f64>(address)));
    }
  }
}
