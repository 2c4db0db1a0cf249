import { BeyondLimit, Compression, GridFunction } from "../../fields/compression";
import { joinLandmarks, Landmarks, RowSample } from "../../fields/pivots";
import { Subgrid } from "../../fields/subgrid";
import { truncate } from "../../fields/truncation";
import { NOISE_BIT } from "../../formula/formula";
import { Op } from "../../formula/operations";
import { Matrix } from "../../linalg/matrix";
import { Arena, mark, release } from "../../runtime/arena";
import { PLACE, TIME } from "./symbols";
import { Term } from "./term";

/** A part of a formula is followed to this relative accuracy, with at most this many rows on each of two or three axes. */
const ACCURACY: f64 = 1e-8;
const MOST_ROWS_OF_TWO = 24;
const MOST_ROWS_OF_THREE = 8;
/** The share of an axis below which a feature is narrow. */
const NARROW: f64 = 1.0 / 64;

/** A term at one time, as `Term.probe` takes it. */
export class Probe extends GridFunction {
  constructor(
    private readonly term: Term,
    private readonly t: f64,
  ) {
    super();
  }

  sample(points: Subgrid, along: i32): Matrix | null {
    return this.term.probe(points, along, this.t);
  }
}

/**
 * Adds a row on each side of each narrow feature. Its middle is soon a pivot, where factors are exact, and what the flow makes
 * of its flanks can be too small a part of the axis for random rows.
 */
function withFlanks(middles: RowSample, size: i32): RowSample {
  let narrow = 0;
  for (let k = 0; k < middles.indices.length; k++) narrow += <i32>(middles.weights[k] < NARROW * size);
  const count = middles.indices.length + 2 * narrow;
  const rows = new RowSample(new StaticArray<i32>(count), new StaticArray<f64>(count));
  for (let k = 0, next = 0; k < middles.indices.length; k++) {
    const width = middles.weights[k];
    for (let side = 0; side < (width < NARROW * size ? 3 : 1); side++, next++) {
      const offset = <i32>Math.ceil((side * width) / 3);
      rows.indices[next] = max(0, min(middles.indices[k] + (side == 1 ? offset : -offset), size - 1));
      rows.weights[next] = width;
    }
  }
  return rows;
}

function landmarksOf(term: Term, t: f64): Landmarks {
  const limit = term.axes.length == 2 ? MOST_ROWS_OF_TWO : MOST_ROWS_OF_THREE;
  const factors = new Compression(limit, BeyondLimit.Truncate).begin(ACCURACY).survey(term.shape, new Probe(term, t))!;
  const bases = truncate(factors, ACCURACY).field.bases;
  const landmarks = new StaticArray<RowSample>(bases.length);
  for (let axis = 0; axis < bases.length; axis++)
    landmarks[axis] = withFlanks(RowSample.through(bases[axis]), bases[axis].rows);
  return landmarks;
}

/**
 * Where a term has features that fibres through the solution could miss, such as a narrow obstacle or a distant spot of
 * gain. Each summand is approximated in factors, and its pivots are the landmarks. One that varies along a single axis needs
 * none, as every fibre along that axis sees it.
 */
@final
export class Features {
  private readonly home: Arena = Arena.child();
  /** Those of the summands that do not move. They are found when they are first needed. */
  private fixed: Landmarks | null = null;
  private hasFixed: bool = false;

  constructor(private readonly term: Term) {}

  at(t: f64): Landmarks | null {
    if (!this.hasFixed) {
      const top = mark();
      const found = this.find(t, false);
      const outer = this.home.enter();
      this.fixed = joinLandmarks(found, null);
      outer.enter();
      release(top);
      this.hasFixed = true;
    }
    return this.term.formula.reads(TIME) ? joinLandmarks(this.fixed, this.find(t, true)) : this.fixed;
  }

  /** Of the summands that move, or of the others. */
  private find(t: f64, moving: bool): Landmarks | null {
    const formula = this.term.formula;
    let landmarks: Landmarks | null = null;
    for (let part = formula.whole; part >= 0; part--) {
      if (this.passesOnFeatures(part)) continue;
      const inputs = formula.inputsOf(part);
      const isSpot = inputs & NOISE_BIT || popcnt(inputs & PLACE) > 1;
      if (isSpot && moving == ((inputs & TIME) != 0))
        landmarks = joinLandmarks(landmarks, landmarksOf(this.term.part(part), t));
      part = formula.firstOf(part);
    }
    return landmarks;
  }

  /** Whether a part is a sum, or a product with something that is the same everywhere. */
  private passesOnFeatures(part: i32): bool {
    const formula = this.term.formula;
    const op = formula.operation(part);
    if (op == Op.Negate || op == Op.Add || op == Op.Subtract) return true;
    if (op != Op.Multiply && op != Op.Divide) return false;
    const isUniform = (formula.inputsOf(part - 1) & PLACE) == 0;
    return isUniform || (op == Op.Multiply && (formula.inputsOf(formula.argumentOf(part, 0)) & PLACE) == 0);
  }
}
