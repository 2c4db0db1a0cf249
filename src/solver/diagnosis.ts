// What the core's measurements mean for the user.
import { showList, showNumber } from "../common/wording.js";
import { Cause } from "../engine/abi.js";
import type { Stepper } from "../engine/stepper.js";
import { isAuto } from "../problem/auto.js";
import { durationOf } from "../problem/times.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Result, SolveError } from "./result.js";

/** Sums of local errors this small are rounding. */
const NEGLIGIBLE_ERROR = 1e-9;
/** Rounding in the linear flow is worth a warning from here on. */
const NOTABLE_ROUNDING = 1e-4;
const MOST_ADVISED_STEPS = 1e9;
/** A looser tolerance changes the runs, and so the estimate. This leaves room for that. */
const TOLERANCE_MARGIN = 4;

const GIVEN_GRID = "give grid.intervals, and no grid.accuracy";

const rounded = (value: number, digits = 2): string => String(Number(value.toPrecision(digits)));
const showError = (error: number): string => error.toExponential(1);

/** The value of t after a time that the core counts from the start, and knows to so many digits. */
function showTime({ time }: ResolvedProblem, elapsed: number, digits = 2): string {
  return showNumber((time.start ?? 0) + Number(elapsed.toPrecision(digits)));
}

/** The terms that act point by point and that a step can be too long for. */
function localTerms({ equation }: ResolvedProblem): string {
  const terms = (["potential", "reaction", "source"] as const).filter((term) => equation[term] !== undefined);
  const cubic = equation.kappa !== 0 || equation.xi !== 0 ? ["the cubic term"] : [];
  return showList([...cubic, ...terms.map((term) => `equation.${term}`)], "or");
}

function adviseSteps(stepper: Stepper): string {
  const steps = stepper.get("advisedSteps");
  if (steps < MOST_ADVISED_STEPS) return `Use about ${steps} steps, or the adaptive method without time.steps.`;
  return "It would take over 1e9 steps. Try the adaptive method without time.steps, or an earlier time.end.";
}

function tooFastTerm(problem: ResolvedProblem, stiffness: number): string {
  const { equation, time, method } = problem;
  if (equation.potential !== undefined || equation.reaction !== undefined) {
    return localTerms(problem) + (stiffness > 1 ? `: τ times the rate of change reached ${rounded(stiffness)}` : "");
  }
  if (stiffness > 1) return `the cubic term: τ |kappa + i xi| |u|² reached ${rounded(stiffness)}`;
  const product = Math.abs(equation.gamma) * (durationOf(time) / time.steps!);
  return `gamma, which ${method.name} treats explicitly: τ |gamma| is ${rounded(product)}`;
}

function longStep(problem: ResolvedProblem, stepper: Stepper): string | undefined {
  if (stepper.get("advisedSteps") === 0) return undefined;
  const cause = tooFastTerm(problem, stepper.get("stiffness"));
  return `The step is too long for ${cause}, so the error may be large. ${adviseSteps(stepper)}`;
}

function lowRank({ method, time }: ResolvedProblem, stepper: Stepper): string | undefined {
  const stepError = stepper.get("stepError");
  const weighed = stepError > 0 || stepper.get("time") === durationOf(time);
  if (!weighed || stepper.get("rankError") <= Math.max(stepError, NEGLIGIBLE_ERROR)) return undefined;
  return `Rank ${method.rank} limits the accuracy: it causes more error than the time step does, so more steps will not help. Raise method.rank, or use the adaptive method.`;
}

function coarseGrid(problem: ResolvedProblem, stepper: Stepper): string | undefined {
  const time = stepper.get("unresolvedTime");
  if (time === 0) return undefined;
  return `At about t = ${showTime(problem, time)} the solution becomes finer than the grid, and what follows depends on the grid. Raise grid.intervals; if this time then hardly moves, the solution collapses there.`;
}

function decayed(problem: ResolvedProblem, stepper: Stepper): string | undefined {
  const time = stepper.get("decayedTime");
  if (time === 0) return undefined;
  return `By t = ${showTime(problem, time, 6)} the solution has decayed to the level of the rounding in its earlier values. Its error is tiny beside those, but may be large beside what is left.`;
}

/** The adaptive method counts this in its estimate, unless it is given steps. */
function stiffGrid({ time }: ResolvedProblem, stepper: Stepper): string | undefined {
  const error = time.steps === undefined ? 0 : stepper.get("roundingError");
  if (error < NOTABLE_ROUNDING) return undefined;
  return `Rounding in the linear flow may have caused a relative error of ${showError(Math.min(error, 2))}, as the grid is very fine for so long a time. Lower grid.intervals, or choose an earlier time.end.`;
}

