// From the host's records to a problem: what they must satisfy, and what is built of them.
import { Problem } from "../control/problem";
import { Equation } from "../equation/equation";
import { LinearPart } from "../equation/linear/linear-part";
import { Riesz } from "../equation/linear/riesz";
import { CubicReaction } from "../equation/reaction/cubic";
import { FormulaReaction } from "../equation/reaction/formula";
import { WithPotential } from "../equation/reaction/potential";
import { Reaction } from "../equation/reaction/reaction";
import { Extremes, lookForInfinities } from "../equation/terms/extremes";
import { Place } from "../equation/terms/place";
import { STATE, TIME } from "../equation/terms/symbols";
import { Term } from "../equation/terms/term";
import { Timeline } from "../equation/terms/timeline";
import { Axis, Boundary, MAX_INTERVALS } from "../grid/axis";
import { hasFixedRank, LAST_METHOD, Method, takesAxes, takesEveryTerm, takesSource } from "./methods";
import { AxisKey, isWhole, Records, Tag } from "./records";

const SHORTEST_TIME: f64 = 1e-100;
/** Above the first ‖A‖ T, the linear flow between Dirichlet walls has no correct digit. On other axes, long waves keep theirs. */
const MAX_DIRICHLET_NORM: f64 = 1e15;
const MAX_LINEAR_NORM: f64 = 1e100;

/** The coordinates of this many axes, and the time. */
export function allowedVariables(axes: i32): i32 {
  return ((1 << axes) - 1) | TIME;
}

/** Records that state a problem which their method can solve. */
@final
export class Settings {
  private constructor(readonly records: Records) {}

  /** Null if they do not. */
  static check(records: Records | null): Settings | null {
    if (records == null) return null;
    const settings = new Settings(records);
    return settings.hasValidMethod() && settings.hasValidGrid() && settings.hasValidTerms() ? settings : null;
  }

  get method(): Method {
    return <i32>this.records.number(Tag.Method);
  }

  private hasValidMethod(): bool {
    const records = this.records;
    if (!isWhole(records.number(Tag.Method), 0, LAST_METHOD)) return false;
    const fixedRank = hasFixedRank(this.method);
    const adaptive = this.method == Method.Adaptive;
    const tolerance = records.number(Tag.Tolerance);
    return (
      takesAxes(this.method, records.axes) &&
      records.number(Tag.Nu) >= 0 &&
      records.number(Tag.End) >= SHORTEST_TIME &&
      isWhole(records.number(Tag.Steps), adaptive ? 0 : 1, i32.MAX_VALUE) &&
      isWhole(records.number(Tag.Rank), fixedRank ? 1 : 0, fixedRank ? MAX_INTERVALS : 0) &&
      isWhole(records.number(Tag.Substeps), 0, fixedRank ? i32.MAX_VALUE : 0) &&
      (adaptive ? tolerance >= 1e-15 && tolerance < 1 : tolerance == 0)
    );
  }

  private hasValidGrid(): bool {
    const records = this.records;
    for (let axis = 0; axis < records.axes; axis++) {
      const order = records.ofAxis(axis, AxisKey.Order);
      if (!isWhole(records.ofAxis(axis, AxisKey.Intervals), 2, MAX_INTERVALS) || !(order > 0 && order <= 2))
        return false;
      if (!isWhole(records.ofAxis(axis, AxisKey.Boundary), Boundary.Dirichlet, Boundary.Neumann)) return false;
      const riesz = this.riesz(axis);
      const normLimit = riesz.axis.isDirichlet ? MAX_DIRICHLET_NORM : MAX_LINEAR_NORM;
      const isComputable = riesz.axis.length > 0 && riesz.norm * records.number(Tag.End) <= normLimit;
      if (!isComputable || records.number(Tag.Rank) > riesz.size) return false;
    }
    const accuracy = records.number(Tag.Accuracy);
    return accuracy == 2 || (accuracy == 4 && this.hasDirichletAxis);
  }

  private hasValidTerms(): bool {
    const records = this.records;
    if (!isWhole(records.number(Tag.Operator), 0, 1)) return false;
    for (let axis = 1; records.number(Tag.Operator) == 1 && axis < records.axes; axis++) {
      if (records.ofAxis(axis, AxisKey.Order) != records.ofAxis(0, AxisKey.Order)) return false;
    }
    if (this.isIsotropic && (this.hasDirichletAxis || !takesEveryTerm(this.method))) return false;
    for (let tag = Tag.Potential; tag <= Tag.Source; tag++) {
      const program = records.program(tag);
      if (program == null) continue;
      if (program.variables & ~(allowedVariables(records.axes) | (tag == Tag.Reaction ? STATE : 0))) return false;
      if (!(tag == Tag.Source ? takesSource(this.method) : takesEveryTerm(this.method))) return false;
    }
    return true;
  }

