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
/** Added to any double, a smaller number cannot overflow it. */
const SAFE_TO_ADD = 1e290;
const MAKE_REAL = "Wrap it in real(...), imag(...) or abs(...).";

/** What a recorder needs to go on. */
export interface Recording {
  series: Series;
  /** One for each observable that has turned complex, or whose integral is uncertain. */
  warnings: Record<string, string>;
}

/** A part of the energy: a weight times an integral that may need no formula, and the formula of the two together. */
interface EnergyPart {
  text: string;
  quick?: [weight: number, integral: "dispersion" | "quartic"];
}

/** Without those that are 0. */
function energyParts(problem: ResolvedProblem): EnergyPart[] {
  const { eta, xi, potential } = problem.equation;
  const parts: EnergyPart[] = [
    { text: "-eta * real(conj(u) * Du)", quick: [eta, "dispersion"] },
    { text: "real(V) * abs(u)^2" },
    { text: "xi / 2 * abs(u)^4", quick: [xi / 2, "quartic"] },
  ];
  return parts.filter(({ quick }) => (quick ? quick[0] !== 0 : potential !== undefined));
}

function energyDensity(problem: ResolvedProblem, text: string): Formula {
  const { eta, xi } = problem.equation;
  const { potential } = formulasOf(problem);
  const key = "the energy";
  const { program } = new Scope({ eta, xi, V: 0 }).formula({ key, text }, { variables: ["u", "Du"] });
  return { key, program: program.flatMap((step) => (step.token.text === "V" ? potential!.program : step)) };
}

export class Recorder {
  private readonly times: readonly number[];
  /** Of parts of the energy, by their text. */
  private readonly densities = new Map<string, Formula>();
  /** In the order of `seriesNames`. */
  private readonly columns: Map<string, number[]>;
  private readonly warnings: Record<string, string>;

  constructor(
    private readonly problem: ResolvedProblem,
    private readonly stepper: Stepper,
    earlier?: Recording,
  ) {
    this.times = problem.time.samples!;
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
      const { stepper, next } = this;
      const observed = [...formulasOf(this.problem).observe.values()].map((formula) => this.observe(formula, next));
      const row = [next, stepper.get("norm"), stepper.get("peak"), this.energy(), ...observed];
      [...this.columns.values()].forEach((column, k) => column.push(row[k]));
    }
  }

  /** A copy of all that has been recorded. */
  recording(): Recording {
    const arrays = [...this.columns].map(([name, column]) => [name, Float64Array.from(column)]);
    return { series: Object.fromEntries(arrays), warnings: { ...this.warnings } };
  }

  /** What is not quick goes into one formula, which says so if the sum overflows. */
  private energy(): number {
    let sum = 0;
    const rest: string[] = [];
    for (const { text, quick } of energyParts(this.problem)) {
      const more = quick ? sum + quick[0] * (this.stepper.quickIntegral(quick[1]) ?? NaN) : NaN;
      if (Math.abs(more) < SAFE_TO_ADD) sum = more;
      else rest.push(text);
    }
    if (rest.length === 0) return sum;
    const text = rest.join(" + ");
    if (!this.densities.has(text)) this.densities.set(text, energyDensity(this.problem, text));
    return sum + this.integral(this.densities.get(text)!).re;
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
