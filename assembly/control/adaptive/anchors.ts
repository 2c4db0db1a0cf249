import { Field } from "../../fields/field";
import { FieldQueue } from "../../fields/queue";
import { emptySketch, sketch, sketchGain } from "../../fields/sketch";
import { transferMatrix } from "../../fields/store";
import { addScaled, assign, norm } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { Shape } from "../../linalg/tensor";
import { Archive } from "../../runtime/archive";

/** A polynomial goes through all 14 anchors, or through the nearest 10 or 6. */
export const ANCHORS = 14;
const DEGREE_STEP = 4;
const FEWEST_USED = 6;
/** Between two anchors it may be this many times as wrong as it would be at one of them, if that were left out. */
const MARGIN: f64 = 1.5;
/** For one to three axes. With this many, the norm of a sketch is very seldom below half of what it stands for. */
const PROJECTIONS: i32[] = [32, 16, 12];

/** A solution between anchors. */
@final
class Interpolant {
  constructor(
    readonly field: Field,
    /** The relative error of the anchors beside it, and what the polynomial adds to that. */
    readonly anchorError: f64,
    readonly addedError: f64,
  ) {}

  get error(): f64 {
    return this.anchorError + this.addedError;
  }
}

/** A result of the runs, apart from its values. */
@final
class Anchor {
  time: f64 = 0;
  /** The Frobenius norms of the solution, and of its error as the runs found it. */
  norm: f64 = 0;
  error: f64 = 0;

  /** Differences are taken of sketches, as what the common bases leave out would swamp them. */
  constructor(readonly sketch: Matrix) {}

  transfer(archive: Archive): void {
    this.time = archive.number(this.time);
    this.norm = archive.number(this.norm);
    this.error = archive.number(this.error);
    transferMatrix(archive, this.sketch);
  }
}

/**
 * The latest results of the runs, and polynomials in time through them.
 *
 * The error of one is judged by how far it would miss an anchor that was left out. That is some ten times the next term of
 * Newton's series, and unlike that term it also covers waves that are too fast for the anchors, a jump, and noise.
 */
@final
export class Anchors {
  /** The `roughness` before the newest anchor came, or 0. */
  earlierRoughness: f64 = 0;
  private readonly fields: FieldQueue = new FieldQueue(ANCHORS);
  /** From the oldest to the newest. */
  private readonly list: StaticArray<Anchor>;

  /** The `unit` of time only keeps the numbers in range. */
  constructor(
    private readonly shape: Shape,
    private readonly unit: f64,
  ) {
    const list = new StaticArray<Anchor>(ANCHORS);
    for (let k = 0; k < ANCHORS; k++) list[k] = new Anchor(emptySketch(shape.length, PROJECTIONS[shape.length - 1]));
    this.list = list;
  }

  get count(): i32 {
    return this.fields.length;
  }

  get isFull(): bool {
    return this.count == ANCHORS;
  }

  get newestTime(): f64 {
    return this.list[this.count - 1].time;
  }

  /** Between the newest two, or 0. */
  get lastGap(): f64 {
    return this.count > 1 ? this.newestTime - this.list[this.count - 2].time : 0;
  }

  /** An anchor that came sooner than this would make the polynomial magnify noise. */
  get narrowestGap(): f64 {
    return this.lastGap / 4;
  }

  get meanGap(): f64 {
    return (this.newestTime - this.list[0].time) / (this.count - 1);
  }

  countAfter(time: f64): i32 {
    let after = 0;
    while (after < this.count && this.list[this.count - 1 - after].time > time) after++;
    return after;
  }

  /** The time of the last anchor that is not after `time`. There must be one. */
  timeBefore(time: f64): f64 {
    return this.list[this.count - 1 - this.countAfter(time)].time;
  }

  clear(): void {
    this.fields.clear();
    this.earlierRoughness = 0;
  }

  /** u is the solution at `time`, with a relative `error`. Keeping it may lose the relative `precision`. */
  add(time: f64, u: Field, error: f64, precision: f64): void {
    const list = this.list;
    if (this.isFull) {
      this.earlierRoughness = this.roughness;
      const oldest = list[0];
      for (let k = 1; k < ANCHORS; k++) list[k - 1] = list[k];
      list[ANCHORS - 1] = oldest;
    }
    const last = min(this.count, ANCHORS - 1);
    const added = list[last];
    added.time = time;
    added.norm = u.norm();
    added.error = error * added.norm;
    assign(added.sketch, sketch(u, added.sketch.rows));
    let least: f64 = Infinity;
    for (let k = 0; k <= last; k++) least = min(least, list[k].norm);
    this.fields.push(u, precision * least);
  }

