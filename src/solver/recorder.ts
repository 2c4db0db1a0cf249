/** The numbers that are recorded at `time.samples`. */
import { InputError } from "../common/errors.js";
import { showNumber } from "../common/wording.js";
import type { Stepper } from "../engine/stepper.js";
import type { Formula } from "../formula/program.js";
import { Scope } from "../formula/scope.js";
import { formulasOf } from "../problem/formulas.js";
import { seriesNames } from "../problem/observe.js";
import { timeRounding } from "../problem/times.js";
import type { ResolvedProblem } from "../problem/types.js";
import { latestNotFinite, NotFiniteError } from "./not-finite.js";
import type { Series } from "./result.js";

/** An imaginary part below this share of the integral of the modulus is rounding, or the error of factors. */
const REAL_ENOUGH = 1e-8;
const MAKE_REAL = "Wrap it in real(...), imag(...) or abs(...).";

/** What a recorder needs to go on. */
export interface Recording {
  series: Series;
  /** One for each observable that has turned complex, or whose integral is uncertain. */
  warnings: Record<string, string>;
}

/** The integrand of the energy, without the parts that are 0; or nothing, if all are. */
function energyDensity(problem: ResolvedProblem): Formula | undefined {
  const { eta, xi } = problem.equation;
  const { potential } = formulasOf(problem);
  const parts = [eta && "-eta * real(conj(u) * Du)", potential && "real(V) * abs(u)^2", xi && "xi / 2 * abs(u)^4"];
  const source = { key: "the energy", text: parts.filter(Boolean).join(" + ") };
  if (source.text === "") return undefined;
  const { program } = new Scope({ eta, xi, V: 0 }).formula(source, { variables: ["u", "Du"] });
  return { key: source.key, program: program.flatMap((step) => (step.token.text === "V" ? potential!.program : step)) };
}

export class Recorder {
  private readonly times: readonly number[];
  private readonly energy?: Formula;
  /** In the order of `seriesNames`. */
  private readonly columns: Map<string, number[]>;
  private readonly warnings: Record<string, string>;

  constructor(
    private readonly problem: ResolvedProblem,
    private readonly stepper: Stepper,
    earlier?: Recording,
  ) {
    this.times = problem.time.samples!;
    this.energy = energyDensity(problem);
    this.columns = new Map(seriesNames(problem).map((name) => [name, [...(earlier?.series[name] ?? [])]]));
    this.warnings = { ...earlier?.warnings };
  }

  /** The time of the next sample, or Infinity after the last. */
  get next(): number {
    return this.times[this.columns.get("t")!.length] ?? Infinity;
  }

  /** Refuses an observable that is not finite or not real at the initial values, sampled or not. */
  checkStart(): void {
    for (const formula of formulasOf(this.problem).observe.values()) {
      const { im, isReal } = this.integral(formula);
      if (isReal) continue;
      const cause = `its integral has the imaginary part ${im.toPrecision(3)} at the start`;
      throw new InputError(`${formula.key} must be real, but ${cause}. ${MAKE_REAL}`, formula.key);
    }
  }

  /** Takes the samples that are due, now that the state is at `time`. */
  record(time: number): void {
    while (this.next <= time + timeRounding(this.problem.time)) {
      const { stepper, energy, next } = this;
      const observed = [...formulasOf(this.problem).observe.values()].map((formula) => this.observe(formula, next));
      const row = [next, stepper.get("norm"), stepper.get("peak"), energy ? this.integral(energy).re : 0, ...observed];
      [...this.columns.values()].forEach((column, k) => column.push(row[k]));
    }
  }

  /** A copy of all that has been recorded. */
  recording(): Recording {
    const arrays = [...this.columns].map(([name, column]) => [name, Float64Array.from(column)]);
    return { series: Object.fromEntries(arrays), warnings: { ...this.warnings } };
  }

  private observe(formula: Formula, time: number): number {
    const { re, isReal } = this.integral(formula);
    const error = this.stepper.get("integralError");
    if (error > this.problem.method.tolerance!) {
      this.warnings[`the integral of ${formula.key}`] ??=
        `The integral of ${formula.key} has an error of about ${error.toExponential(0)} of its size at t = ${showNumber(time)}, as its formula is not smooth.`;
    }
    if (!isReal) {
      const warning = `${formula.key} is complex from t = ${showNumber(time)} on, and only its real part is recorded.`;
      this.warnings[formula.key] ??= `${warning} ${MAKE_REAL}`;
    }
    return re;
  }

  private integral(formula: Formula): { re: number; im: number; isReal: boolean } {
    const found = this.stepper.integrate(formula.program);
    if (!found) throw latestNotFinite(this.problem, this.stepper, formula);
    const { re, im, bound } = found;
    if (Number.isFinite(re)) return { re, im, isReal: !(Math.abs(im) > REAL_ENOUGH * bound) };
    throw new NotFiniteError(`The integral of ${formula.key} overflows. Scale it down.`, formula.key);
  }
}
