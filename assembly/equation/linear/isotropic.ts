// D = −(−Δ)^(μ/2) on periodic and Neumann axes. It multiplies the wave with the wave vector k by −|k|^μ. That does not keep
// the rank, but the factors transform axis by axis, and the product is sampled as the reaction is.
import { Compression, GridFunction } from "../../fields/compression";
import { Field } from "../../fields/field";
import { Landmarks, RowSample } from "../../fields/pivots";
import { Store } from "../../fields/store";
import { Subgrid } from "../../fields/subgrid";
import { exponentiate } from "../../formula/entrywise";
import { mapRun } from "../../formula/kernels/elementary";
import { Op } from "../../formula/operations";
import { Waves, wavesOn } from "../../grid/waves";
import { multiplyEntries } from "../../linalg/blas";
import { realCombine } from "../../linalg/kernels/vector";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { onLines, Operator } from "../../linalg/operator";
import { ColumnTask } from "../../linalg/columns";
import { FreeFlow } from "./free-flow";
import { LinearPart } from "./linear-part";

/** The wave numbers of the landmarks rise by this factor. */
const LANDMARK_RATIO = 3;

/** The wave vectors of a grid. */
@final
export class Spectrum {
  readonly waves: StaticArray<Waves>;
  /** The squared wave numbers of each axis. */
  readonly squares: StaticArray<RealMatrix>;
  readonly order: f64;
  /** |k|^μ is not smooth at 0, and has features of every size around it. */
  readonly landmarks: Landmarks;

  constructor(linear: LinearPart) {
    const waves = new StaticArray<Waves>(linear.terms.length);
    const squares = new StaticArray<RealMatrix>(waves.length);
    const landmarks = new StaticArray<RowSample>(waves.length);
    for (let k = 0; k < waves.length; k++) {
      const axis = linear.terms[k].axis;
      waves[k] = linear.twinOf(k) < k ? waves[linear.twinOf(k)] : wavesOn(axis);
      squares[k] = RealMatrix.create(axis.size, 1);
      for (let i = 0; i < axis.size; i++) squares[k].set(i, 0, (waves[k].angle(i) / axis.spacing) ** 2);
      landmarks[k] = longWaves(axis.size);
    }
    this.waves = waves;
    this.squares = squares;
    this.landmarks = landmarks;
    this.order = linear.terms[0].order;
  }

  /** Writes (re + i im) |k|^μ for the fibres of a subgrid of wave vectors. */
  writeRates(values: Matrix, points: Subgrid, along: i32, re: f64, im: f64): void {
    new Rates(values, this, points, along, re, im).runAll();
  }

  /** Both work in place. Knowing that u `isReal` saves half the work. */
  analyse(u: Field, isReal: bool = false): void {
    const operators = new StaticArray<Operator>(u.axes);
    for (let axis = 0; axis < u.axes; axis++) operators[axis] = onLines(this.waves[axis].analysis, isReal);
    u.transformAll(operators);
  }

  synthesize(u: Field, isReal: bool = false): Field {
    const operators = new StaticArray<Operator>(u.axes);
    for (let axis = 0; axis < u.axes; axis++) operators[axis] = onLines(this.waves[axis].synthesis, isReal);
    u.transformAll(operators);
    return u;
  }
}

/** The waves 0, 1, 3, 9 …, each standing for those around it. */
function longWaves(size: i32): RowSample {
  let count = 1;
  for (let k = 1; 8 * k < size; k *= LANDMARK_RATIO) count++;
  const rows = new RowSample(new StaticArray<i32>(count), new StaticArray<f64>(count));
  for (let k = 0; k < count; k++) {
    rows.indices[k] = k == 0 ? 0 : LANDMARK_RATIO ** (k - 1);
    rows.weights[k] = max(rows.indices[k], 1);
  }
  return rows;
}

class Rates extends ColumnTask {
  constructor(
    values: Matrix,
    private readonly spectrum: Spectrum,
    private readonly points: Subgrid,
    private readonly along: i32,
    private readonly re: f64,
    private readonly im: f64,
  ) {
    super(values);
  }

  runColumn(column: Matrix, j: i32): void {
    const points = this.points;
    const squares = this.spectrum.squares;
    let across: f64 = 0;
    for (let axis = 0; axis < squares.length; axis++) {
      if (axis != this.along) across += squares[axis].get(points.index(axis, points.position(this.along, j, axis)), 0);
    }
    const count = (column.rows + 1) & ~1;
    const rates = RealMatrix.zeros(count, 1);
    for (let i = 0; i < column.rows; i++)
      rates.set(i, 0, across + squares[this.along].get(points.index(this.along, i), 0));
    mapRun(Op.Log, rates.data, count);
    for (let i = 0; i < count; i++) rates.set(i, 0, (rates.get(i, 0) * this.spectrum.order) / 2);
    mapRun(Op.Exp, rates.data, count);
    realCombine(column.data, this.re, rates.data, 0, rates.data, column.rows);
    realCombine(column.data + column.imag, this.im, rates.data, 0, rates.data, column.rows);
  }
}

/** Amplitudes times c|k|^μ, or times its exponential. */
export class Multiplied extends GridFunction {
  constructor(
    private readonly spectrum: Spectrum,
    private readonly amplitudes: Field,
    private readonly re: f64,
    private readonly im: f64,
    private readonly isExponential: bool,
  ) {
    super();
  }

  sample(points: Subgrid, along: i32): Matrix | null {
    const values = this.amplitudes.fibres(points, along);
    const factors = Matrix.create(values.rows, values.cols);
    this.spectrum.writeRates(factors, points, along, this.re, this.im);
    if (this.isExponential) exponentiate(factors);
    multiplyEntries(values, factors);
    return values;
  }

  /** As a function on the grid. */
  toField(compression: Compression): Field {
    const amplitudes = this.amplitudes;
    if (!amplitudes.factored) return this.spectrum.synthesize(Compression.none().survey(amplitudes.shape(), this)!);
    return this.spectrum.synthesize(compression.follow(amplitudes, this, this.spectrum.landmarks)!);
  }
}

export class Isotropic extends FreeFlow {
  private readonly spectrum: Spectrum;
  /** On the full grid: the multiplier of the latest τ. */
  private readonly multiplier: Store = new Store();
  private tau: f64 = 0;

  constructor(linear: LinearPart) {
    super(linear);
    this.spectrum = new Spectrum(linear);
  }

  apply(u: Field, tau: f64, _uses: f64, compression: Compression): Field {
    const spectrum = this.spectrum;
    const re = -tau * this.linear.terms[0].nu;
    const im = -tau * this.linear.terms[0].eta;
    const isReal = this.staysReal(u);
    spectrum.analyse(u, isReal);
    if (u.factored) return new Multiplied(spectrum, u, re, im, true).toField(compression);
    if (tau != this.tau) {
      const values = (this.tau == 0 ? this.multiplier.allocate(u.shape()) : this.multiplier.field).core.entries;
      spectrum.writeRates(values, new Subgrid(u.shape()), 0, re, im);
      exponentiate(values);
      this.tau = tau;
    }
    multiplyEntries(u.core.entries, this.multiplier.field.core.entries);
    return spectrum.synthesize(u, isReal);
  }
}
