// From the results of the runs to the parts of their error. Nothing here changes a run.
import { Equation } from "../../equation/equation";
import { Field } from "../../fields/field";
import { distance, Span } from "../../fields/span";
import { relative } from "../../fields/underflow";
import { extrapolate, LARGEST_ERROR, noiseGain, weightsFor } from "./extrapolation";
import { FINEST_CUT, Losses } from "./losses";
import { NormHistory } from "./norm-history";
import { checksResonance } from "./resonance";

/**
 * The noise of a perturbed run is above real rounding, and adds up faster since it is the same in each step, so only this
 * share of its effect counts. It is empirical, as are the sizes of that noise: `well-posed.test.ts` tries both directions.
 */
const PERTURBATION_SHARE: f64 = 0.35;
/** That share is for runs that double, whose weights magnify noise by this much. */
const USUAL_GAIN: f64 = 2;
/** Near a resonance, the run that checks for it shares some of the error, so its mismatch counts this many times. */
const RESONANCE_MARGIN: f64 = 3;
/** A solution is faint if the nonlinear terms, at their present size, would have changed it by less than this. */
const FAINT: f64 = 1e-3;
/**
 * Two runs have taken different paths if one lags by this share of the reaction's time scale: a run and its perturbed
 * copy, or two runs with different steps.
 */
const PERTURBED_LAG: f64 = 0.03;
const STEP_LAG: f64 = 0.5;

/** A run at the end of the mesh. */
@final
export class RunResult {
  constructor(
    readonly field: Field,
    /** Its steps in each step of the mesh. */
    readonly parts: f64,
    readonly losses: Losses,
    readonly norms: NormHistory,
  ) {}
}

/** All that is known at the end of the mesh. */
@final
export class Results {
  /** A copy of the coarsest or of the finest run, with more noise. */
  perturbed: RunResult | null = null;
  /** A run that does not share the resonances of the others, if none of them is such a run itself. */
  resonanceCheck: RunResult | null = null;
  /** The longest step of the mesh. */
  longestStep: f64 = 0;
  time: f64 = 0;
  /** The time over which rounding in the propagators has added up. */
  exposure: f64 = 0;

  /** `runs` go from coarse to fine. */
  constructor(readonly runs: StaticArray<RunResult>) {}
}

/** How the amplification of small errors is known. Each way is sharper than the one before, and costs more. */
export const enum Measured {
  ByBound,
  OnCoarsestRun,
  OnFinestRun,
}

/** The estimated error of the best solution, in parts. Each is relative to its norm. */
@final
export class Budget {
  /** From the length of the steps. */
  timeError: f64 = 0;
  /** From the cuts of the rank above the finest, with the most that the equation can amplify them. */
  truncation: f64 = 0;
  /** From the finest cuts, which are at the level of rounding, before anything amplifies them. */
  finestCuts: f64 = 0;
  /** What the equation adds by amplifying those cuts and rounding. */
  amplification: f64 = 0;
  /** From rounding in the propagators. */
  propagation: f64 = 0;
  /** From the number of nodes, where the tolerance is about the equation. */
  spaceError: f64 = 0;
  /** If not, `spaceError` is 0 or what longer steps have shown. */
  spaceIsChecked: bool = true;
  /** More nodes are possible, and worth their cost. */
  canAddNodes: bool = false;

  measured: Measured = Measured.ByBound;
  /** The steps of the finest run in each step of the mesh. */
  parts: f64 = 1;
  /** What the finest run changed in the best solution, and the factor by which that is below the change before it. */
  lastChange: f64 = 0;
  contraction: f64 = 0;
  /** Even the finest steps are long enough to resonate. All runs would then agree on a wrong answer. */
  mayResonate: bool = false;
  /** `timeError` covers that. */
  resonanceIsChecked: bool = false;
  /** The norm as a share of the largest that it has been; or 1, as long as the solution is large enough to be nonlinear. */
  remainingShare: f64 = 1;

  /** What the weights of the runs magnify, as far as it is more than a bound. */
  get knownNoise(): f64 {
    return this.truncation + this.finestCuts + (this.measured == Measured.ByBound ? 0 : this.amplification);
  }

  get total(): f64 {
    return this.timeError + this.truncation + this.finestCuts + this.amplification + this.propagation + this.spaceError;
  }
}

/** The best solution, and the budget of its error. */
@final
export class Estimate {
  constructor(
    readonly field: Field,
    readonly budget: Budget,
  ) {}
}

