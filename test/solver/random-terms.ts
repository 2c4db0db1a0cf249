// Random well-posed problems on tiny grids, with one to three axes, any boundaries, and a potential, a reaction or a source.
import fc from "fast-check";
import { between } from "./gallery.js";
import { powerOfTen } from "./well-posed.js";

/** Shapes in space. `r2` is the squared distance from a point, and `s` is a sum of the coordinates. */
const SHAPES = ["1", "r2 / 4", "cos(s)", "exp(-r2)", "exp(-6 * r2)", "tanh(3 * s)", "(r2 < 2.1)"];
/** Each lies between −1 and 1. `age` goes from 0 to 1. */
const SIGNALS = ["1", "1", "age", "cos(w * t)", "exp(-200 * (age - 0.37)^2)", "(age > 0.37)", "abs(age - 0.37)"];
const SWITCHING_AGE = 0.37;
const MOVING = ["exp(-(s - 3 * age)^2)", "sin(s - w * t)", "exp(-r2 * (1 + age))"];
/** None lets a solution blow up. */
const REACTIONS = [
  "-(0.3 + 0.4i) * abs(u)^4 * u",
  "-0.3 * abs(u)^4 * u",
  "2i * abs(u)^2 * u / (1 + abs(u)^2)",
  "i * abs(u) * u",
  "u / (1 + abs(u)^2)",
  "0.5 * conj(u)",
  "u^2 / (1 + abs(u)^2)",
  "sin(real(u))",
];

const oneOf = (list) => fc.constantFrom(...list);
const joined = (...parts) => fc.tuple(...parts).map((factors) => factors.map((factor) => `(${factor})`).join(" * "));
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const orZero = (arbitrary) => fc.oneof(fc.constant(0), arbitrary, arbitrary);

const field = fc.oneof(joined(oneOf(SHAPES), oneOf(SIGNALS)), joined(oneOf(SHAPES), oneOf(SIGNALS)), oneOf(MOVING));
const sumOf = (term) => fc.array(term, { minLength: 1, maxLength: 2 }).map((terms) => terms.join(" + "));

const axis = fc.record({
  boundary: oneOf(["dirichlet", "periodic", "neumann"]),
  order: fc.oneof(fc.constant(2), between(0.6, 2)),
  half: between(2, 4),
  share: between(0.4, 1),
  centre: between(-1.5, 1.5),
});

const cases = fc.record({
  axes: oneOf([1, 2, 3]).chain((count) => fc.array(axis, { minLength: count, maxLength: count })),
  isIsotropic: fc.boolean(),
  coefficients: fc.record({
    nu: orZero(between(0, 1)),
    eta: orZero(between(-1, 1)),
    kappa: orZero(between(0, 1.5)),
    xi: orZero(between(-1.5, 1.5)),
    gamma: orZero(between(-2, 0.7)),
  }),
  terms: fc.record({
    potential: optional(
      sumOf(fc.oneof(joined(between(-8, 8), field), joined(between(-0.3, 0.3), oneOf(["i"]), field))),
    ),
    reaction: optional(
      joined(oneOf(REACTIONS), oneOf(["1", "1", "exp(-r2)", "age", "1 + sin(s - w * t)", "age > 0.37"])),
    ),
    source: optional(sumOf(joined(powerOfTen(-3, 0.5), oneOf(["1", "-1", "i", "exp(-i * t)"]), field))),
  }),
  initial: oneOf(["0", "0.7", "exp(-r2 / 2)", "1.2 * exp(-r2 / 3 + i * s)", "0.5 + 0.3 * sin(s)", "1e-4 * cos(s)"]),
  frequency: powerOfTen(0, 1.4),
  start: orZero(between(-3, 3)),
  duration: powerOfTen(-1.5, 0.4),
  snapshots: oneOf([1, 1, 3]),
  tolerance: powerOfTen(-8, -2),
});

/** `stops` are the times at which a term may jump. */
function build({ axes, isIsotropic, coefficients, terms, initial, frequency, start, duration, snapshots, tolerance }) {
  const each = (value) => axes.map((axis, k) => value(axis, "xyz"[k], k));
  const operator = isIsotropic && axes.every(({ boundary }) => boundary !== "dirichlet") ? "isotropic" : "axes";
  const end = start + duration;
  const problem = {
    parameters: {
      r2: each(({ centre }, x) => `(${x} - (${centre}))^2`).join(" + "),
      s: each((_, x, k) => `${x} / ${k + 1}`).join(" + "),
      age: `(t - (${start})) / ${duration}`,
      w: frequency,
    },
    equation: {
      ...coefficients,
      ...terms,
      operator,
      orders: operator === "axes" ? each(({ order }) => order) : axes[0].order,
    },
    grid: {
      domain: each(({ half }) => [-half, half]),
      intervals: each(({ share }) => Math.round(share * [48, 20, 10][axes.length - 1])),
      boundary: each(({ boundary }) => boundary),
    },
    initial: initial === "0" && !terms.source ? "1" : initial,
    time: { start, end, snapshots: snapshots === 1 ? [end] : [start + 0.5 * duration, start + 0.6 * duration, end] },
    method: { tolerance },
  };
  return { problem, stops: [start + SWITCHING_AGE * duration] };
}

export const problemsWithTerms = (count, seed) => fc.sample(fc.noBias(cases), { numRuns: count, seed }).map(build);
