// What the core's measurements mean for the user.
import type { Stepper } from "../engine/stepper.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Snapshot, SolveError } from "./result.js";

/** Sums of local errors this small are rounding. */
const NEGLIGIBLE_ERROR = 1e-9;

const rounded = (value: number, digits = 2): string => String(Number(value.toPrecision(digits)));
const showError = (error: number): string => error.toExponential(1);

/** Steps that bring τ |κ + iξ| |u|² down to about a quarter. */
function adviseSteps({ time }: ResolvedProblem, stiffness: number): string {
  const steps = (time.steps ?? 1) * Math.max(4 * stiffness, 4);
  const count = steps < 1e9 ? `about ${rounded(steps)} steps` : "far more steps";
  return `Use ${count}, or the adaptive method without time.steps.`;
}

export function accuracyWarnings(problem: ResolvedProblem, stepper: Stepper): string[] {
  const warnings: string[] = [];
  const stiffness = stepper.get("stiffness");
  if (stiffness > 1) {
    warnings.push(
      `The step is too long for the cubic term: τ |kappa + i xi| |u|² reached ${rounded(stiffness)}, so the error may be large. ${adviseSteps(problem, stiffness)}`,
    );
  }
  const stepError = stepper.get("stepError");
  const weighed = stepError > 0 || stepper.get("time") === problem.time.end;
  if (weighed && stepper.get("rankError") > Math.max(stepError, NEGLIGIBLE_ERROR)) {
    warnings.push(
      `Rank ${problem.method.rank} limits the accuracy: it causes more error than the time step does, so more steps will not help. Raise method.rank, or use the adaptive method.`,
    );
  }
  return warnings;
}

function missedTolerance({ method, time }: ResolvedProblem, snapshots: readonly Snapshot[]): string {
  const tolerance = method.tolerance!;
  const reached = Math.max(...snapshots.map((snapshot) => snapshot.errorEstimate!));
  const firstMiss = snapshots.findIndex((snapshot) => snapshot.errorEstimate! > tolerance);
  const held =
    firstMiss > 0 && snapshots[firstMiss - 1].time > 0
      ? `, though it holds up to t = ${rounded(snapshots[firstMiss - 1].time, 6)}`
      : "";
  const looser = reached < 0.1 ? `method.tolerance = ${showError(2 * reached)}, or ` : "";
  const fixed = time.steps
    ? ""
    : ' If the solution is chaotic and only its statistics matter, use method.name = "full-strang" with time.steps.';
  return `The tolerance ${tolerance.toExponential()} is out of reach${held}. The best result has an estimated error of ${showError(reached)}. Try ${looser}an earlier time.end.${fixed}`;
}

export function failureMessage(
  reason: SolveError["reason"],
  problem: ResolvedProblem,
  stepper: Stepper,
  snapshots: readonly Snapshot[],
): string {
  if (reason === "tolerance") return missedTolerance(problem, snapshots);
  const last = `The last finite state is at t = ${rounded(stepper.get("time"), 9)}.`;
  if (reason === "blow-up") {
    const when = `at about t = ${rounded(stepper.get("blowUpTime"), 4)}. ${last} Choose an earlier time.end.`;
    if (problem.equation.kappa >= 0) return `The solution grows past 1e100 ${when}`;
    if (problem.time.steps === undefined) return `The solution blows up ${when}`;
    return `The solution blows up ${when} A long step can also cause this, by holding back diffusion: the adaptive method without time.steps will tell.`;
  }
  if (problem.time.steps === undefined) {
    return `The solution changes too fast to follow to the end. ${last} Choose an earlier time.end, or smaller initial values.`;
  }
  return `The step is too long for the reaction, and ${problem.method.name} would be unstable. ${last} ${adviseSteps(problem, stepper.get("stiffness"))}`;
}
