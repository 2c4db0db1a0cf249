import { mark, release, reserve } from "../runtime/arena";
import { Dft } from "./dft";
import { ELEMENT, oddPass, plainPass, twiddledPass } from "./kernels/butterflies";
import { Matrix } from "./matrix";

/** Beyond these, a convolution of twice the length is cheaper. */
const PRIMES: StaticArray<i32> = [2, 3, 5, 7, 11, 13, 17, 19, 23];
/** The primes up to this one have butterflies of their own, and may repeat. */
const LAST_SMALL_PRIME = 7;
/** A block of up to this many bytes stays in the first-level cache from one pass to the next. */
export const CACHED_BYTES = 24576;

/** The part of `length` that the passes for one prime take. */
function powerIn(length: i32, prime: i32): i32 {
  let power = 1;
  while ((length / power) % prime == 0 && (power == 1 || prime <= LAST_SMALL_PRIME)) power *= prime;
  return power;
}

/** Whether `Fft` takes this length: it is a product of powers of 2, 3, 5 and 7, and of different primes up to 23. */
export function isSmooth(length: i32): bool {
  for (let k = 0; k < PRIMES.length; k++) length /= powerIn(length, PRIMES[k]);
  return length == 1;
}

/** The next even length that has no prime factor above 5. These cost least for each point. */
export function fastLength(atLeast: i32): i32 {
  let length = max(atLeast + (atLeast & 1), 2);
  while (powerIn(length, 2) * powerIn(length, 3) * powerIn(length, 5) < length) length += 2;
  return length;
}

/**
 * The time of a convolution of this smooth length, as the flops that a matrix product does meanwhile. The numbers are
 * measured: for packing and the eigenvalues, for each factor of the length, and for the twiddles that each prime saves.
 */
export function convolutionFlops(length: i32): f64 {
  let perPoint: f64 = 26;
  for (let k = 0; k < PRIMES.length; k++) {
    const prime = PRIMES[k];
    if (length % prime == 0) perPoint -= 6;
    for (let left = powerIn(length, prime); left > 1; left /= prime) perPoint += prime == 2 ? 8 : 5.5 * prime;
  }
  return perPoint * length;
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

/** One pass over blocks of radix × `gap` points. */
abstract class Stage {
  constructor(
    readonly radix: i32,
    readonly gap: i32,
  ) {}

  /** On the points from `first` to `last` of a bundle, each of which has a `run` of bytes. */
  abstract apply(bundle: usize, run: usize, first: i32, last: i32): void;
}


@final
class PlainStage extends Stage {
  apply(bundle: usize, run: usize, first: i32, last: i32): void {
    plainPass(this.radix)(bundle + <usize>first * run, bundle + <usize>last * run, <usize>this.gap * run);
  }
}

/** Stores an entry of a column as two doubles. */
function storeRoot(to: usize, roots: Matrix, k: i32): void {
  store<f64>(to, roots.re(k, 0));
  store<f64>(to, roots.im(k, 0), 8);
}


@final
class TwiddledStage extends Stage {
  private readonly table: usize;

  /** It goes round and round through some `sets` of twiddles, and uses each for so many `points` in a row. */
  constructor(
    radix: i32,
    gap: i32,
    private readonly points: i32,
    private readonly sets: i32,
  ) {
    super(radix, gap);
    this.table = reserve(16 * <u64>(radix - 1) * sets);
  }

  /** Makes a set the powers of one of the `roots`. */
  setTwiddles(set: i32, roots: Matrix, root: i32): void {
    for (let k = 1; k < this.radix; k++) storeRoot(this.twiddles(set) + 16 * <usize>(k - 1), roots, k * root);
  }

  private twiddles(set: i32): usize {
    return this.table + 16 * <usize>((this.radix - 1) * set);
  }

  apply(bundle: usize, run: usize, first: i32, last: i32): void {
    const set = first == 0 ? 0 : (first / (this.radix * this.points)) % this.sets;
    twiddledPass(this.radix)(
      bundle + <usize>first * run,
      bundle + <usize>last * run,
      <usize>this.gap * run,
      <usize>this.points * run,
      this.twiddles(set),
      this.table,
      this.twiddles(this.sets),
    );
  }
}

/** For a prime that has no butterfly of its own. */
@final
class OddStage extends Stage {
  private readonly table: usize;

  constructor(radix: i32, gap: i32, roots: Matrix) {
    super(radix, gap);
    const half = radix >> 1;
    const table = reserve(16 * half * half);
    for (let entry = 0; entry < half * half; entry++) {
      const turns = ((entry / half + 1) * ((entry % half) + 1)) % radix;
      storeRoot(table + 16 * <usize>entry, roots, (radix - turns) * (roots.rows / radix));
    }
    this.table = table;
  }

  apply(bundle: usize, run: usize, first: i32, last: i32): void {
    const top = mark();
    const spare = reserve(<u64>this.radix * ELEMENT);
    oddPass(
      bundle + <usize>first * run,
      bundle + <usize>last * run,
      <usize>this.gap * run,
      this.radix,
      this.table,
      spare,
    );
    release(top);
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
      const gap = part * stride;
      // On the way down the twiddles depend on the place in a block, and on the way up on the block.
      const down = new TwiddledStage(radix, gap, stride, part);
      const up = new TwiddledStage(radix, gap, gap, blocks);
      for (let m = 0; m < part; m++) down.setTwiddles(m, roots, m * (roots.rows / left));
      for (let b = blocks - 1; b >= 0; b--) {
        up.setTwiddles(b, roots, lowest[b] * (roots.rows / (blocks * radix)));
        for (let s = radix - 1; s >= 0; s--) lowest[b * radix + s] = lowest[b] + s * blocks;
      }
      const plain =
        prime > LAST_SMALL_PRIME ? <Stage>new OddStage(radix, gap, roots) : <Stage>new PlainStage(radix, gap);
      this.down[this.stages] = part > 1 ? <Stage>down : plain;
      this.up[this.stages] = blocks > 1 ? <Stage>up : plain;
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
