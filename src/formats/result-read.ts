import { InputError } from "../common/errors.js";
import { showShape } from "../common/wording.js";
import { sameShape } from "../problem/array-fit.js";
import { AXIS_NAMES, gridCoordinates, gridShape, pointCount } from "../problem/grid.js";
import { isTable } from "../problem/keys.js";
import { LIMITS } from "../problem/limits.js";
import { SERIES_PREFIX, seriesNames } from "../problem/observe.js";
import { resolveProblem } from "../problem/resolve.js";
import type { ComplexArray, ResolvedProblem, Factors } from "../problem/types.js";
import type { Result, Series, Snapshot } from "../solver/result.js";
import { listVariables } from "./array-file.js";
import { arrayInFile, trimmed } from "./blocks.js";
import { damaged, orRefusal, type ByteSource } from "./bytes.js";
import { FORMAT_VERSION } from "./result-arrays.js";
import { readReals, readSlabs, squeezed, type StoredArray } from "./stored-array.js";

export function isResult(arrays: StoredArray[]): boolean {
  return Object.entries({ format_version: "numbers", problem: "text", t: "numbers" }).every(([needed, kind]) =>
    arrays.some(({ name, content }) => name === needed && content === kind),
  );
}

/** Whether fgle writes an array of this name into its results. */
export function isResultArray(name: string): boolean {
  return /^([xyztu]|norm|core|basis_[xyz]|rank|error|error_estimate|series_\w+|nodes|steps|warnings|problem|format_version)$/.test(
    name,
  );
}

function notStored(): never {
  throw new InputError(
    "initial was a function or an array, which a result file does not hold. Give it again.",
    "initial",
  );
}

function areFinite(numbers: ArrayLike<number>): boolean {
  for (let k = 0; k < numbers.length; k++) if (!Number.isFinite(numbers[k])) return false;
  return true;
}

/** Reads the parts of a result file on demand, and checks each one's shape before its data. */
export class ResultReader {
  readonly problem: ResolvedProblem;
  /** The number of snapshots. */
  readonly count: number;

  /** @param mostBytes Snapshots from a larger array stay in the file, where its format allows. It must then stay open. */
  constructor(
    private readonly file: string,
    private readonly arrays: StoredArray[],
    private readonly mostBytes = Infinity,
  ) {
    if (!isResult(arrays))
      throw new InputError(`${file} is not a result of fgle: it lacks t, problem or format_version.`);
    const [version] = this.reals("format_version", 1);
    if (version !== FORMAT_VERSION) {
      throw new InputError(
        `${file} has format version ${version}, but this fgle reads ${FORMAT_VERSION}. Update fgle.`,
      );
    }
    const stated = this.json("problem");
    try {
      this.problem = resolveProblem(
        isTable(stated) ? { ...stated, initial: stated.initial ?? notStored } : stated,
      ).problem;
    } catch (error) {
      throw error instanceof InputError ? damaged(file, `in its problem, ${error.message.replace(/\.$/, "")}`) : error;
    }
    this.count = pointCount(this.find("t").shape);
    if (!(this.count >= 1 && this.count <= LIMITS.snapshots + 2)) throw damaged(file, `it has ${this.count} snapshots`);
  }

  has(name: string): boolean {
    return this.arrays.some((array) => array.name === name);
  }

  reals(name: string, length = this.count): Float64Array {
    const array = this.find(name);
    if (pointCount(array.shape) !== length) throw damaged(this.file, `${name} should have ${length} entries`);
    return readReals(array);
  }

  /** The series, unless a user has dropped some of them. A failed run has fewer samples than were asked for. */
  series(): Series | undefined {
    const names = seriesNames(this.problem);
    if (names.length === 0 || !names.every((name) => this.has(SERIES_PREFIX + name))) return undefined;
    const length = pointCount(this.find(`${SERIES_PREFIX}t`).shape);
    if (length > this.problem.time.samples!.length) throw damaged(this.file, `it has ${length} samples`);
    const column = (name: string): Float64Array => {
      const values = length > 0 ? this.reals(SERIES_PREFIX + name, length) : new Float64Array(0);
      if (!values.every(Number.isFinite)) throw damaged(this.file, `${SERIES_PREFIX}${name} is not finite`);
      return values;
    };
    return Object.fromEntries(names.map((name) => [name, column(name)])) as Series;
  }

  json(name: string): unknown {
    let text = "";
    for (const { numbers } of this.find(name, "text").runs()) {
      text += new TextDecoder("utf-16le").decode(Uint16Array.from(numbers));
      if (text.length > LIMITS.problemFileBytes) throw damaged(this.file, `${name} is too long`);
    }
    try {
      return JSON.parse(text);
    } catch {
      throw damaged(this.file, `${name} is not JSON`);
    }
  }

  /** How many states on the grid `u` holds. A user may have kept fewer than `t` has times, or put other data there. */
  statesOfU(): number {
    const { shape = [], content } = this.arrays.find(({ name }) => name === "u") ?? {};
    const isState = (sizes: number[]): boolean => sameShape(squeezed(sizes), squeezed(gridShape(this.problem.grid)));
    if (content !== "numbers") return 0;
    return isState(shape) ? 1 : isState(shape.slice(1)) ? shape[0] : 0;
  }

