// Looks into a run between its steps, at points that do not depend on the clock.
import { prepareProblem } from "../../src/solver/prepare.js";
import { Simulation } from "../../src/solver/simulation.js";

/** Calls `look` with the stepper after each piece of work before the first snapshot, until it returns true. */
async function watch(stated, look) {
  const { problem } = await prepareProblem(stated);
  const simulation = await Simulation.start(problem, { threads: 1 }, []);
  try {
    while (simulation.advance(problem.time.snapshots[0], 1) === "more" && !look(simulation.stepper));
  } finally {
    simulation.close();
  }
}

/** Whether `adaptive` never takes to the full grid. Its snapshots do not tell, as they are factors either way. */
export async function staysInFactors(problem) {
  const ranks = [];
  await watch(problem, (stepper) => void ranks.push(stepper.get("workingRank") / Math.min(...stepper.shape)));
  return ranks.length > 0 && ranks.every((share) => share < 1);
}

/** What checkpoints would hold after these counts of pieces of work, as far as the run has that many. */
export async function statesAfter(problem, counts) {
  const states = [];
  let count = 0;
  await watch(problem, (stepper) => {
    if (counts.includes(++count)) states.push({ core: stepper.save(), snapshots: [] });
    return states.length === counts.length;
  });
  return states;
}

/** What a checkpoint would hold after every `stride`-th piece of work of a whole run. */
export async function statesThroughout(stated, stride) {
  const { problem } = await prepareProblem(stated);
  const simulation = await Simulation.start(problem, { threads: 1 }, []);
  const [states, snapshots] = [[], []];
  try {
    for (let count = 1, target; (target = problem.time.snapshots[snapshots.length]) !== undefined; count++) {
      const stop = simulation.nextStop(target);
      if (simulation.advance(stop, 1) !== "more" && stop === target) snapshots.push(simulation.snapshot());
      if (count % stride !== 0) continue;
      const recording = simulation.recorder?.recording();
      states.push({ core: simulation.stepper.save(), snapshots: [...snapshots], recording });
    }
  } finally {
    simulation.close();
  }
  return states;
}