  /** The solution at a time between the anchors, which must be full, by the polynomial that promises the least error. */
  at(time: f64): Interpolant {
    const left = min(ANCHORS - 1 - this.countAfter(time), ANCHORS - 2);
    const before = this.list[left];
    const after = this.list[left + 1];
    const share = (time - before.time) / (after.time - before.time);
    let weights = new StaticArray<f64>(0);
    let least: f64 = Infinity;
    for (let used = ANCHORS; used >= FEWEST_USED; used -= DEGREE_STEP) {
      const first = min(max(left + 1 - used / 2, 0), ANCHORS - used);
      const tried = this.lagrangeWeights(time, first, first + used);
      let error: f64 = 0;
      for (let k = 0; k < ANCHORS; k++) error += abs(tried[k]) * this.fields.losses[k];
      // One difference can pass through 0 by chance, so there are two: without the last anchor, and without the first.
      if (share > 0 && share < 1) {
        error += max(this.miss(time, left, first, first + used - 1), this.miss(time, left, first + 1, first + used));
      }
      if (used < ANCHORS && error >= least) continue;
      least = error;
      weights = tried;
    }
    const u = this.fields.sum(weights);
    const size = u.norm();
    return new Interpolant(u, ((1 - share) * before.error + share * after.error) / size, least / size);
  }

  /** The product of the distances from `time` to the anchors from `first` up to `end`, but for one. */
  private product(time: f64, first: i32, end: i32, without: i32): f64 {
    let product: f64 = 1;
    for (let k = first; k < end; k++) if (k != without) product *= (time - this.list[k].time) / this.unit;
    return product;
  }

  private lagrangeWeights(time: f64, first: i32, end: i32): StaticArray<f64> {
    const weights = new StaticArray<f64>(ANCHORS).fill(0);
    for (let k = first; k < end; k++) {
      weights[k] = this.product(time, first, end, k) / this.product(this.list[k].time, first, end, k);
    }
    return weights;
  }

  /** The Frobenius norm of the divided difference of these anchors. */
  private difference(first: i32, end: i32): f64 {
    const projections = this.list[0].sketch.rows;
    const sum = emptySketch(this.shape.length, projections);
    for (let k = first; k < end; k++) {
      addScaled(sum, 1 / this.product(this.list[k].time, first, end, k), 0, this.list[k].sketch);
    }
    return norm(sum) / sketchGain(this.shape.length, projections);
  }

  /** The error of the polynomial through these anchors, at a `time` in the gap that follows anchor number `left`. */
  private miss(time: f64, left: i32, first: i32, end: i32): f64 {
    let leftOut: f64 = 0;
    for (let k = left; k <= left + 1; k++) {
      // To miss the first or the last anchor is to extrapolate, which says little about the times between.
      const inner = min(max(k, first + 1), end - 2);
      leftOut = max(leftOut, abs(this.product(this.list[inner].time, first, end, inner)));
    }
    const farthest = time - this.list[first].time > this.list[end - 1].time - time ? first : end - 1;
    const nextTerm = abs(this.product(time, first, end, farthest));
    return this.difference(first, end) * (MARGIN * leftOut + nextTerm);
  }

  /** The larger of the two highest divided differences, relative to the solution. */
  get roughness(): f64 {
    const size = min(this.list[ANCHORS / 2].norm, this.list[ANCHORS - 1].norm);
    return max(this.difference(0, ANCHORS - 1), this.difference(1, ANCHORS)) / size;
  }

  /** The even spacing at which a solution of this roughness would have this relative `error` in the middle of the anchors. */
  evenSpacing(roughness: f64, error: f64): f64 {
    let leftOut: f64 = MARGIN;
    for (let k = 1; k < ANCHORS; k++) leftOut *= max(abs(k - (ANCHORS / 2 - 1)), 1);
    return this.unit * Math.pow(error / (roughness * leftOut), 1.0 / (ANCHORS - 2));
  }

  transfer(archive: Archive): void {
    this.fields.transfer(archive, this.shape);
    this.earlierRoughness = archive.number(this.earlierRoughness);
    for (let k = 0; k < this.count; k++) {
      this.list[k].transfer(archive);
      if (k > 0 && !(this.list[k].time > this.list[k - 1].time)) archive.damaged = true;
    }
  }
}