  /** The grid values of the snapshots from `first` on, out of `count`. */
  values(first = 0, count = this.count): ComplexArray[] {
    return this.slabs("u", gridShape(this.problem.grid), first, count);
  }

  /** The factors of the snapshots from `first` on, without their padding. */
  factors(first = 0): Factors[] {
    const shape = gridShape(this.problem.grid);
    const widths = shape.map((_, axis) => this.find("core").shape[axis + 1] ?? 1);
    if (widths.some((width, axis) => width > shape[axis])) throw damaged(this.file, "core is larger than the grid");
    const ranks = this.reals("rank", this.count * shape.length);
    if (!ranks.every((rank, k) => Number.isInteger(rank) && rank >= 1 && rank <= widths[k % shape.length])) {
      throw damaged(this.file, "rank does not match core");
    }
    const bases = shape.map((size, axis) => this.slabs(`basis_${AXIS_NAMES[axis]}`, [size, widths[axis]], first));
    return this.slabs("core", widths, first).map((core, k) => {
      const rank = shape.map((_, axis) => ranks[(first + k) * shape.length + axis]);
      return {
        core: trimmed(core, rank),
        bases: shape.map((size, axis) => trimmed(bases[axis][k], [size, rank[axis]])),
      };
    });
  }

  private find(name: string, content = "numbers"): StoredArray {
    const array = this.arrays.find((candidate) => candidate.name === name && candidate.content === content);
    if (!array) throw damaged(this.file, `${name} is missing`);
    return array;
  }

  private slabs(name: string, slabShape: number[], first: number, count = this.count): ComplexArray[] {
    const array = this.find(name);
    const shape = [count, ...slabShape];
    // MATLAB drops trailing axes of length 1 when it saves an array again, and users drop the others.
    if (!sameShape(squeezed(array.shape), squeezed(shape))) {
      throw new InputError(
        `${this.file} is not as fgle wrote it: ${name} is ${showShape(array.shape)}, but should be ${showShape(shape)}.`,
      );
    }
    const check = (numbers: ArrayLike<number>): void => {
      if (!areFinite(numbers)) throw damaged(this.file, `${name} is not finite`);
    };
    const { doubles } = array;
    if (doubles && count > 1 && 16 * pointCount(shape) > this.mostBytes) {
      for (const { numbers } of array.runs()) check(numbers);
      const slab = (k: number): ComplexArray =>
        arrayInFile(slabShape, (at, length) => doubles(2 * k * pointCount(slabShape) + at, length));
      return Array.from({ length: count - first }, (_, k) => slab(first + k));
    }
    const slabs = readSlabs({ ...array, shape }, first);
    for (const { data } of slabs) check(data);
    return slabs;
  }
}

function readerOf(source: ByteSource, mostBytes?: number): ResultReader {
  const arrays = listVariables(source);
  if (arrays) return new ResultReader(source.name, arrays, mostBytes);
  throw new InputError(`${source.name} is not an .npz or Level 5 .mat file. Give a result, as fgle solve writes it.`);
}

/**
 * A low-rank result comes back with its factors alone, and beside it the `u` that the file holds, if any, or why that
 * cannot be read. Files hold no timing, so `seconds` is 0.
 */
export function readResultAndValues(source: ByteSource, mostBytes?: number): [Result, ComplexArray[] | InputError] {
  const reader = readerOf(source, mostBytes);
  return [resultIn(reader), reader.has("core") && reader.has("u") ? orRefusal(() => reader.values()) : []];
}

function resultIn(reader: ResultReader): Result {
  const { problem } = reader;
  const states = reader.has("core")
    ? reader.factors().map((factors) => ({ factors }))
    : reader.values().map((values) => ({ values }));
  const [times, norms] = [reader.reals("t"), reader.reals("norm")];
  const estimates = reader.has("error_estimate") ? reader.reals("error_estimate") : undefined;
  const errors = reader.has("error") ? reader.reals("error") : undefined;
  const series = reader.series();
  const snapshots: Snapshot[] = states.map((state, k) => ({
    time: times[k],
    norm: norms[k],
    ...state,
    ...(estimates && { errorEstimate: estimates[k] }),
    ...(errors && Number.isFinite(errors[k]) && { error: errors[k] }),
  }));
  const last = snapshots[snapshots.length - 1];
  const warnings = reader.has("warnings") ? reader.json("warnings") : [];
  return {
    problem,
    coordinates: gridCoordinates(problem.grid),
    snapshots,
    ...(series && { series }),
    method: problem.method.name,
    steps: reader.has("steps") ? reader.reals("steps", 1)[0] : (problem.time.steps ?? 0),
    ...(reader.has("nodes") && { nodes: [...reader.reals("nodes", problem.grid.domain.length)] }),
    rank: last.factors ? Math.max(...last.factors.core.shape) : Math.min(...gridShape(problem.grid)),
    norm: last.norm,
    ...(estimates && { errorEstimate: estimates.reduce((a, b) => Math.max(a, b)) }),
    seconds: 0,
    warnings: Array.isArray(warnings) ? warnings.map(String) : [],
  };
}
