import { Archive } from "../../runtime/archive";
import { Arena } from "../../runtime/arena";

/** The coarsest steps from t = 0, as segments of equal steps. A run cuts each of them into equal parts. */
@final
export class Mesh {
  /** The number of segments. */
  length: i32 = 0;
  private readonly arena: Arena = Arena.child();
  /** For each segment: the length of its steps, their count, and when it starts. */
  private entries: StaticArray<f64> = new StaticArray<f64>(48);

  tau(segment: i32): f64 {
    return this.entries[3 * segment];
  }

  count(segment: i32): f64 {
    return this.entries[3 * segment + 1];
  }

  /** When this many steps of a segment are done. Unlike a sum of steps, it does not gather rounding from each. */
  timeAt(segment: i32, steps: f64): f64 {
    return this.entries[3 * segment + 2] + steps * this.tau(segment);
  }

  /** The length and the count of the steps of the last segment, or 0. */
  get lastTau(): f64 {
    return this.length > 0 ? this.tau(this.length - 1) : 0;
  }

  get lastCount(): f64 {
    return this.length > 0 ? this.count(this.length - 1) : 0;
  }

  longestStep(): f64 {
    let longest: f64 = 0;
    for (let segment = 0; segment < this.length; segment++) longest = max(longest, this.tau(segment));
    return longest;
  }

  append(tau: f64, count: f64): void {
    if (tau == this.lastTau) {
      this.entries[3 * this.length - 2] += count;
    } else this.appendSegment(tau, count);
  }

  private appendSegment(tau: f64, count: f64): void {
    if (3 * this.length == this.entries.length) {
      const outer = this.arena.enter();
      const larger = new StaticArray<f64>(2 * this.entries.length);
      outer.enter();
      for (let i = 0; i < this.entries.length; i++) larger[i] = this.entries[i];
      this.entries = larger;
    }
    this.entries[3 * this.length] = tau;
    this.entries[3 * this.length + 1] = count;
    this.entries[3 * this.length + 2] = this.length == 0 ? 0 : this.timeAt(this.length - 1, this.lastCount);
    this.length++;
  }

  /** Goes back to an earlier `length` and `lastCount`. */
  shorten(length: i32, lastCount: f64): void {
    this.length = length;
    if (length > 0) this.entries[3 * length - 2] = lastCount;
  }

  /** Into how many a step is cut: a power of two, up to `most`, that leaves none shorter than `shortest`. */
  private pieces(segment: i32, most: f64, shortest: f64): f64 {
    return max(Math.pow(2, Math.floor(Math.log2(min(most, this.tau(segment) / shortest)))), 1);
  }

  /** The steps that `subdivide` would add. */
  stepsAddedBy(most: f64, shortest: f64): f64 {
    let steps: f64 = 0;
    for (let segment = 0; segment < this.length; segment++) {
      steps += this.count(segment) * (this.pieces(segment, most, shortest) - 1);
    }
    return steps;
  }

  subdivide(most: f64, shortest: f64): void {
    for (let segment = 0; segment < this.length; segment++) {
      const pieces = this.pieces(segment, most, shortest);
      this.entries[3 * segment] /= pieces;
      this.entries[3 * segment + 1] *= pieces;
    }
  }

  /** Drops the steps after the one that ends at `time`. */
  endAt(time: f64): void {
    for (; this.length > 0; this.length--) {
      const steps = Math.round((time - this.timeAt(this.length - 1, 0)) / this.lastTau);
      if (steps >= 1) return this.shorten(this.length, steps);
    }
  }

  transfer(archive: Archive): void {
    const length = archive.integer(this.length, 0, i32.MAX_VALUE);
    for (let segment = 0; segment < length && !archive.damaged; segment++) {
      const tau = archive.number(archive.reading ? 0 : this.tau(segment));
      const count = archive.number(archive.reading ? 0 : this.count(segment));
      if (!(tau > 0 && tau <= 1e100 && count >= 1 && count < Infinity)) archive.damaged = true;
      else if (archive.reading) this.appendSegment(tau, count);
    }
  }
}
