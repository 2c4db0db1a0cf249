// Random well-posed problems on tiny grids, and a verdict on what `adaptive` makes of each.
import fc from "fast-check";
import { solve } from "../../src/index.js";
import { distance, finalValues } from "./compare.js";
import { between, on, problem } from "./gallery.js";

export const powerOfTen = (low, high) => between(low, high).map((exponent) => 10 ** exponent);
const sometimes = (usual, unusual) => fc.oneof(fc.constant(usual), unusual);
const zero = fc.constant(0);

/** ν, η, κ, ξ, γ and the end, for each kind of behaviour. */
const KINDS = {
  general: [between(0, 1.2), between(-1.5, 1.5), between(0, 1.5), between(-3, 3), between(-1, 2), powerOfTen(-1, 1)],
  short: [between(0, 1.2), between(-1.5, 1.5), between(0, 1.5), between(-3, 3), between(-1, 2), powerOfTen(-12, -1)],
  long: [between(0.3, 1.2), between(-1, 1), between(0.3, 1.5), between(-1, 1), between(0, 2), powerOfTen(1, 2.3)],
  wave: [zero, between(0.1, 1), zero, between(-1, 1), zero, powerOfTen(0, 1.7)],
  decay: [between(0.2, 2), between(-1, 1), between(0, 1), between(-2, 2), between(-8, 0), powerOfTen(0.5, 2.3)],
  steady: [between(0.5, 2), zero, between(0.3, 1.5), zero, between(0.3, 1.5), powerOfTen(1.5, 3)],
};

const cases = fc.constantFrom(...Object.keys(KINDS)).chain((kind) =>
  fc.record({
    kind: fc.constant(kind),
    numbers: fc.tuple(...KINDS[kind]),
    orders: fc.oneof(fc.constant([2, 2]), fc.tuple(between(0.6, 2), between(0.6, 2))),
    grid: fc.constantFrom({}, { accuracy: 4 }, { boundary: "periodic" }, { boundary: "periodic" }),
    intervals: fc.tuple(fc.integer({ min: 6, max: 20 }), fc.integer({ min: 2, max: 10 })),
    shape: fc.tuple(fc.oneof(zero, between(0, 1), between(0, 1)), between(0.05, 0.5), between(0, 0.3), between(0, 1)),
    thinness: fc.oneof({ arbitrary: fc.constant(1), weight: 3 }, { arbitrary: powerOfTen(-7, -1), weight: 1 }),
    // The units of u, of time and of length. They leave the solution as it is.
    units: fc.tuple(...[12, 12, 6].map((digits) => sometimes(1, powerOfTen(-digits, digits)))),
    tolerance: powerOfTen(-8, -2),
    snapshots: fc.constantFrom(1, 1, 3, 10),
  }),
);

function build({ kind, numbers, orders, grid, intervals, shape, thinness, units, tolerance, snapshots }) {
  const [nu, eta, kappa, xi, gamma, end] = numbers;
  const [size, time] = units;
  const length = orders[0] === orders[1] ? units[2] : 1;
  const spread = length ** orders[0] / time;
  const strength = 1 / (time * size ** 2);
  // A thin axis is a ring along which nothing varies.
  const isThin = thinness < 1;
  const [x, y] = [`(x / ${length})`, isThin ? "0" : `(y / ${length})`];
  const [mean, first, second, twist] = shape;
  const waves = `${mean} + ${first} * cos(${x}) + ${second} * sin(2 * ${x} + ${y})`;
  const phase = kind === "steady" ? "1" : `exp(${twist}i * sin(${y} - ${x}))`;
  const base = problem(
    [nu * spread, eta * spread, kappa * strength, xi * strength, gamma / time],
    orders,
    [Math.PI * length, Math.PI * length * thinness],
    `${size} * (${waves}) * ${phase}`,
    end * time,
    isThin ? { boundary: "periodic" } : grid,
  );
  return { kind: isThin ? `${kind}, thin` : kind, problem: on(base, intervals, { tolerance }, { snapshots }) };
}

export const wellPosedProblems = (count, seed) => fc.sample(fc.noBias(cases), { numRuns: count, seed }).map(build);

const UNDERFLOW = 2e-305;

/** Scaled so that no square underflows. */
function relativeDistance(actual, expected) {
  const scale = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (scale < UNDERFLOW) return actual.every((value) => Math.abs(value) < 2 * UNDERFLOW) ? 0 : Infinity;
  return distance(...[actual, expected].map((values) => values.map((value) => value / scale)));
}

/**
 * Plain Strang steps, with one Richardson step, refined until two results in a row agree to a tenth of the tolerance.
 * The counts are odd, so that they share no resonance. Undefined if `mostSteps` are not enough.
 */
async function reference(each, mostSteps) {
  const { start, end } = each.time;
  let [coarse, earlier] = [];
  for (let steps = 257; steps <= mostSteps; steps = 2 * steps - 1) {
    const result = await solve({ ...each, method: { name: "full-strang" }, time: { start, end, steps } });
    const values = await finalValues(result);
    if (coarse) {
      const weight = 1 / ((steps / coarse.steps) ** 2 - 1);
      const better = values.map((value, k) => value + weight * (value - coarse.values[k]));
      const isResolved = !result.warnings.some((warning) => warning.includes("too long"));
      if (earlier && isResolved && relativeDistance(earlier, better) < each.method.tolerance / 10) return better;
      earlier = better;
    }
    coarse = { steps, values };
  }
}

/** An answer that moves with the last digits of its start is none, even if a symmetry lets plain steps converge. */
async function hasPlainAnswer(each, mostSteps) {
  const expected = await reference(each, mostSteps);
  for (const sign of "+-") {
    const initial = `(${each.initial}) * (1 ${sign} 1e-13 * randn(1))`;
    const moved = expected && (await reference({ ...each, initial }, mostSteps));
    if (!moved || relativeDistance(moved, expected) > each.method.tolerance) return false;
  }
  return true;
}

/**
 * `wrong` and `refused` are faults. A solution that has decayed to rounding is judged against its start.
 * The `answer` gives the final values. By default they are those of plain steps.
 */
export async function verdictOn(each, mostSteps, answer = () => reference(each, mostSteps)) {
  const outcome = await solve(each).catch((error) => error);
  if (outcome instanceof Error) {
    if (!outcome.result) throw outcome;
    const missed = outcome.result.snapshots.find(({ errorEstimate }) => errorEstimate > each.method.tolerance);
    const isGood = await hasPlainAnswer(
      { ...each, time: { ...each.time, end: missed?.time ?? each.time.end } },
      mostSteps,
    );
    return { verdict: isGood ? "refused" : "out of reach", detail: outcome.message };
  }
  const expected = await answer();
  const values = await finalValues(outcome);
  if (outcome.warnings.some((warning) => warning.includes("has decayed"))) {
    const share = outcome.norm / outcome.snapshots[0].norm;
    const error = expected ? relativeDistance(expected, values) * share : 0;
    return { verdict: share < 1e-3 && !(error > 1e-11) ? "decayed" : "wrong", detail: `${share}, ${error}` };
  }
  if (!expected) return { verdict: "unchecked" };
  const error = relativeDistance(values, expected);
  return {
    verdict: error <= each.method.tolerance ? "right" : "wrong",
    detail: `error ${error}, estimate ${outcome.errorEstimate}`,
  };
}
