// How strongly a reaction that is given as a formula acts on values of each size, found by trying some.
import { spreadGrid } from "../../fields/scan";
import { Subgrid } from "../../fields/subgrid";
import { Matrix } from "../../linalg/matrix";
import { mark, release } from "../../runtime/arena";
import { Arguments } from "../terms/arguments";
import { PLACE, TIME } from "../terms/symbols";
import { Term } from "../terms/term";
import { Timeline } from "../terms/timeline";
import { CubicReaction } from "./cubic";
import { FormulaRate } from "./formula-rate";

/** The values that are tried: a dozen moduli just below the largest and six far below, each with eight phases. */
const NEAR = 12;
const MODULI = NEAR + 6;
const PHASES = 8;
/** The relative step of the differences that give the derivative. */
const STEP: f64 = 1e-6;
/** Peaks are rounded up to this many levels for each factor of 2, and this many levels are remembered. */
const LEVELS_PER_OCTAVE = 4;
const REMEMBERED = 64;
const LEAST_PEAK: f64 = 1e-200;

/** The least of a few levels that is no lower than the peak. */
export function levelOf(peak: f64): i32 {
  return <i32>Math.ceil(LEVELS_PER_OCTAVE * Math.log2(min(max(peak, LEAST_PEAK), f64.MAX_VALUE)) + 1e-9);
}

export function peakAt(level: i32): f64 {
  return Math.pow(2, <f64>level / LEVELS_PER_OCTAVE);
}

function modulus(k: i32, largest: f64): f64 {
  return largest * Math.pow(2, k < NEAR ? -k / 4.0 : -4.0 * (k - NEAR + 1));
}

/** Of the reaction without its γu. */
@final
export class Response {
  private readonly levels: StaticArray<i32> = new StaticArray<i32>(REMEMBERED).fill(i32.MIN_VALUE);
  private readonly stiffnesses: StaticArray<f64> = new StaticArray<f64>(REMEMBERED);
  private readonly growthRates: StaticArray<f64> = new StaticArray<f64>(REMEMBERED);

  constructor(
    private readonly cubic: CubicReaction,
    private readonly term: Term,
    private readonly timeline: Timeline,
  ) {}

  /** The largest |G(u) − G(0)| / |u| near the peak. Of the phases the median counts, as the solution may avoid a pole. */
  stiffness(peak: f64): f64 {
    return this.stiffnesses[this.slotOf(peak)];
  }

  /** The largest one-sided Lipschitz constant up to the peak. */
  growthRate(peak: f64): f64 {
    return this.growthRates[this.slotOf(peak)];
  }

  private slotOf(peak: f64): i32 {
    const level = levelOf(peak);
    const slot = level & (REMEMBERED - 1);
    if (this.levels[slot] == level) return slot;
    this.levels[slot] = level;
    this.stiffnesses[slot] = 0;
    this.growthRates[slot] = -Infinity;

    const top = mark();
    const term = this.term;
    const values = trialValues(Math.sqrt(peakAt(level)));
    const counts = new StaticArray<i32>(term.axes.length).fill(term.formula.reads(PLACE) ? 3 : 1);
    const places = new Arguments(spreadGrid(term.shape, counts), 0, 0);
    for (let time = 0; time < (term.formula.reads(TIME) ? 3 : 1); time++) {
      for (let j = 0; j < places.points.fibreCount(0); j++) {
        for (let i = 0; i < places.points.shape[0]; i++) {
          const point = places.pointOf(i, j);
          const points = Subgrid.through(term.shape, point);
          points.select(0, new StaticArray<i32>(values.rows).fill(point[0]));
          const at = new Arguments(points, 0, this.timeline.start + (this.timeline.duration * (time + 0.4)) / 3);
          const rates = Matrix.create(values.rows, 1);
          new FormulaRate(this.cubic, term, false, at).evaluate(rates, values);
          this.weigh(slot, values, rates);
        }
      }
    }
    release(top);
    return slot;
  }

  private weigh(slot: i32, values: Matrix, rates: Matrix): void {
    const zero = values.rows - 1;
    const zeroRe = isFinite(rates.abs2(zero, 0)) ? rates.re(zero, 0) : 0;
    const zeroIm = isFinite(rates.abs2(zero, 0)) ? rates.im(zero, 0) : 0;
    const ratios = new StaticArray<f64>(PHASES);
    for (let k = 0; k < MODULI; k++) {
      for (let phase = 0; phase < PHASES; phase++) {
        const i = 3 * (k * PHASES + phase);
        const size = Math.hypot(values.re(i, 0), values.im(i, 0));
        ratios[phase] = Math.hypot(rates.re(i, 0) - zeroRe, rates.im(i, 0) - zeroIm) / size;
        // The largest eigenvalue of the symmetric part of the Jacobian [[a, b], [c, d]].
        const a = rates.re(i + 1, 0) - rates.re(i, 0);
        const c = rates.im(i + 1, 0) - rates.im(i, 0);
        const b = rates.re(i + 2, 0) - rates.re(i, 0);
        const d = rates.im(i + 2, 0) - rates.im(i, 0);
        const growth = (a + d + Math.hypot(a - d, b + c)) / (2 * STEP * size);
        if (!(growth <= this.growthRates[slot])) this.growthRates[slot] = isNaN(growth) ? Infinity : growth;
      }
      if (k < NEAR) this.stiffnesses[slot] = max(this.stiffnesses[slot], finiteMedian(ratios));
    }
  }
}

/** Each trial value, followed by itself moved along the real and the imaginary axis; and at last 0. */
function trialValues(largest: f64): Matrix {
  const values = Matrix.zeros(3 * MODULI * PHASES + 1, 1);
  for (let k = 0, i = 0; k < MODULI; k++) {
    const size = modulus(k, largest);
    for (let phase = 0; phase < PHASES; phase++, i += 3) {
      const re = size * Math.cos((2 * Math.PI * phase) / PHASES);
      const im = (2 * phase) % PHASES == 0 ? 0 : size * Math.sin((2 * Math.PI * phase) / PHASES);
      values.set(i, 0, re, im);
      values.set(i + 1, 0, re + STEP * size, im);
      values.set(i + 2, 0, re, im + STEP * size);
    }
  }
  return values;
}

/** Of those that are finite, or 0 if none is. */
function finiteMedian(values: StaticArray<f64>): f64 {
  let median = Infinity;
  for (let k = 0; k < values.length; k++) {
    let balance = 0;
    for (let j = 0; j < values.length; j++) if (values[j] < Infinity) balance += values[j] <= values[k] ? 1 : -1;
    if (balance >= 0 && values[k] < median) median = values[k];
  }
  return median < Infinity ? median : 0;
}
