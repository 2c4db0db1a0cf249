import { Field } from "../../fields/field";
import { peakOfValues } from "../../fields/peak";
import { Landmarks } from "../../fields/pivots";
import { Subgrid } from "../../fields/subgrid";
import { Cosines } from "../../grid/waves";
import { assign, copy, isReal } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { mark, release } from "../../runtime/arena";
import { ceilDivide, parallel, Task } from "../../runtime/parallel";
import { Status } from "../../runtime/status";
import { Arguments } from "../terms/arguments";
import { trialGrid } from "../terms/extremes";
import { Features } from "../terms/features";
import { commutesWithPhase, hasMovingJumps } from "../terms/structure";
import { PLACE, TIME } from "../terms/symbols";
import { Term } from "../terms/term";
import { Timeline } from "../terms/timeline";
import { CubicReaction } from "./cubic";
import { FittedFlow, NODES } from "./fitted";
import { FormulaRate } from "./formula-rate";
import { Measure } from "./kernels/series";
import { integrate } from "./midpoint";
import { Reaction } from "./reaction";
import { levelOf, peakAt, Response } from "./response";

/** Values below this share of the largest need no more digits than those of that size: the linear flow keeps no more. */
const FLOOR_SHARE: f64 = 0.01;
const FITS_KEPT = 16;
const MOST_PIECES = 4096;
/** Typical of an integrated flow: how often it evaluates the formula if that is smooth, and if it jumps. */
const EVALUATIONS: f64 = 20;
const EVALUATIONS_AT_JUMP: f64 = 500;
const FLOPS_PER_INSTRUCTION: f64 = 10;

/** Integrates the values of each tile in place. */
class Tiles extends Task {
  readonly pieces: i32;
  /** For each piece: its status, and the tile at which it stopped. */
  readonly statuses: StaticArray<Status>;
  readonly stops: StaticArray<i32>;
  /** A piece that has failed. Later ones are left out, so the first to fail is the same with any number of threads. */
  private failed: i32 = i32.MAX_VALUE;
  private readonly tilesPerPiece: i32;

  constructor(
    private readonly reaction: FormulaReaction,
    private readonly at: Arguments,
    private readonly tau: f64,
    private readonly floor: f64,
  ) {
    super();
    const tilesPerPiece = max(ceilDivide(at.tiles, MOST_PIECES), 2);
    const pieces = ceilDivide(at.tiles, tilesPerPiece);
    this.tilesPerPiece = tilesPerPiece;
    this.pieces = pieces;
    this.statuses = new StaticArray<Status>(pieces).fill(Status.Ok);
    this.stops = new StaticArray<i32>(pieces);
  }

  run(piece: i32): void {
    const end = min((piece + 1) * this.tilesPerPiece, this.at.tiles);
    for (let index = piece * this.tilesPerPiece; index < end && piece < this.failed; index++) {
      const top = mark();
      const tile = this.at.tile(index);
      this.statuses[piece] = integrate(this.reaction.rateAt(tile), tile.u!, this.tau, this.floor);
      this.stops[piece] = index;
      if (this.statuses[piece] != Status.Ok) this.failed = piece;
      release(top);
    }
  }
}

/** G = γu − (κ + iξ)|u|²u + R(u, x, t), where R is a formula. Its flow has no closed form, and is integrated to rounding. */
export class FormulaReaction extends Reaction {
  private readonly hasPhaseSymmetry: bool;
  private readonly features: Features;
  private readonly response: Response;
  private readonly cosines: Cosines = new Cosines(NODES);
  /** The latest fits. Each depends on what it was made for alone, so keeping them changes no bit. */
  private readonly fits: StaticArray<FittedFlow> = new StaticArray<FittedFlow>(FITS_KEPT);
  private fitsMade: i32 = 0;

  constructor(
    private readonly cubic: CubicReaction,
    private readonly term: Term,
    timeline: Timeline,
  ) {
    super(cubic.gamma);
    this.hasPhaseSymmetry = commutesWithPhase(term.formula);
    this.features = new Features(term);
    this.response = new Response(cubic.withoutGamma(), term, timeline);
    for (let k = 0; k < FITS_KEPT; k++) this.fits[k] = new FittedFlow();
  }

  rateAt(at: Arguments): FormulaRate {
    return new FormulaRate(this.cubic, this.term, this.hasPhaseSymmetry, at);
  }

