import { InputError } from "../common/errors.js";
import { showBytes } from "../common/wording.js";
import type { Program } from "../formula/program.js";
import { isAuto, startOnGrid } from "../problem/auto.js";
import { gridShape, pointCount } from "../problem/grid.js";
import { isLowRank } from "../problem/methods.js";
import { TERMS } from "../problem/schema.js";
import type { ResolvedProblem, Sampler, Terms } from "../problem/types.js";
import { MEMORY_LIMIT, Quantity, Status, Tag } from "./abi.js";
import type { Core } from "./core.js";
import { Field } from "./field.js";
import { encode } from "./formula.js";
import { recordsOf } from "./records.js";

export type Outcome = "arrived" | "more" | "blow-up" | "unstable" | "tolerance" | "not-finite";

const OUTCOMES: Record<number, Outcome> = {
  [Status.ok]: "arrived",
  [Status.more]: "more",
  [Status.blowUp]: "blow-up",
  [Status.unstable]: "unstable",
  [Status.toleranceMissed]: "tolerance",
  [Status.notFinite]: "not-finite",
};

/** In doubles: 4 MiB. */
const PART_LENGTH = 2 ** 19;
/** The doubles of an `fgle_place`. */
const PLACE_LENGTH = 11;

/** Where a formula had no finite value, as in `fgle_place`. */
export interface Place {
  /** The term of the equation; none for the program of `integrate` or `compare`. */
  term?: keyof Terms;
  /** The position in the program of the instruction to blame. */
  culprit: number;
  t: number;
  /** The indices of the unknown, and its coordinates. */
  point: number[];
  position: number[];
  u: Float64Array;
}

/** Lends the records of a problem, by their address and their count of doubles. */
function withRecords<T>(core: Core, problem: ResolvedProblem, use: (address: number, length: number) => T): T {
  const records = recordsOf(problem);
  const length = records.reduce((sum, part) => sum + part.length, 0);
  return core.withCopy(records, (address) => use(address, length));
}

function memoryAdvice(problem: ResolvedProblem): string {
  if (problem.grid.domain.length === 1 || isAuto(problem)) return "";
  return isLowRank(problem) ? ", or a lower rank" : ', or method.name = "adaptive", which does not hold the grid';
}

/** Refuses a problem that is beyond the module's memory or its precision. Returns the bytes that it needs there. */
export function checkFeasible(core: Core, problem: ResolvedProblem): number {
  const bytesFor = (stated: ResolvedProblem): number =>
    withRecords(core, stated, (...records) => core.attempt((m) => m.fgle_memory_needed_for(...records)));
  let bytes = bytesFor(problem);
  // The result comes onto its grid only at the end, when a lack of room would lose the whole solve.
  if (bytes >= 0 && isAuto(problem)) bytes = Math.max(bytes, bytesFor(startOnGrid(problem)));
  if (bytes < 0) {
    throw new InputError(
      "The scales of this problem are beyond double precision: each number must be below 1e100, time.end above 1e-100, and time.end × |nu + i eta| × (2/h)^order below 1e15 between walls. Rescale the problem.",
    );
  }
  if (bytes < MEMORY_LIMIT) return bytes;
  throw new InputError(
    `grid.intervals: ${problem.method.name} on ${gridShape(problem.grid).join(" × ")} points needs ${showBytes(bytes)} of memory, but the limit is ${showBytes(MEMORY_LIMIT)}. Use fewer intervals${memoryAdvice(problem)}.`,
    "grid.intervals",
  );
}

/** A solver inside the module. As a field, it is its own state. Its times count from the start of the run. */
export class Stepper extends Field {
  private constructor(
    core: Core,
    handle: number,
    private readonly axes: number,
  ) {
    super(core, handle);
  }

  static create(core: Core, problem: ResolvedProblem): Stepper {
    checkFeasible(core, problem);
    const handle = withRecords(core, problem, (...records) => core.call((m) => m.fgle_create_from(...records)));
    return new Stepper(core, handle, problem.grid.domain.length);
  }

  /**
   * Answers the module's requests for initial values, and pauses after each. Returns whether the terms are finite there.
   * @param samplerAt Is asked again whenever the module moves to other points, as one that finds its nodes may.
   */
  *sample(samplerAt: (coordinates: Float64Array[]) => Sampler): Generator<void, boolean> {
    let coordinates = this.coordinates();
    let sampler = samplerAt(coordinates);
    let status = this.core.call((m) => m.fgle_begin_sampling(this.handle, Number(sampler.stored)));
    // Not in the module's memory, since a formula is evaluated there and may grow it, which ends every view.
    let room = new Float64Array(0);
    while (status === Status.more) {
      if (this.pointsAlong(0) !== coordinates[0].length) sampler = samplerAt((coordinates = this.coordinates()));
      const indices = this.request();
      const count = 2 * pointCount(indices.map((list) => list.length));
      if (room.length < count) room = new Float64Array(count);
      const values = room.subarray(0, count);
      sampler.sample(indices, values);
      status = this.core.withCopy([values], (address) =>
        this.core.call((m) => m.fgle_supply(this.handle, address), Status.notFinite),
      );
      yield;
    }
    return status !== Status.notFinite;
  }

