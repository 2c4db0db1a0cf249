// From the budget of an error to what is done next. Nothing here sees a field.
import { Archive } from "../../runtime/archive";
import { Cause } from "../report";
import { Budget, Measured } from "./budget";

/** Convergence is slow if it is behind Strang's own rate of 1/4 a run, and this many more runs would not reach the goal. */
const SLOW_CONTRACTION: f64 = 0.3;
const RUNS_AHEAD: f64 = 5;
/** Refinement goes on until the time error is within this factor of what no step can remove. It then gains little. */
const NEAR_IRREDUCIBLE: f64 = 30;
/** Above this an error is no longer a small perturbation, and its size says little. */
const SATURATED: f64 = 0.1;
/** Below this, runs have converged to a few digits. */
const FEW_DIGITS: f64 = 1e-3;
/** The finest run has this many steps for each of the mesh after two refinements. */
const MANY_PARTS: f64 = 16;
/** Amplification that runs with different steps find to within this factor belongs to the equation, and not to the steps. */
const AGREEMENT: f64 = 10;
/** In flops, at a few billion a second: a run that is always worth a try, a long one, and the longest that we start. */
const QUICK_RUN: f64 = 2e9;
const LONG_RUN: f64 = 1e11;
const LONGEST_RUN: f64 = 1e12;
/** A solution has decayed to rounding if it is below the first share of its largest norm, and its error below the second. */
const DECAYED_SHARE: f64 = 1e-3;
const ROUNDING_SHARE: f64 = 1e-12;
/** Rounding adds up to less than this in any run, unless the equation amplifies it. */
const PLAIN_ROUNDING: f64 = 1e-9;

/** Runs on different nodes are compared only once they have this accuracy in time, and so resemble the solution. */
const COMPARABLE: f64 = 1e-2;
/** The share of the goal for the error in space. Their difference counts as that only if it is this far above their noise. */
const SPACE_SHARE: f64 = 0.5;
const ABOVE_NOISE: f64 = 20;

export const enum Decision {
  /** The error is within the goal. */
  Accept,
  /** It is not, but only because the solution has decayed to the level of the rounding in its earlier values. */
  AcceptDecayed,
  AddFinerRun,
  CheckResonance,
  PerturbCoarsestRun,
  PerturbFinestRun,
  UseFullGrid,
  CheckSpace,
  AddNodes,
  GiveUp,
}

/** Whether a decision rests on the noise in the runs being too large for the goal. */
export function isLastResort(decision: Decision): bool {
  return decision == Decision.GiveUp || decision == Decision.AcceptDecayed || decision == Decision.UseFullGrid;
}

/** What is still open, and what it would cost. */
@final
export class Options {
  /** The flops of the next finer run, to the end of the problem. Infinite if there can be none. */
  finerRunFlops: f64 = Infinity;
  /** The same for a run with steps too short to resonate. */
  resolvingRunFlops: f64 = 0;
  /** The runs are in factors, and the full grid would fit. */
  canUseFullGrid: bool = false;
  /** An earlier result has missed the tolerance, so later ones are not refined. */
  hasGivenUp: bool = false;
  /** The equation itself explains slow convergence, so there is no recovery to wait for. */
  hasMovingJumps: bool = false;
  /** The solution has become plainly finer than the nodes. */
  hasOutgrownNodes: bool = false;
  /** The last nodes that were added did little good. */
  nodesHaveStalled: bool = false;
}

/** What the earlier refinements for this result have shown. */
@final
export class History {
  /** How many of them in a row found slow convergence. */
  slowRuns: f64 = 0;
  /** The amplification that was last measured on a run with longer steps than the finest has now, or 0. */
  amplificationAtLongerSteps: f64 = 0;
  /** The least time error of steps that are too short to resonate, and how many runs have followed that one. */
  leastTimeError: f64 = Infinity;
  runsSinceLeast: f64 = 0;

  clear(): void {
    this.slowRuns = this.amplificationAtLongerSteps = this.runsSinceLeast = 0;
    this.leastTimeError = Infinity;
  }

  beforeFinerRun(budget: Budget, goal: f64): void {
    this.slowRuns = isSlow(budget, goal) ? this.slowRuns + 1 : 0;
    this.amplificationAtLongerSteps = budget.measured == Measured.OnFinestRun ? budget.amplification : 0;
    if (budget.mayResonate) return;
    this.runsSinceLeast = budget.timeError < this.leastTimeError ? 0 : this.runsSinceLeast + 1;
    this.leastTimeError = min(this.leastTimeError, budget.timeError);
  }

