/** The module's interface, as `assembly/fgle.h` documents it. */

export const Status = {
  ok: 0,
  more: 1,
  badArgument: -1,
  outOfMemory: -2,
  wrongStage: -3,
  blowUp: -4,
  unstable: -5,
  toleranceMissed: -6,
  notFinite: -7,
} as const;

export const Quantity = {
  frobenius: 0,
  norm: 1,
  time: 2,
  steps: 3,
  errorEstimate: 4,
  blowUpTime: 5,
  stiffness: 6,
  rankError: 7,
  stepError: 8,
  workingTime: 9,
  workingRank: 10,
  advisedSteps: 11,
  cause: 12,
  unresolvedTime: 13,
  decayedTime: 14,
  roundingError: 15,
  peak: 16,
  integralError: 17,
  dispersion: 18,
  quartic: 19,
} as const;

// prettier-ignore
export const Tag = {
  method: 1, axis: 2, accuracy: 3, nu: 4, eta: 5, kappa: 6, xi: 7, gamma: 8, end: 9, steps: 10, rank: 11, substeps: 12,
  tolerance: 13, start: 14, operator: 15, potential: 16, reaction: 17, source: 18,
} as const;

export const BoundaryCode = { dirichlet: 0, periodic: 1, neumann: 2 } as const;

export const Operator = { alongAxes: 0, isotropic: 1 } as const;

export const Cause = { none: 0, sensitivity: 1, rounding: 2, rank: 3, work: 4, space: 5, data: 6 } as const;

export const Fault = { none: 0, outOfMemory: 1, workerLost: 2 } as const;

/** What one module can address. */
export const MEMORY_LIMIT = 2 ** 32;

export interface Exports {
  memory: WebAssembly.Memory;
  fgle_version(): number;
  fgle_alloc(bytes: number): number;
  fgle_free(address: number): number;
  fgle_memory_needed_for(records: number, length: number): number;
  fgle_create_from(records: number, length: number): number;
  fgle_memory_needed(settings: number, count: number): number;
  fgle_create(settings: number, count: number): number;
  fgle_destroy(handle: number): number;
  fgle_set_values(handle: number, values: number): number;
  fgle_begin_sampling(handle: number, everyPoint: number): number;
  fgle_request(handle: number, subgrid: number, capacity: number): number;
  fgle_coordinates(handle: number, axis: number, points: number, capacity: number): number;
  fgle_supply(handle: number, values: number): number;
  fgle_advance(handle: number, time: number, budget: number): number;
  fgle_get(handle: number, key: number): number;
  fgle_size(handle: number, axis: number): number;
  fgle_rank(handle: number, axis: number): number;
  fgle_read_values(handle: number, subgrid: number, values: number): number;
  fgle_read_factors(handle: number, factors: number): number;
  fgle_singular_values(handle: number, axis: number, values: number, capacity: number): number;
  fgle_integrate(handle: number, program: number, length: number, result: number): number;
  fgle_compare(handle: number, program: number, length: number, result: number): number;
  fgle_on_grid(handle: number, state: number, intervals: number): number;
  fgle_locate(handle: number, place: number): number;
  fgle_field(axes: number, shape: number, ranks: number, data: number): number;
  fgle_restrict(handle: number, subgrid: number): number;
  fgle_resample(handle: number, axis: number, boundary: number, intervals: number): number;
  fgle_combine(count: number, handles: number, weights: number): number;
  fgle_evaluate(
    program: number,
    length: number,
    axes: number,
    subgrid: number,
    variables: number,
    count: number,
    values: number,
  ): number;
  fgle_save(handle: number, state: number, capacity: number): number;
  fgle_load(handle: number, state: number, length: number): number;
  fgle_save_part(handle: number, state: number, first: number, length: number): number;
  fgle_load_part(handle: number, state: number, length: number): number;
  fgle_fault(): number;
}

export interface ThreadExports extends Exports {
  threads_share(mayBlock: number): void;
  threads_serve(): void;
  threads_dismiss(): void;
  threads_lost(): void;
}

export type Build = "fgle" | "fgle-threads";

/** What a worker needs to join a solve. */
export interface ThreadData {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

/** What differs between Node and a browser. */
export interface Host {
  cores: number;
  hasSharedMemory: boolean;
  /** Whether this thread may sleep while it waits for the others. */
  mayBlock: boolean;
  moduleBytes(build: Build): Promise<BufferSource>;
  /** Starts a worker, and returns the function that stops it once this thread is free to block. */
  spawn(data: ThreadData, onLost: () => void): (() => void) | Promise<() => void>;
  /** Lets timers, signals and messages through. */
  breathe(): Promise<void>;
  /** The most threads that a solve may have, where the system sets a limit. */
  mostThreads?(): number;
  /** Loads the host's own CRC-32, if it has one. */
  crc32?(): ((bytes: Uint8Array, previous: number) => number) | undefined;
  /** Throws a failure to make an instance again, with what this host knows of its cause. */
  explain?(error: Error): never;
}