  private request(): Int32Array[] {
    const length = this.core.call((m) => m.fgle_request(this.handle, 0, 0));
    const words = this.core.withBuffer(4 * length, (address) => {
      this.core.call((m) => m.fgle_request(this.handle, address, length));
      return this.core.integers(address, length).slice();
    });
    let next = this.axes;
    return Array.from({ length: this.axes }, (_, axis) => words.subarray(next, (next += words[axis])));
  }

  private pointsAlong(axis: number): number {
    return this.core.call((m) => m.fgle_coordinates(this.handle, axis, 0, 0));
  }

  /** The points at which it takes its initial values. */
  private coordinates(): Float64Array[] {
    return Array.from({ length: this.axes }, (_, axis) => {
      const count = this.pointsAlong(axis);
      return this.core.withBuffer(8 * count, (address) => {
        this.core.call((m) => m.fgle_coordinates(this.handle, axis, address, count));
        return this.core.doubles(address, count).slice();
      });
    });
  }

  /** For a solver that finds its nodes: a new field with one of its states, or else its initial values, on equal intervals. */
  onGrid(intervals: readonly number[], state?: Field): Field {
    const { core, handle } = this;
    const created = core.withCopy([Int32Array.from(intervals)], (counts) =>
      core.call((m) => m.fgle_on_grid(handle, state?.handle ?? 0, counts)),
    );
    return new Field(core, created);
  }

  /** Does up to `budget` steps towards `time`; all of them if it is 0. */
  advance(time: number, budget = 0): Outcome {
    const status = this.core.attempt((m) => m.fgle_advance(this.handle, time, budget));
    if (!(status in OUTCOMES)) throw new Error(`The core refused to advance to t = ${time}, with status ${status}.`);
    return OUTCOMES[status];
  }

  /** The integral of a program over the domain, and a bound on that of its modulus; or nothing, if it is not finite. */
  integrate(program: Program): { re: number; im: number; bound: number } | undefined {
    const found = this.measure("fgle_integrate", program, 3);
    return found && { re: found[0], im: found[1], bound: found[2] };
  }

  /** An integral that the core can take without a formula; or nothing, if it cannot for this state. */
  quickIntegral(name: "dispersion" | "quartic"): number | undefined {
    const found = this.core.call((m) => m.fgle_get(this.handle, Quantity[name]), Status.badArgument);
    return found < 0 ? undefined : found;
  }

  /** The L2 distance from the state to a program's values, and their norm; or nothing, if they are not finite. */
  compare(program: Program): { distance: number; norm: number } | undefined {
    const found = this.measure("fgle_compare", program, 2);
    return found && { distance: found[0], norm: found[1] };
  }

  private measure(name: "fgle_integrate" | "fgle_compare", program: Program, count: number): number[] | undefined {
    const { core, handle } = this;
    return core.withCopy([encode(program)], (code) =>
      core.withBuffer(8 * count, (out) => {
        const status = core.call((m) => m[name](handle, code, program.length, out), Status.notFinite);
        return status === Status.notFinite ? undefined : [...core.doubles(out, count)];
      }),
    );
  }

  /** Where a formula was last found not to be finite. */
  locate(): Place {
    const [tag, instruction, t, ...rest] = this.core.withBuffer(8 * PLACE_LENGTH, (address) => {
      this.core.call((m) => m.fgle_locate(this.handle, address));
      return [...this.core.doubles(address, PLACE_LENGTH)];
    });
    const term = TERMS.find((name) => Tag[name] === tag);
    return {
      term,
      culprit: instruction - 1,
      t,
      point: rest.slice(0, this.axes),
      u: Float64Array.from(rest.slice(3, 5)),
      position: rest.slice(5, 5 + this.axes),
    };
  }

  /** The state passes through the module in parts, so that it needs no room there for a copy. */
  save(): Float64Array {
    const state = new Float64Array(this.core.call((m) => m.fgle_save_part(this.handle, 0, 0, 0)));
    const longest = Math.min(state.length, PART_LENGTH);
    this.core.withBuffer(8 * longest, (address) => {
      for (let first = 0; first < state.length; first += longest) {
        const length = Math.min(longest, state.length - first);
        this.core.call((m) => m.fgle_save_part(this.handle, address, first, length));
        state.set(this.core.doubles(address, length), first);
      }
    });
    return state;
  }

  load(state: Float64Array): void {
    const [format, , headLength] = state;
    let end = format === 1 ? state.length : Math.max(headLength, PART_LENGTH);
    let status: number = Status.more;
    for (let first = 0; status === Status.more && first < state.length; first = end, end += PART_LENGTH) {
      const part = state.subarray(first, end);
      status = this.core.withCopy([part], (address) =>
        this.core.attempt((m) => m.fgle_load_part(this.handle, address, part.length)),
      );
    }
    if (status !== Status.ok) throw new InputError("The checkpoint is damaged, or belongs to another problem.");
  }
}
