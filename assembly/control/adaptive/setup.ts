import { LinearFlow } from "../../equation/linear-flow";
import { BeyondLimit, Compression } from "../../fields/compression";
import { Store } from "../../fields/store";
import { dropRounding, NOISE, truncate } from "../../fields/truncation";
import { Archive } from "../../runtime/archive";
import { Problem } from "../problem";
import { gridFits, rankLimit } from "./costs";
import { FINEST_CUT } from "./losses";

const TYPICAL_RANK = 24;

/** What all runs of one solve share: their start, their linear flow, and how they cut. */
@final
export class Setup {
  readonly linearFlow: LinearFlow;
  /** The account of the step that is being taken. */
  readonly compression: Compression;
  readonly rankLimit: i32;
  readonly gridFits: bool;
  /** The initial values, in factors where those are cheaper, and the Frobenius norm of their error. */
  readonly initial: Store = new Store();
  initialLoss: f64 = 0;
  /** The values as they were given, if that was on the full grid and `initial` has cut them. */
  private readonly uncut: Store = new Store();
  private hasUncut: bool = false;
  /** Scales what a run's cuts may cost. It falls from 1 when a run overspends, as one does whose solution decays. */
  cutScale: f64 = 1;
  /** Nothing is cut: with one axis, or as the last resort. */
  private onGrid: bool = false;

  constructor(readonly problem: Problem) {
    const compression = new Compression(
      rankLimit(problem),
      gridFits(problem) ? BeyondLimit.UseFullGrid : BeyondLimit.Truncate,
    );
    this.compression = compression;
    this.linearFlow = new LinearFlow(problem.equation, problem.plan, TYPICAL_RANK, compression);
    this.rankLimit = compression.rankLimit;
    this.gridFits = gridFits(problem);
    this.onGrid = this.rankLimit == 0;
  }

  /** Takes the initial values out of a store. `loss` is the Frobenius norm of their error. */
  takeInitial(values: Store, loss: f64): void {
    this.initial.swap(values);
    this.initialLoss = loss;
    if (this.onGrid) return;
    const u = this.initial.field;
    if (!u.factored) {
      const cut = truncate(u, NOISE, this.rankLimit, 3);
      if (cut.loss > FINEST_CUT * u.norm()) return;
      this.hasUncut = this.gridFits;
      if (this.hasUncut) this.uncut.swap(this.initial);
      this.initial.clear();
      this.initial.put(cut.field);
      this.initialLoss += cut.loss;
    }
    this.initialLoss += dropRounding(this.initial.field);
  }

  get isOnGrid(): bool {
    return this.onGrid;
  }

  /** From now on, runs start on the full grid and stay there. */
  useFullGrid(): void {
    this.onGrid = true;
    if (!this.hasUncut) return;
    this.initial.swap(this.uncut);
    this.uncut.clear();
    this.hasUncut = false;
    this.initialLoss = 0;
  }

  transfer(archive: Archive): void {
    this.initial.transfer(archive, this.problem.equation.shape);
    this.initialLoss = archive.number(this.initialLoss);
    this.cutScale = archive.number(this.cutScale);
    if (archive.format == 1) return;
    this.onGrid = archive.flag(this.onGrid);
    this.hasUncut = archive.flag(this.hasUncut);
    if (this.hasUncut) this.uncut.transfer(archive, this.problem.equation.shape);
  }
}
