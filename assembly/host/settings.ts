// From the host's records to a problem: what they must satisfy, and what is built of them.
import { Problem } from "../control/problem";
import { Riesz } from "../equation/linear/riesz";
import { Model } from "../equation/model";
import { CubicReaction } from "../equation/reaction/cubic";
import { STATE, TIME } from "../equation/terms/symbols";
import { Term } from "../equation/terms/term";
import { NOISE_BIT } from "../formula/formula";
import { Axis, Boundary, MAX_INTERVALS } from "../grid/axis";
import { hasFixedRank, LAST_METHOD, Method, takesAxes, takesEveryTerm, takesSource } from "./methods";
import { AxisKey, isWhole, Records, Tag } from "./records";

const SHORTEST_TIME: f64 = 1e-100;
/** Above the first ‖A‖ T, the linear flow between Dirichlet walls has no correct digit. On other axes, long waves keep theirs. */
const MAX_DIRICHLET_NORM: f64 = 1e15;
const MAX_LINEAR_NORM: f64 = 1e100;
/** Stands in for the intervals of a solver that finds its nodes. */
const TYPICAL_NODES = 256;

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

  /** The tolerance is about the equation, and the solver finds its own nodes. */
  get findsNodes(): bool {
    return this.records.number(Tag.Accuracy) == 0;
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
      const intervals = records.ofAxis(axis, AxisKey.Intervals);
      if (!(this.findsNodes ? intervals == 0 : isWhole(intervals, 2, MAX_INTERVALS)) || !(order > 0 && order <= 2))
        return false;
      if (!isWhole(records.ofAxis(axis, AxisKey.Boundary), Boundary.Dirichlet, Boundary.Neumann)) return false;
      const riesz = this.riesz(axis);
      const normLimit = riesz.axis.isDirichlet ? MAX_DIRICHLET_NORM : MAX_LINEAR_NORM;
      const isComputable = riesz.axis.length > 0 && riesz.norm * records.number(Tag.End) <= normLimit;
      if (!isComputable || records.number(Tag.Rank) > riesz.size) return false;
    }
    const accuracy = records.number(Tag.Accuracy);
    if (this.findsNodes) return this.method == Method.Adaptive && records.number(Tag.Steps) == 0;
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
      if (this.findsNodes && program.reads(NOISE_BIT)) return false;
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
      <i32>records.ofAxis(k, AxisKey.Intervals) || TYPICAL_NODES,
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

  /** It is built in the current arena, and keeps nothing of the records. */
  model(): Model {
    const records = this.records;
    const domain = new StaticArray<Axis>(records.axes);
    const orders = new StaticArray<f64>(records.axes);
    for (let k = 0; k < records.axes; k++) {
      domain[k] = this.riesz(k).axis;
      orders[k] = records.ofAxis(k, AxisKey.Order);
    }
    const cubic = new CubicReaction(records.number(Tag.Kappa), records.number(Tag.Xi), records.number(Tag.Gamma));
    const model = new Model(domain, orders, cubic, records.number(Tag.Start), records.number(Tag.End));
    model.nu = records.number(Tag.Nu);
    model.eta = records.number(Tag.Eta);
    model.isIsotropic = this.isIsotropic;
    model.potential = this.term(Tag.Potential, model);
    model.reaction = this.term(Tag.Reaction, model);
    model.source = this.term(Tag.Source, model);
    return model;
  }

  private term(tag: Tag, model: Model): Term | null {
    const program = this.records.program(tag);
    return program == null ? null : new Term(program.extract(program.whole), model.domain, tag, model.place);
  }

  /** The same, on the grid of the records. */
  problem(): Problem {
    const records = this.records;
    const model = this.model();
    return new Problem(
      model.onAxes(model.domain, <i32>records.number(Tag.Accuracy)),
      records.number(Tag.End),
      <i32>records.number(Tag.Steps),
      <i32>records.number(Tag.Rank),
      <i32>records.number(Tag.Substeps),
      records.number(Tag.Tolerance),
    );
  }
}
