import type { MethodName } from "./methods.js";

/** Complex numbers in C order (last index fastest), real and imaginary parts interleaved, like NumPy's complex128. */
export interface ComplexArray {
  shape: number[];
  data: Float64Array;
}

/** The initial value at a point: a real number or `[re, im]`. A coordinate that the grid lacks is 0. */
export type InitialFunction = (x: number, y: number, z: number) => number | readonly [number, number];

/** Initial values on the grid, with or without the boundary points, in C order: one number a point, or two (re, im). */
export interface InitialArray {
  shape: readonly number[];
  data: ArrayLike<number>;
  /** A formula that gives the start, in which `u` is this array. */
  expression?: string;
}

/** u = core ×₁ bases[0] ×₂ bases[1] …, with no conjugate: in 2D, `X @ core @ Y.T`. Each basis is (n, r), orthonormal. */
export interface Factors {
  core: ComplexArray;
  bases: ComplexArray[];
}

/** An array file or an earlier result. `loadProblem` from `fgle/node` reads it into `contents`. */
export interface InitialFile {
  file: string;
  variable?: string;
  contents?: InitialArray | Factors;
  /** A formula that gives the start, in which `u` is the file's array. */
  expression?: string;
}

export type Initial = { expression: string } | InitialFile | InitialFunction | InitialArray;

export type Boundary = "dirichlet" | "periodic" | "neumann";

/** A real number, or a formula of parameters and constants. */
type Real = number | string;

export interface Coefficients<Value = number> {
  nu: Value;
  eta: Value;
  kappa: Value;
  xi: Value;
  gamma: Value;
}

/** The formulas V(x, t), R(u, x, t) and f(x, t). */
export interface Terms<Value = string> {
  potential?: Value;
  reaction?: Value;
  source?: Value;
}

/** u_t = (nu + i eta) D u - (kappa + i xi)|u|^2 u + gamma u - i V u + R + f, as a problem file states it. */
export interface Problem {
  equation: Partial<Coefficients<Real>> &
    Terms<Real> & { orders: Real | readonly Real[]; operator?: "axes" | "isotropic" };
  grid: {
    domain: readonly (readonly Real[])[] | readonly Real[];
    /** Left out, it means `accuracy: "auto"`, on a grid that fgle picks. */
    intervals?: number | readonly number[];
    boundary?: Boundary | readonly Boundary[];
    accuracy?: 2 | 4 | "auto";
    /** With `"auto"`: the result may be reported on more intervals than these, if it needs them. */
    refine?: boolean;
  };
  /** It may be left out if there is `exact`. */
  initial?: string | Initial;
  exact?: string;
  observe?: Record<string, string>;
  parameters?: Record<string, Real>;
  time: {
    start?: Real;
    end: Real;
    steps?: Real;
    step?: Real;
    snapshots?: Real | readonly Real[];
    samples?: Real | readonly Real[];
  };
  method?: { name?: MethodName; rank?: number; substeps?: number; tolerance?: number };
}

/**
 * A checked problem with every number worked out. It is itself a valid `Problem`, and resolves to itself.
 *
 * An optional key is absent where it has its default. Checkpoints and sweeps are known by a hash of this form, so a key
 * that appeared in every problem would disown those that users have stored.
 */
export interface ResolvedProblem {
  equation: Coefficients & Terms & { orders: number[]; operator?: "isotropic" };
  /** `boundary` is a list only if the axes differ. The problem of a result has the `intervals` that were used, and no `refine`. */
  grid: {
    domain: [number, number][];
    intervals: number[];
    boundary: Boundary | Boundary[];
    accuracy: 2 | 4 | "auto";
    refine?: true;
  };
  initial: Initial;
  exact?: string;
  observe?: Record<string, string>;
  /** A text is a shorthand: a formula that is not a real constant. */
  parameters: Record<string, Real>;
  /**
   * `snapshots` rises strictly and ends with `end`. `samples` does too, and is there if a series is recorded. Given `steps`,
   * each of these times is a whole number of steps from `start`.
   */
  time: { start?: number; end: number; steps?: number; snapshots: number[]; samples?: number[] };
  /** `rank` is set for the `lowrank-` methods alone, and `tolerance` for `adaptive` alone. */
  method: { name: MethodName; rank?: number; substeps?: number; tolerance?: number };
}

/** The initial values of a problem, on demand. */
export interface Sampler {
  /**
   * Writes the values on the subgrid `indices[0] × indices[1] × …` of the unknowns to `out`, laid out as in a
   * `ComplexArray`. Throws an `InputError` that names the point if one is not finite.
   */
  sample(indices: readonly Int32Array[], out: Float64Array): void;
  /** The whole grid is in memory already, so looking at every point is affordable. */
  stored: boolean;
}
