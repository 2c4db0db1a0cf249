// What steps cost, and where factors stop being cheaper than the full grid. Each cost is the flops that a matrix
// product does in the same time. They are fixed numbers, so the same problem takes the same steps on any machine.
import { Field } from "../../fields/field";
import { pointCount } from "../../linalg/tensor";
import { cheapestPlan } from "../../equation/linear/costs";
import { Problem } from "../problem";

const MEMORY: f64 = 3.6e9;
/** The runs, the pilot's trials, the initial values, the result and the workspace. */
const GRIDS_KEPT: f64 = 16;
/** The cores of the anchors between which results are interpolated, and three times that as workspace. */
const ANCHOR_GRIDS: f64 = 56;
const COLUMNS_KEPT_PER_RANK: f64 = 32;
/** What a step costs however small the grid is. */
const OVERHEAD_FLOPS: f64 = 1e5;
const MANY_STEPS: f64 = 262144;
const MANY_FLOPS: f64 = 2e11;

function flowFlops(problem: Problem, axis: i32): f64 {
  return cheapestPlan(problem.equation.linear.terms[axis], problem.end / max(problem.steps, 64), 1e6).flops;
}

export function gridFits(problem: Problem): bool {
  return problem.equation.shape.length == 1 || 16 * GRIDS_KEPT * pointCount(problem.equation.shape) <= MEMORY;
}

/** Whether there is memory for anchors like u, beside the runs. Their common bases have up to twice its rank. */
export function anchorsFit(problem: Problem, u: Field): bool {
  if (16 * (GRIDS_KEPT + ANCHOR_GRIDS) * pointCount(problem.equation.shape) <= MEMORY) return true;
  const rank: f64 = 2 * u.core.shape[0];
  return u.factored && factorBytes(problem, rank) + 16 * ANCHOR_GRIDS * Math.pow(rank, u.axes) < MEMORY;
}

/** Of all that a solve in factors keeps. */
function factorBytes(problem: Problem, rank: f64): f64 {
  const shape = problem.equation.shape;
  let sides: f64 = 0;
  for (let axis = 0; axis < shape.length; axis++) sides += shape[axis];
  return 16 * sides * (COLUMNS_KEPT_PER_RANK * rank + (shape.length == 2 ? 0 : 1.5 * rank * rank));
}

function gridStepFlops(problem: Problem): f64 {
  let flops = problem.equation.reaction.flops;
  for (let axis = 0; axis < problem.equation.shape.length; axis++)
    flops += flowFlops(problem, axis) / problem.equation.shape[axis];
  return OVERHEAD_FLOPS + flops * pointCount(problem.equation.shape);
}

/** The numbers are fitted to the times of steps on 32 to 8192 points an axis, at ranks from 6 to 80, to within a fifth. */
function factoredStepFlops(problem: Problem, rank: f64): f64 {
  const shape = problem.equation.shape;
  const isPlane = shape.length == 2;
  const fibres = isPlane ? rank : rank * rank;
  let flops = OVERHEAD_FLOPS + fibres * rank * (isPlane ? 2200 + 120 * rank : 2000 + 185 * rank);
  for (let axis = 0; axis < shape.length; axis++) {
    const r = min(rank, shape[axis]);
    const forEachPoint = problem.equation.reaction.flops + (isPlane ? 170 + 23 * r : 250 + 8.4 * r);
    flops += r * flowFlops(problem, axis) + shape[axis] * fibres * forEachPoint;
  }
  return flops;
}

/** A step from a state of this form and rank. */
export function stepFlops(problem: Problem, u: Field): f64 {
  return u.factored ? factoredStepFlops(problem, u.core.shape[0]) : gridStepFlops(problem);
}

/** Whether a mesh that has needed this many steps between two results is beyond anyone's patience. */
export function isEndless(problem: Problem, u: Field, steps: f64): bool {
  return steps > MANY_STEPS && steps * stepFlops(problem, u) > MANY_FLOPS;
}

/** The largest rank to work with: the one at which the full grid is as cheap, or else what memory allows. One axis has none. */
export function rankLimit(problem: Problem): i32 {
  const axes = problem.equation.shape.length;
  if (axes == 1) return 0;
  const affordable = gridFits(problem) ? gridStepFlops(problem) : Infinity;
  let rank: f64 = 4;
  while (
    rank < (axes == 2 ? 512 : 128) &&
    factoredStepFlops(problem, rank + 1) < affordable &&
    factorBytes(problem, rank) < MEMORY
  ) {
    rank++;
  }
  return <i32>rank;
}
