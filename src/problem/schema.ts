/** The keys of a problem and the range of each. Each `rule` ends the sentence "KEY is VALUE, but …". */
import * as z from "zod/mini";
import { LIMITS } from "./limits.js";
import { METHODS, type MethodName } from "./methods.js";
import { showList } from "../common/wording.js";

export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];
export const BOUNDARIES = ["dirichlet", "periodic", "neumann"] as const;
export const OPERATORS = ["axes", "isotropic"] as const;
export const COEFFICIENTS = ["nu", "eta", "kappa", "xi", "gamma"] as const;
export const TERMS = ["potential", "reaction", "source"] as const;
export const DEFAULT_TOLERANCE = 1e-6;
export const EQUATION =
  "u_t = (nu + i eta)(D_x^alpha + D_y^beta) u - (kappa + i xi)|u|^2 u + gamma u - i potential u + reaction + source";

/** The numbers that a file may give as formulas. They are worked out before this schema sees them. */
export const COMPUTABLE = new Set<unknown>();

function computable<Schema>(schema: Schema): Schema {
  COMPUTABLE.add(schema);
  return schema;
}

function described<Schema extends z.ZodMiniType>(description: string, schema: Schema): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

function real(rule: string, ...checks: z.core.$ZodCheck<number>[]): z.ZodMiniNumber<number> {
  return z.number(rule).check(...checks);
}

function whole(least: number, most: number): z.ZodMiniNumberFormat {
  return z.int(`it must be a whole number from ${least} to ${most}`).check(z.gte(least), z.lte(most));
}

function table<Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, `it must be a table with the keys ${showList(Object.keys(shape))}`);
}

const finite = (): z.ZodMiniNumber<number> => computable(real("it must be a finite number"));
const formula = (): z.ZodMiniUnion<readonly [z.ZodMiniString<string>, z.ZodMiniNumber<number>]> =>
  z.union([z.string(), z.number()], "it must be a formula in quotes, or a finite number");
const order = computable(real("an order must be in (0, 2]", z.gt(0), z.lte(2)));
const intervals = whole(2, LIMITS.intervals);
const bound = computable(real("a bound must be a number between -1e100 and 1e100", z.gte(-1e100), z.lte(1e100)));
const boundary = z.enum(BOUNDARIES, 'it must be "dirichlet", "periodic" or "neumann"');
const times = z.union(
  [
    computable(whole(1, LIMITS.snapshots)),
    z
      .array(computable(real("a time must be a finite number")), `it may list at most ${LIMITS.snapshots + 1} times`)
      .check(z.maxLength(LIMITS.snapshots + 1)),
  ],
  "it must be a whole number, or a list of times",
);

/** One axis. A file may give it bare, in the place of the list of axes. */
export const INTERVAL = z
  .array(bound, "each axis needs [low, high], as in domain = [[-10, 10], [-10, 10]]")
  .check(z.length(2));