/** Sums of fields are formed to the relative `precision`. */
export function estimate(results: Results, equation: Equation, precision: f64): Estimate {
  const runs = results.runs;
  const finest = runs[runs.length - 1];
  const best = extrapolate(fieldsOf(runs), partsOf(runs), precision);
  const size = finest.field.norm();
  const stiffness = equation.reaction.stiffness(equation.peakOf(finest.field));
  const budget = new Budget();

  budget.timeError = best.error;
  budget.parts = finest.parts;
  budget.lastChange = best.lastChange;
  budget.contraction = best.contraction;
  budget.mayResonate = runs.length > 1 && results.longestStep / finest.parts > equation.resonantStep;
  if (runs.length > 1 && agreeByChance(finest, withTwiceTheStep(runs), STEP_LAG / stiffness, results.time)) {
    budget.timeError = max(budget.timeError, LARGEST_ERROR);
  }
  const check = resonanceCheckOf(results);
  budget.resonanceIsChecked = check != null;
  if (check != null)
    budget.timeError = max(budget.timeError, min(RESONANCE_MARGIN * mismatch(runs, check, precision), LARGEST_ERROR));

  let bound: f64 = 0;
  for (let k = 0; k < runs.length; k++) {
    const weight = abs(best.weights[k]);
    const norm = runs[k].field.norm();
    budget.truncation += weight * relative(runs[k].losses.truncationBound, norm);
    budget.finestCuts += weight * runs[k].losses.finestCuts;
    bound += weight * relative(runs[k].losses.totalBound, norm);
  }

  // The time estimate compares runs, and so misses rounding that the equation amplifies in all of them alike.
  budget.amplification = max(bound - budget.truncation - budget.finestCuts, 0);
  const perturbed = results.perturbed;
  if (perturbed != null) {
    const original = perturbed.parts == finest.parts ? finest : runs[0];
    const isChance = agreeByChance(original, perturbed, PERTURBED_LAG / stiffness, results.time);
    const share = PERTURBATION_SHARE * max(noiseGain(partsOf(runs)) / USUAL_GAIN, 1);
    const measured = isChance ? LARGEST_ERROR : share * separation(original, perturbed);
    budget.amplification = min(budget.amplification, measured);
    budget.measured = original == finest ? Measured.OnFinestRun : Measured.OnCoarsestRun;
    // A run that took another path than the finest tells nothing of what that one amplifies.
    if (agreeByChance(finest, original, STEP_LAG / stiffness, results.time)) budget.amplification = LARGEST_ERROR;
  }

  // By way of `relative`, which is 0 for a solution that has underflowed.
  budget.propagation = relative(equation.linear.roundingRate(finest.field) * results.exposure * size, size);
  const largest = max(finest.norms.largest, size);
  if (stiffness * results.time < FAINT && largest > 0) budget.remainingShare = size / largest;
  return new Estimate(best.field, budget);
}

/** The finest run whose steps are about twice as long as those of the finest of all, or longer. */
function withTwiceTheStep(runs: StaticArray<RunResult>): RunResult {
  let k = runs.length - 2;
  while (k > 0 && runs[k].parts > runs[runs.length - 1].parts / 2) k--;
  return runs[k];
}

function resonanceCheckOf(results: Results): RunResult | null {
  const runs = results.runs;
  const finest = runs[runs.length - 1];
  for (let k = 0; k < runs.length; k++) if (checksResonance(runs[k].parts, finest.parts)) return runs[k];
  return results.resonanceCheck;
}

function separation(run: RunResult, other: RunResult): f64 {
  return relative(distance(run.field, other.field, FINEST_CUT / 100), run.field.norm());
}

/**
 * Whether two runs end close together at `time`, though one lagged behind the other on the way. That happens when their
 * own errors tip a nearly symmetric solution into one of a few steady states. They then agree as two coins do.
 */
function agreeByChance(run: RunResult, other: RunResult, allowedLag: f64, time: f64): bool {
  const lag = relative(abs(run.norms.integral - other.norms.integral), run.norms.largest);
  if (lag <= allowedLag) return false;
  // A small difference that has lasted adds up to a lag too.
  const lasting = separation(run, other) + relative(abs(run.norms.latest - other.norms.latest), run.norms.largest);
  return lag > 10 * max(lasting, FINEST_CUT) * time;
}

/** How far a run is from what the others predict for its step. It may be one of `runs`. */
function mismatch(runs: StaticArray<RunResult>, other: RunResult, precision: f64): f64 {
  const rest = runs.length - i32(runs.includes(other));
  const all = new StaticArray<RunResult>(rest + 1);
  for (let k = 0, taken = 0; k < runs.length; k++) if (runs[k] != other) all[taken++] = runs[k];
  all[rest] = other;
  const weights = weightsFor(other.parts, partsOf(all), rest);
  weights[rest] = -1;
  return relative(new Span(fieldsOf(all), precision).normOfSum(weights), other.field.norm());
}

function fieldsOf(runs: StaticArray<RunResult>): StaticArray<Field> {
  const fields = new StaticArray<Field>(runs.length);
  for (let k = 0; k < runs.length; k++) fields[k] = runs[k].field;
  return fields;
}

function partsOf(runs: StaticArray<RunResult>): StaticArray<f64> {
  const parts = new StaticArray<f64>(runs.length);
  for (let k = 0; k < runs.length; k++) parts[k] = runs[k].parts;
  return parts;
}