  beforePerturbingFinestRun(budget: Budget): void {
    if (this.amplificationAtLongerSteps == 0) this.amplificationAtLongerSteps = budget.amplification;
  }

  transfer(archive: Archive): void {
    this.slowRuns = archive.number(this.slowRuns);
    this.amplificationAtLongerSteps = archive.number(this.amplificationAtLongerSteps);
    this.leastTimeError = archive.number(this.leastTimeError);
    this.runsSinceLeast = archive.number(this.runsSinceLeast);
  }
}

/** `goal` is the relative error that the result may have. Giving up needs evidence that more steps cannot help. */
export function decide(budget: Budget, goal: f64, history: History, options: Options): Decision {
  if (!budget.spaceIsChecked) {
    if (budget.timeError <= max(goal, min(budget.spaceError || COMPARABLE, COMPARABLE))) return Decision.CheckSpace;
    if (options.hasOutgrownNodes && budget.canAddNodes) return Decision.AddNodes;
    if (options.hasOutgrownNodes && budget.timeError > SATURATED) return Decision.CheckSpace;
  } else if (options.hasOutgrownNodes && budget.spaceError > SATURATED && !budget.canAddNodes && budget.total > goal) {
    // Shorter steps would only follow an equation that is no longer the one that was asked for.
    return Decision.GiveUp;
  } else if (lacksNodes(budget, goal) && budget.timeError <= budget.spaceError) {
    // Where rounding is amplified, or is all that is left, runs on any two sets of nodes differ.
    const isSuspect = options.nodesHaveStalled || hasDecayedToRounding(budget, goal);
    if (isSuspect && budget.measured == Measured.ByBound && budget.amplification * ABOVE_NOISE > budget.spaceError) {
      return Decision.PerturbCoarsestRun;
    }
    if (budget.canAddNodes) return Decision.AddNodes;
  }
  const decision = decideOnSteps(budget, goal, history, options);
  if (decision != Decision.GiveUp && decision != Decision.AcceptDecayed) return decision;
  if (!budget.spaceIsChecked) return Decision.CheckSpace;
  return budget.canAddNodes && lacksNodes(budget, goal) ? Decision.AddNodes : decision;
}

/** What the check in space has found is neither rounding nor what the equation makes of that. */
function isAboveNoise(budget: Budget): bool {
  const noise = budget.finestCuts + (budget.measured == Measured.ByBound ? 0 : budget.amplification);
  return budget.spaceError > ABOVE_NOISE * noise;
}

function lacksNodes(budget: Budget, goal: f64): bool {
  return budget.total > goal && budget.spaceError > SPACE_SHARE * goal && isAboveNoise(budget);
}

function decideOnSteps(budget: Budget, goal: f64, history: History, options: Options): Decision {
  if (budget.mayResonate && !budget.resonanceIsChecked && budget.timeError <= goal) return Decision.CheckResonance;
  if (budget.total <= goal) return Decision.Accept;

  if (needsSharperAmplification(budget, goal, history, options)) {
    return budget.measured == Measured.ByBound ? Decision.PerturbCoarsestRun : Decision.PerturbFinestRun;
  }
  if (options.hasGivenUp) return Decision.GiveUp;
  if (options.finerRunFlops < worthOfFinerRun(budget, goal, history, options)) return Decision.AddFinerRun;

  const isDecayed = hasDecayedToRounding(budget, goal);
  if (
    options.canUseFullGrid &&
    budget.propagation < goal &&
    irreducibleError(budget) > goal &&
    !lacksNodes(budget, goal)
  ) {
    // The full grid has no cuts, only rounding. That gains two digits, which is no help once errors have saturated.
    if (irreducibleError(budget) < SATURATED || isDecayed) return Decision.UseFullGrid;
  }
  return isDecayed ? Decision.AcceptDecayed : Decision.GiveUp;
}

/** Why the goal was missed. */
export function causeOf(budget: Budget, goal: f64): Cause {
  if (lacksNodes(budget, goal) && 2 * budget.spaceError >= min(budget.timeError, 1)) return Cause.Space;
  if (irreducibleError(budget) <= goal) return Cause.Work;
  const rounding = budget.finestCuts + budget.propagation;
  if (budget.truncation > max(rounding, budget.amplification)) return Cause.Rank;
  return budget.amplification > max(rounding, PLAIN_ROUNDING) ? Cause.Sensitivity : Cause.Rounding;
}