export const SECTIONS = {
  equation: table({
    nu: described(
      "Diffusion. The default is 0.",
      z.optional(computable(real("it must be a number that is 0 or more", z.gte(0)))),
    ),
    eta: described("Dispersion. The default is 0.", z.optional(finite())),
    kappa: described("Nonlinear damping. The default is 0.", z.optional(finite())),
    xi: described("Nonlinear frequency shift. The default is 0.", z.optional(finite())),
    gamma: described("Linear gain. The default is 0.", z.optional(finite())),
    orders: described(
      "The order of the Riesz derivative along each axis. One number stands for every axis.",
      z.union([order, z.array(order)], "it must be a number in (0, 2], or a list with one for each axis"),
    ),
    operator: described(
      "axes (the default) is a sum of derivatives along the axes. isotropic is -(-Laplacian)^(order/2).",
      z.optional(z.enum(OPERATORS, 'it must be "axes" or "isotropic"')),
    ),
    potential: described("V in the term -i V u: a formula in x, y, z and t.", z.optional(formula())),
    reaction: described("A term that is added: a formula in u, x, y, z and t.", z.optional(formula())),
    source: described("A term that is added: a formula in x, y, z and t.", z.optional(formula())),
  }),
  grid: table({
    domain: described(
      "[low, high] for each of one to three axes. A bare [low, high] is one axis.",
      z
        .array(INTERVAL, "it must list [low, high] for one to three axes, as in [[-10, 10], [-10, 10]]")
        .check(z.minLength(1), z.maxLength(3)),
    ),
    intervals: described(
      'The number of intervals along each axis. One number stands for every axis. Leave it out for accuracy = "auto".',
      z.optional(
        z.union([intervals, z.array(intervals)], "it must be a whole number, or a list with one for each axis"),
      ),
    ),
    boundary: described(
      "dirichlet (the default) is zero outside the domain, and neumann reflects. A list gives one for each axis.",
      z.optional(
        z.union(
          [boundary, z.array(boundary)],
          'it must be "dirichlet", "periodic" or "neumann", or a list with one for each axis',
        ),
      ),
    ),
    accuracy: described(
      "The order of the Dirichlet differences, by default 2. With auto, the tolerance is about the equation and not the grid.",
      z.optional(z.literal([2, 4, "auto"], 'it must be 2, 4 or "auto"')),
    ),
    refine: described(
      "With auto: whether the result may be reported on more intervals. The default is true if intervals is left out.",
      z.optional(z.boolean("it must be true or false")),
    ),
  }),
  initial: table({
    expression: described(
      "A formula in x, y, z and t, which is time.start. With a file, u is its array.",
      z.optional(z.string("it must be a formula in quotes")),
    ),
    file: described(
      "A .npy, .npz, .mat or CSV file, relative to the problem file.",
      z.optional(z.string("it must be a path in quotes").check(z.minLength(1))),
    ),
    variable: described("The array to take from the file.", z.optional(z.string("it must be a name in quotes"))),
  }),
  time: table({
    start: described("The time of the initial values. The default is 0.", z.optional(finite())),
    end: described("The final time, which is later than the start.", finite()),
    steps: described("The number of equal steps.", z.optional(computable(whole(1, LIMITS.steps)))),
    step: described(
      "The step, in place of steps. It shrinks until it divides the run.",
      z.optional(computable(real("it must be a positive number", z.gt(0)))),
    ),
    snapshots: described(
      "A count n, for n + 1 equally spaced times from start to end; or a list of times. The default is the end alone.",
      z.optional(times),
    ),
    samples: described(
      "Like snapshots: the times at which the norm, the peak, the energy and each entry of observe are recorded.",
      z.optional(times),
    ),
  }),
  method: table({
    name: described(
      "The default is adaptive.",
      z.optional(z.enum(METHOD_NAMES, `it must be ${showList(METHOD_NAMES, "or")}`)),
    ),
    rank: described("The rank of the two lowrank- methods.", z.optional(whole(1, LIMITS.intervals))),
    substeps: described(
      "RK4 steps in each substep of the two lowrank- methods. The default is as many as accuracy needs.",
      z.optional(whole(1, LIMITS.substeps)),
    ),
    tolerance: described(
      "The relative error that adaptive aims for. The default is 1e-6.",
      z.optional(real("it must be a number from 1e-13 to 0.5", z.gte(1e-13), z.lte(0.5))),
    ),
  }),
};

export const PROBLEM = table({
  equation: described(EQUATION, SECTIONS.equation),
  grid: SECTIONS.grid,
  initial: described(
    "The initial values: a formula, or a table with expression, file or both. The default is exact.",
    z.optional(
      z.union([z.string(), SECTIONS.initial], "it must be a formula in quotes, or a table with expression or file"),
    ),
  ),
  exact: described("A solution to measure the error against: a formula in x, y, z and t.", z.optional(formula())),
  observe: described(
    "Named real formulas in u, Du, x, y, z and t. Each is integrated over the domain at each sample.",
    z.optional(z.record(z.string(), formula(), "it must be a table of named formulas")),
  ),
  parameters: described(
    "Named numbers, and shorthands, that any formula may use.",
    z.optional(
      z.record(
        z.string(),
        z.union([z.number(), z.string()], "it must be a finite number, or a formula in quotes"),
        "it must be a table of named numbers and formulas",
      ),
    ),
  ),
  time: SECTIONS.time,
  method: z.optional(SECTIONS.method),
});

export type CheckedProblem = z.infer<typeof PROBLEM>;
