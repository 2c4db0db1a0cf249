import type { MethodName } from "./methods.js";

/** Complex numbers in C order (last index fastest), real and imaginary parts interleaved, like NumPy's complex128. */
export interface ComplexArray {
  shape: number[];
  data: Float64Array;
}

/** The initial value at a point: a real number or `[re, im]`. In two dimensions `z` is 0. */
export type InitialFunction = (x: number, y: number, z: number) => number | readonly [number, number];

/** Initial values on the grid, with or without the boundary points, in C order: one number a point, or two (re, im). */
export interface InitialArray {
  shape: readonly number[];
  data: ArrayLike<number>;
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
}

export type Initial = { expression: string } | InitialFile | InitialFunction | InitialArray;

export interface Coefficients {
  nu: number;
  eta: number;
  kappa: number;
  xi: number;
  gamma: number;
}

/** u_t = (nu + i eta)(D_x^alpha + D_y^beta) u - (kappa + i xi)|u|^2 u + gamma u, as a problem file states it. */
export interface Problem {
  equation: Coefficients & { orders: number | readonly number[] };
  grid: {
    domain: readonly (readonly number[])[];
    intervals: number | readonly number[];
    boundary?: "dirichlet" | "periodic";
    accuracy?: 2 | 4;
  };
  initial: string | Initial;
  parameters?: Record<string, number>;
  time: { end: number; steps?: number; step?: number; snapshots?: number | readonly number[] };
  method?: { name?: MethodName; rank?: number; substeps?: number; tolerance?: number };
}

/** A checked problem with every default filled in. It is itself a valid `Problem`, and resolves to itself. */
export interface ResolvedProblem {
  equation: Coefficients & { orders: number[] };
  grid: { domain: [number, number][]; intervals: number[]; boundary: "dirichlet" | "periodic"; accuracy: 2 | 4 };
  initial: Initial;
  parameters: Record<string, number>;
  /** `snapshots` rises strictly and ends with `end`. Given `steps`, each one is a whole number of steps. */
  time: { end: number; steps?: number; snapshots: number[] };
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