  private get hasDirichletAxis(): bool {
    for (let axis = 0; axis < this.records.axes; axis++) {
      if (this.records.ofAxis(axis, AxisKey.Boundary) == Boundary.Dirichlet) return true;
    }
    return false;
  }

  /** With one axis, or at order 2, the isotropic operator is the sum along the axes. */
  private get isIsotropic(): bool {
    const records = this.records;
    return records.number(Tag.Operator) == 1 && records.axes > 1 && records.ofAxis(0, AxisKey.Order) < 2;
  }

  private riesz(k: i32): Riesz {
    const records = this.records;
    const axis = new Axis(
      records.ofAxis(k, AxisKey.Low),
      records.ofAxis(k, AxisKey.High),
      <i32>records.ofAxis(k, AxisKey.Intervals),
      <Boundary>records.ofAxis(k, AxisKey.Boundary),
    );
    const accuracy = <i32>records.number(Tag.Accuracy);
    return new Riesz(axis, records.ofAxis(k, AxisKey.Order), accuracy, records.number(Tag.Nu), records.number(Tag.Eta));
  }

  /** About the most bytes that a solver will need. For `adaptive` it is the least: its rank is not known yet. */
  memoryNeeded(): f64 {
    const records = this.records;
    const method = this.method;
    let points: f64 = 1;
    let bytes: f64 = 3.2e7;
    for (let axis = 0; axis < records.axes; axis++) {
      const riesz = this.riesz(axis);
      const n = <f64>riesz.size;
      const columns = records.axes == 1 && riesz.ringSize > 0 ? 60 : 250 + 16 * records.number(Tag.Rank);
      bytes += method == Method.Lbdf2 ? 10 * n * n : 16 * n * columns;
      points *= n;
    }
    if (hasFixedRank(method) || method == Method.Adaptive) return bytes;
    let grids = method == Method.Lbdf2 ? 2 : 1.05;
    if (this.isIsotropic) grids += 1;
    if (records.program(Tag.Potential) != null) grids += 3;
    if (records.program(Tag.Reaction) != null) grids += 1;
    if (records.program(Tag.Source) != null) grids += method == Method.Lbdf2 ? 1 : 16;
    return bytes + 16 * grids * points;
  }

  private equation(): Equation {
    const records = this.records;
    const axes = new StaticArray<Axis>(records.axes);
    const terms = new StaticArray<Riesz>(axes.length);
    for (let k = 0; k < axes.length; k++) {
      terms[k] = this.riesz(k);
      axes[k] = terms[k].axis;
    }
    const place = new Place();
    const potential = this.term(Tag.Potential, axes, place);
    const formula = this.term(Tag.Reaction, axes, place);
    const source = this.term(Tag.Source, axes, place);
    const timeline = new Timeline(records.number(Tag.Start), records.number(Tag.End), [potential, formula, source]);
    const cubic = new CubicReaction(records.number(Tag.Kappa), records.number(Tag.Xi), records.number(Tag.Gamma));
    let reaction: Reaction = cubic;
    if (formula != null) reaction = new FormulaReaction(cubic, formula, timeline);
    if (source != null) lookForInfinities(source, timeline);
    if (potential != null) reaction = new WithPotential(reaction, potential, new Extremes(potential, timeline));
    return new Equation(axes, new LinearPart(terms, this.isIsotropic), reaction, source, timeline, place);
  }

  private term(tag: Tag, axes: StaticArray<Axis>, place: Place): Term | null {
    const program = this.records.program(tag);
    return program == null ? null : new Term(program.extract(program.whole), axes, tag, place);
  }

  /** It is built in the current arena, and keeps nothing of the records. */
  problem(): Problem {
    const records = this.records;
    return new Problem(
      this.equation(),
      records.number(Tag.End),
      <i32>records.number(Tag.Steps),
      <i32>records.number(Tag.Rank),
      <i32>records.number(Tag.Substeps),
      records.number(Tag.Tolerance),
    );
  }
}
