import { gridCoordinates, gridShape } from "../../src/problem/grid.js";
import { resolved } from "../problem/problems.js";

/** An array whose entries all differ. */
export function counting(shape, from = 0) {
  return { shape, data: new Float64Array(2 * shape.reduce((a, b) => a * b)).map((_, k) => Math.sin(from + k)) };
}

/** A result made up without solving. With `ranks`, a list for each snapshot, it is low rank. */
export function madeUpResult(intervals, ranks) {
  const problem = resolved({
    equation: { orders: 1.5 },
    grid: { domain: intervals.map((count) => [-1, count]), intervals },
    initial: "σ * x − π",
    parameters: { σ: 2 },
    time: { snapshots: 2 },
    method: { name: ranks ? "adaptive" : "full-lie" },
  });
  const shape = gridShape(problem.grid);
  const snapshots = problem.time.snapshots.map((time, k) => {
    if (!ranks) return { time, norm: k + 1, values: counting(shape, k) };
    const bases = shape.map((size, axis) => counting([size, ranks[k][axis]], 10 * k + axis));
    return { time, norm: k + 1, factors: { core: counting(ranks[k], k), bases }, errorEstimate: k / 8 };
  });
  return {
    problem,
    coordinates: gridCoordinates(problem.grid),
    snapshots,
    method: problem.method.name,
    steps: 10,
    rank: ranks ? Math.max(...ranks[2]) : Math.min(...shape),
    norm: 3,
    ...(ranks && { errorEstimate: 0.25 }),
    seconds: 0,
    warnings: ["5 × 3"],
  };
}