export function accuracyWarnings(problem: ResolvedProblem, stepper: Stepper): string[] {
  // Steps that are too long also spoil what is measured of the rank, and can roughen the solution.
  const step = longStep(problem, stepper);
  const found = step ? [step] : [lowRank(problem, stepper), coarseGrid(problem, stepper)];
  return [...found, decayed(problem, stepper), stiffGrid(problem, stepper)].filter((warning) => warning !== undefined);
}

const CAUSES: Record<number, string> = {
  [Cause.sensitivity]: "The equation amplifies errors as small as rounding, and shorter steps do not change that.",
  [Cause.rounding]: "Rounding alone is larger than the tolerance.",
  [Cause.rank]: "The solution needs a higher rank than the memory can hold on this grid.",
  [Cause.work]: "Shorter steps have stopped bringing the error down.",
  [Cause.space]:
    "More nodes bring the error down too slowly. A jump or a kink in the data does that, and so do undamped waves that reach a wall, a solution that collapses, and one that is very narrow for its domain.",
  [Cause.data]: "The initial values or a formula has a feature that is too narrow for the most nodes that fgle takes.",
};

function remedyFor(cause: number, problem: ResolvedProblem): string {
  if (cause === Cause.space || cause === Cause.data) {
    return `${cause === Cause.data ? "a smaller grid.domain, or " : ""}a tolerance about one grid alone: ${GIVEN_GRID}`;
  }
  return cause === Cause.rank && !isAuto(problem) ? "fewer grid.intervals" : "an earlier time.end";
}

function missedTolerance({ problem, snapshots, errorEstimate }: Result, stepper: Stepper): string {
  const { equation, method, time } = problem;
  const tolerance = method.tolerance!;
  const cause = stepper.get("cause");
  const reached = errorEstimate!;
  const firstMiss = snapshots.findIndex((snapshot) => snapshot.errorEstimate! > tolerance);
  const holdsFor = firstMiss > 0 ? snapshots[firstMiss - 1].time - (time.start ?? 0) : 0;
  const held = holdsFor > 0 ? `, though it holds up to t = ${showTime(problem, holdsFor, 6)}` : "";
  const remedies = [
    ...(TOLERANCE_MARGIN * reached < 0.1 ? [`method.tolerance = ${showError(TOLERANCE_MARGIN * reached)}`] : []),
    remedyFor(cause, problem),
  ];
  const chaos =
    cause === Cause.sensitivity && !time.steps && reached > 0.1
      ? ' If the solution is chaotic and only its statistics matter, use method.name = "full-strang" with time.steps' +
        (isAuto(problem) ? `, ${GIVEN_GRID}.` : ".")
      : "";
  const hasFormulas = (equation.potential ?? equation.reaction ?? equation.source) !== undefined;
  const jumps =
    cause === Cause.work && hasFormulas
      ? " If a formula jumps as u changes, or has an edge that moves, smooth it with tanh."
      : "";
  return `The tolerance ${tolerance.toExponential()} is out of reach${held}. ${CAUSES[cause]} The best result has an estimated error of ${showError(reached)}. Try ${remedies.join(", or ")}.${chaos}${jumps}`;
}

/** For a run whose snapshots all meet the tolerance. */
export function missedAtSamples(stepper: Stepper): string {
  return `The tolerance was missed at some of time.samples, though every snapshot meets it. ${CAUSES[stepper.get("cause")]}`;
}

export function failureMessage(
  reason: Exclude<SolveError["reason"], "not-finite">,
  result: Result,
  stepper: Stepper,
): string {
  if (reason === "tolerance") return missedTolerance(result, stepper);
  const { problem } = result;
  const last = `The last finite state is at t = ${showTime(problem, stepper.get("time"), 9)}.`;
  if (reason === "blow-up") {
    const when = `at about t = ${showTime(problem, stepper.get("blowUpTime"), 4)}. ${last} Choose an earlier time.end.`;
    const { kappa, reaction } = problem.equation;
    if (kappa >= 0 && reaction === undefined) return `The solution grows past 1e100 ${when}`;
    if (problem.time.steps === undefined) return `The solution blows up ${when}`;
    return `The solution blows up ${when} A long step can also cause this, by holding back diffusion: the adaptive method without time.steps will tell.`;
  }
  if (problem.time.steps === undefined) {
    const rough =
      problem.equation.reaction === undefined
        ? ""
        : " A reaction that jumps or has an infinite slope, as sign(u) and sqrt(abs(u)) do at 0, causes this too: smooth it.";
    return `The solution changes too fast to follow to the end. ${last} Choose an earlier time.end, or smaller initial values.${rough}`;
  }
  return `The step is too long for the reaction, and ${problem.method.name} would be unstable. ${last} ${adviseSteps(stepper)}`;
}