  flow(at: Arguments, before: f64, after: f64): Status {
    const u = at.u!;
    const tau = before + after;
    const peak = peakOfValues(u);
    if (!this.term.formula.reads(PLACE) && (this.hasPhaseSymmetry || isReal(u))) {
      const fit = this.fitFor(peakAt(levelOf(peak)), tau, this.term.formula.reads(TIME) ? at.t : 0);
      if (fit.isAccurate) {
        fit.apply(u);
        return Status.Ok;
      }
    }
    const top = mark();
    const work = at.withValues(copy(u));
    const tiles = new Tiles(this, work, tau, this.floorFor(peak, tau));
    parallel(tiles, tiles.pieces);
    let status = Status.Ok;
    for (let piece = 0; piece < tiles.pieces && status == Status.Ok; piece++) {
      status = tiles.statuses[piece];
      if (status == Status.NotFinite) this.hasFiniteRate(work.tile(tiles.stops[piece]));
    }
    if (status == Status.Ok) assign(u, work.u!);
    release(top);
    return status;
  }

  private floorFor(peak: f64, tau: f64): f64 {
    return FLOOR_SHARE * Math.sqrt(peak) * Math.exp(min(this.gamma * tau, 0));
  }

  private fitFor(reach: f64, tau: f64, t: f64): FittedFlow {
    for (let k = 0; k < FITS_KEPT; k++) {
      const fit = this.fits[k];
      if (fit.reach == reach && fit.tau == tau && fit.t == t) return fit;
    }
    const fit = this.fits[this.fitsMade++ & (FITS_KEPT - 1)];
    fit.reach = reach;
    fit.tau = tau;
    fit.t = t;
    const top = mark();
    const rate = this.rateAt(new Arguments(new Subgrid([NODES]), 0, t));
    const first = this.hasPhaseSymmetry ? Measure.Abs2 : Measure.RealPart;
    const last = this.hasPhaseSymmetry ? Measure.Abs : Measure.RealPart;
    for (let measure = first; measure <= last; measure++) {
      const nodes = fit.begin(measure);
      const flowed = copy(nodes);
      if (integrate(rate, flowed, tau, 0) != Status.Ok) break;
      fit.complete(nodes, flowed, this.cosines);
      if (fit.isAccurate) break;
    }
    release(top);
    return fit;
  }

  /** If not, the term notes the place. */
  private hasFiniteRate(at: Arguments): bool {
    const rates = Matrix.create(at.u!.rows, at.u!.cols);
    this.rateAt(at).evaluate(rates, at.u!);
    return this.term.areFinite(rates, at);
  }

  isFiniteAt(u: Field, t: f64): bool {
    const points = trialGrid(this.term.axes);
    const last = u.axes - 1;
    let isFinite = true;
    for (let first = 0, width = points.slabWidth(last); isFinite && first < points.shape[last]; first += width) {
      const top = mark();
      const slab = points.slab(last, first, width);
      isFinite = this.hasFiniteRate(new Arguments(slab, 0, t, u.fibres(slab, 0)));
      release(top);
    }
    return isFinite;
  }

  get flops(): f64 {
    const formula = this.term.formula;
    if (this.hasMovingJumps) return EVALUATIONS_AT_JUMP * FLOPS_PER_INSTRUCTION * formula.length;
    const isFitted = !formula.reads(PLACE) && (this.hasPhaseSymmetry || this.keepsReal);
    return isFitted ? super.flops : EVALUATIONS * FLOPS_PER_INSTRUCTION * formula.length;
  }

  get hasMovingJumps(): bool {
    return hasMovingJumps(this.term.formula);
  }

  landmarks(t: f64): Landmarks | null {
    return this.features.at(t);
  }

  stiffness(peak: f64): f64 {
    return this.response.stiffness(peak);
  }

  /** A few places and times do not bound what the formula does at the others. */
  growthRate(peak: f64): f64 {
    return this.term.formula.reads(PLACE | TIME) ? Infinity : this.gamma + this.response.growthRate(peak);
  }

  get keepsReal(): bool {
    return this.cubic.keepsReal;
  }

  get couplesWaves(): bool {
    return true;
  }

  get commutesWithPhase(): bool {
    return this.hasPhaseSymmetry;
  }
}