/** The error that shorter steps cannot remove, as far as that is known. */
function irreducibleError(budget: Budget): f64 {
  const amplification = budget.measured == Measured.OnFinestRun ? budget.amplification : 0;
  const inSpace = budget.canAddNodes && isAboveNoise(budget) ? 0 : budget.spaceError;
  return budget.truncation + budget.finestCuts + budget.propagation + amplification + inSpace;
}

function isNearIrreducible(budget: Budget, goal: f64): bool {
  return irreducibleError(budget) > goal && budget.timeError < NEAR_IRREDUCIBLE * irreducibleError(budget);
}

function isSlow(budget: Budget, goal: f64): bool {
  return budget.contraction > SLOW_CONTRACTION && budget.timeError * budget.contraction ** RUNS_AHEAD > goal;
}

/** Three runs in a row have found slow convergence, or steps far shorter than the pilot's still leave no digit. */
function hasStalled(budget: Budget, goal: f64, history: History): bool {
  return (
    isSlow(budget, goal) && (history.slowRuns >= 2 || (budget.timeError > SATURATED && budget.parts >= MANY_PARTS))
  );
}

/** The runs had converged to a few digits, and the last two have both been further from the others. */
function hasTurnedWorse(budget: Budget, history: History): bool {
  return (
    history.leastTimeError < FEW_DIGITS && history.runsSinceLeast >= 1 && budget.timeError > history.leastTimeError
  );
}

/**
 * The bound on the amplification is often far too high, and the coarsest run can be unstable where the equation is not.
 * A sharper value costs a run, so it is found only if it matters, and once shorter steps have done what they can.
 */
function needsSharperAmplification(budget: Budget, goal: f64, history: History, options: Options): bool {
  const matters = budget.amplification > goal / 2 || budget.total - budget.amplification <= goal;
  if (!matters || budget.measured == Measured.OnFinestRun) return false;
  if (options.hasGivenUp) return budget.measured == Measured.ByBound;
  const isStalled = hasStalled(budget, goal, history) || hasTurnedWorse(budget, history);
  const isSuspected = history.amplificationAtLongerSteps > goal;
  const isLastRun = options.finerRunFlops == Infinity;
  return budget.timeError <= goal || isNearIrreducible(budget, goal) || isStalled || isSuspected || isLastRun;
}

/** The flops that a finer run may cost. The likelier it is to help, the more. */
function worthOfFinerRun(budget: Budget, goal: f64, history: History, options: Options): f64 {
  const isStalled = hasStalled(budget, goal, history);
  if (options.hasMovingJumps && isSlow(budget, goal) && history.slowRuns >= 1) return QUICK_RUN;
  let worth: f64;
  if (irreducibleError(budget) <= goal) worth = isStalled ? LONGEST_RUN : Infinity;
  else {
    // The goal seems out of reach. A finer run can still improve the best result, or show that the steps were to blame.
    const toImprove = isNearIrreducible(budget, goal) ? 0 : isStalled ? LONG_RUN : Infinity;
    worth = max(toImprove, worthOfSecondOpinion(budget, goal, history, options));
  }
  // Each step adds its rounding, so where the equation amplifies that, there is a best number of steps.
  const isSensitive = budget.measured != Measured.ByBound && budget.amplification > PLAIN_ROUNDING;
  return isSensitive && hasTurnedWorse(budget, history) ? min(worth, LONG_RUN) : worth;
}

/** Long steps can be unstable, or chaotic, where the solution is regular. Shorter ones then show less amplification. */
function worthOfSecondOpinion(budget: Budget, goal: f64, history: History, options: Options): f64 {
  const dominates = budget.measured == Measured.OnFinestRun && budget.amplification > irreducibleError(budget) / 2;
  if (!dominates || hasDecayedToRounding(budget, goal)) return 0;

  const isFirstOpinion = history.amplificationAtLongerSteps == 0;
  if (isFirstOpinion) return LONGEST_RUN;
  // Resonant steps stay unstable over many refinements, and then recover at once.
  if (budget.mayResonate && options.resolvingRunFlops < LONGEST_RUN) return Infinity;

  const ratio = budget.amplification / history.amplificationAtLongerSteps;
  const isFalling = ratio <= 1 / AGREEMENT;
  // Saturated values always agree, so they confirm nothing.
  const isConfirmed = !isFalling && ratio < AGREEMENT && budget.amplification < SATURATED / AGREEMENT;
  if (isConfirmed) return 0;
  return isFalling || budget.mayResonate ? LONG_RUN : QUICK_RUN;
}

function hasDecayedToRounding(budget: Budget, goal: f64): bool {
  return budget.remainingShare < DECAYED_SHARE && budget.total * budget.remainingShare <= min(goal, ROUNDING_SHARE);
}
