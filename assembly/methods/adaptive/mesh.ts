import { Archive } from "../../runtime/archive";
import { Arena } from "../../runtime/arena";

/** The coarsest steps from t = 0, as segments of equal steps. A run at level k cuts each step into 2ᵏ. */
@final
export class Mesh {
  length: i32 = 0;
  /** The steps of all segments. */
  steps: f64 = 0;
  longest: f64 = 0;
  private readonly arena: Arena = Arena.child();
  private entries: StaticArray<f64> = new StaticArray<f64>(32);

  tau(segment: i32): f64 {
    return this.entries[2 * segment];
  }

  count(segment: i32): f64 {
    return this.entries[2 * segment + 1];
  }

  /** Adds steps. Runs may already have passed the first `sealed` segments, so those stay as they are. */
  append(tau: f64, count: f64, sealed: i32): void {
    this.steps += count;
    this.longest = max(this.longest, tau);
    if (this.length > sealed && this.tau(this.length - 1) == tau) {
      this.entries[2 * this.length - 1] += count;
      return;
    }
    if (2 * this.length == this.entries.length) {
      const outer = this.arena.enter();
      const larger = new StaticArray<f64>(2 * this.entries.length);
      outer.enter();
      for (let i = 0; i < this.entries.length; i++) larger[i] = this.entries[i];
      this.entries = larger;
    }
    this.entries[2 * this.length] = tau;
    this.entries[2 * this.length++ + 1] = count;
  }

  transfer(archive: Archive): void {
    const length = archive.integer(this.length, 0, i32.MAX_VALUE);
    for (let segment = 0; segment < length && !archive.damaged; segment++) {
      const tau = archive.number(archive.reading ? 0 : this.tau(segment));
      const count = archive.number(archive.reading ? 0 : this.count(segment));
      if (!(tau > 0 && tau < Infinity && count >= 1)) archive.damaged = true;
      if (archive.reading) this.append(tau, count, segment);
    }
  }
}
