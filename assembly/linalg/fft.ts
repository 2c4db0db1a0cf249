import { reserve } from "../runtime/arena";
import { Dft } from "./dft";
import { PlainPass, plainPass, TwiddledPass, twiddledPass } from "./kernels/butterflies";
import { Matrix } from "./matrix";

const PRIMES: StaticArray<i32> = [2, 3, 5, 7];
/** A block of up to this many bytes stays in the first-level cache from one pass to the next. */
export const CACHED_BYTES = 24576;

/** The largest power of `prime` that divides `length`. */
function powerIn(length: i32, prime: i32): i32 {
  let power = 1;
  while ((length / power) % prime == 0) power *= prime;
  return power;
}

/** Whether `length` has no prime factor above 7. */
export function isSmooth(length: i32): bool {
  for (let k = 0; k < PRIMES.length; k++) length /= powerIn(length, PRIMES[k]);
  return length == 1;
}

/** The next even length that has no prime factor above 5. These cost least for each point. */
export function fastLength(atLeast: i32): i32 {
  let length = max(atLeast + (atLeast & 1), 2);
  while (!isSmooth(length) || length % 7 == 0) length += 2;
  return length;
}

/** exp(−2πi k / length), as one column. */
export function rootsOfUnity(length: i32): Matrix {
  const roots = Matrix.create(length, 1);
  for (let k = 0; 2 * k <= length; k++) {
    const angle = (2 * Math.PI * k) / length;
    if (length % 2 == 0 && 4 * k > length) roots.set(k, 0, -roots.re(length / 2 - k, 0), roots.im(length / 2 - k, 0));
    else roots.set(k, 0, Math.cos(angle), -Math.sin(angle));
    if (k > 0) roots.set(length - k, 0, roots.re(k, 0), -roots.im(k, 0));
  }
  return roots;
}

/** The next radix, where this power of a prime is left. Powers of two go in eights, and in up to two fours. */
function radixFor(prime: i32, left: i32): i32 {
  return prime > 2 || left == 2 ? prime : ctz(left) % 3 == 0 || left > 32 ? 8 : 4;
}

/** One pass, in one direction. */
@final
class Stage {
  private readonly plain: PlainPass;
  private readonly twiddled: TwiddledPass | null;
  private readonly table: usize;

  /**
   * Its blocks have radix × `gap` points. It goes through `sets` sets of twiddles, and takes the next after each `run` of
   * points. A single set would be all ones.
   */
  constructor(
    readonly radix: i32,
    readonly gap: i32,
    private readonly run: i32,
    private readonly sets: i32,
  ) {
    this.plain = plainPass(radix);
    this.twiddled = sets > 1 ? twiddledPass(radix) : null;
    this.table = reserve(16 * <u64>(radix - 1) * sets);
  }

  /** Sets the twiddles of one set to the powers of this root. */
  setTwiddles(set: i32, roots: Matrix, root: i32): void {
    for (let k = 1, to = this.twiddles(set); k < this.radix; k++, to += 16) {
      store<f64>(to, roots.re(k * root, 0));
      store<f64>(to, roots.im(k * root, 0), 8);
    }
  }

  private twiddles(set: i32): usize {
    return this.table + 16 * <usize>((this.radix - 1) * set);
  }

  /** On the points from `first` to `last` of a bundle, each of which has `bytes`. */
  apply(bundle: usize, bytes: usize, first: i32, last: i32): void {
    const x = bundle + <usize>first * bytes;
    const end = bundle + <usize>last * bytes;
    const gap = <usize>this.gap * bytes;
    const twiddled = this.twiddled;
    if (twiddled == null) return this.plain(x, end, gap);
    const set = first == 0 ? 0 : (first / (this.radix * this.run)) % this.sets;
    twiddled(x, end, gap, <usize>this.run * bytes, this.twiddles(set), this.table, this.twiddles(this.sets));
  }
}

/**
 * The DFT of a smooth length. The powers of different primes are transformed like the axes of an array, with no twiddles between them
 * (Good 1958, doi:10.1111/j.2517-6161.1958.tb00300.x). Each power is split into its radices as by Cooley and Tukey (1965,
 * doi:10.1090/S0025-5718-1965-0178586-1).
 */
@final
export class Fft extends Dft {
  private readonly down: StaticArray<Stage> = new StaticArray<Stage>(20);
  private readonly up: StaticArray<Stage> = new StaticArray<Stage>(20);
  private stages: i32 = 0;

  /** The `roots` of unity are those of the length, or of a multiple of it. */
  constructor(length: i32, roots: Matrix) {
    super(length, length);
    if (!ASC_NO_ASSERT) assert(length >= 1 && isSmooth(length) && roots.rows % length == 0);
    let rest = length;
    for (let k = 0; k < PRIMES.length; k++) {
      const power = powerIn(length, PRIMES[k]);
      rest /= power;
      if (power > 1) this.addAxis(PRIMES[k], power, rest, roots);
    }
    this.reversePoints();
  }

  /** The stages for a `power` of a prime, whose points lie `stride` apart. */
  private addAxis(prime: i32, power: i32, stride: i32, roots: Matrix): void {
    // Of each block that the stages so far have made: the least wave that it holds.
    const lowest = new StaticArray<i32>(power);
    for (let blocks = 1, left = power; left > 1; this.stages++) {
      const radix = radixFor(prime, left);
      const part = left / radix;
      const down = new Stage(radix, part * stride, stride, part);
      const up = new Stage(radix, part * stride, part * stride, blocks);
      for (let m = 0; m < part; m++) down.setTwiddles(m, roots, m * (roots.rows / left));
      for (let b = blocks - 1; b >= 0; b--) {
        up.setTwiddles(b, roots, lowest[b] * (roots.rows / (blocks * radix)));
        for (let s = radix - 1; s >= 0; s--) lowest[b * radix + s] = lowest[b] + s * blocks;
      }
      this.down[this.stages] = down;
      this.up[this.stages] = up;
      blocks *= radix;
      left = part;
    }
    const others = this.length / power;
    for (let j = 0; j < this.length; j++) this.points[j] += (j % power) * stride;
    // Wave k of this axis adds k × others to the wave number. The other axes add multiples of `power`.
    for (let b = 0; b < power; b++) {
      for (let k = (lowest[b] * others) % power; k < this.length; k += power) this.waves[k] += b * stride;
    }
  }

  forward(bundle: usize, run: usize): void {
    this.descend(bundle, run, 0, 0, this.length);
  }

  backward(bundle: usize, run: usize): void {
    this.ascend(bundle, run, 0, 0, this.length);
  }

  /** The stages from this one on, for one of its blocks. A block that is too large for the cache has its parts done one by one. */
  private descend(bundle: usize, run: usize, stage: i32, first: i32, last: i32): void {
    for (; stage < this.stages; stage++) {
      this.down[stage].apply(bundle, run, first, last);
      if (<usize>(last - first) * run <= <usize>CACHED_BYTES) continue;
      const part = this.down[stage].gap;
      for (; first < last; first += part) this.descend(bundle, run, stage + 1, first, first + part);
      return;
    }
  }

  private ascend(bundle: usize, run: usize, stage: i32, first: i32, last: i32): void {
    if (stage < this.stages && <usize>(last - first) * run > <usize>CACHED_BYTES) {
      const part = this.up[stage].gap;
      for (let at = first; at < last; at += part) this.ascend(bundle, run, stage + 1, at, at + part);
      this.up[stage].apply(bundle, run, first, last);
    } else for (let inner = this.stages - 1; inner >= stage; inner--) this.up[inner].apply(bundle, run, first, last);
  }
}
