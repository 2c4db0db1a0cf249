import { instantiate } from "@assemblyscript/loader";
import { InputError } from "../common/errors.js";
import { showBytes } from "../common/wording.js";
import { type Build, type Exports, Fault, MEMORY_LIMIT, Status, type ThreadExports } from "./abi.js";
import { host } from "./host.js";

/** A module with one function that returns `i8x16.splat(0)`. */
const SIMD_PROBE = new Uint8Array([
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
]);
const PAGE_BYTES = 65536;
/** Memory never shrinks, so an instance that has grown past this is dropped and not kept for the next solve. */
const REUSABLE_BYTES = 2 ** 27;

const compiled = new Map<Build, Promise<WebAssembly.Module>>();
let idle: Core | undefined;

function compile(build: Build): Promise<WebAssembly.Module> {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(SIMD_PROBE)) {
    // These are the versions in docs/browser.md. SIMD came earlier to Chrome and Firefox than `toReversed` did.
    throw new Error(
      "fgle needs WebAssembly with SIMD, which this host lacks. Use Node 20, Chrome 110, Firefox 115, Safari 16.4 or later.",
    );
  }
  // Functions are compiled when they are first called, so this is quicker than a turn of another thread.
  const fromBytes = (bytes: BufferSource): WebAssembly.Module | Promise<WebAssembly.Module> =>
    host.mayBlock ? new WebAssembly.Module(bytes) : WebAssembly.compile(bytes);
  if (!compiled.has(build)) compiled.set(build, host.moduleBytes(build).then(fromBytes));
  return compiled.get(build)!;
}

function sharedMemory(): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: MEMORY_LIMIT / PAGE_BYTES, shared: true });
  } catch {
    // Phones may refuse to reserve this much. One thread gives the same result.
    return undefined;
  }
}

function outOfMemory(): InputError {
  return new InputError(
    `This needs more memory than there is: the limit is ${showBytes(MEMORY_LIMIT)}. Use a coarser grid, a lower rank or a looser tolerance.`,
  );
}

/** An instance of the module, with its workers, for one user at a time. */
export class Core {
  private stopWorkers: (() => void)[] = [];
  private trapped = false;

  private constructor(private readonly exports: Exports) {}

  static async acquire(threads = 1): Promise<Core> {
    if (threads > 1) threads = Math.min(threads, host.mostThreads?.() ?? threads);
    const memory = threads > 1 && host.hasSharedMemory ? sharedMemory() : undefined;
    if (memory) return Core.withWorkers(memory, threads - 1);
    const spare = idle;
    idle = undefined;
    return (
      spare ?? new Core((await instantiate(await compile("fgle")).catch(host.explain)).exports as unknown as Exports)
    );
  }

  /** Lends an instance without workers, for work that leaves no handle behind. */
  static async lend<T>(use: (core: Core) => T): Promise<T> {
    const core = await Core.acquire();
    try {
      return use(core);
    } finally {
      core.release([]);
    }
  }

  private static async withWorkers(memory: WebAssembly.Memory, workers: number): Promise<Core> {
    const module = await compile("fgle-threads");
    const exports = (await instantiate(module, { env: { memory } })).exports as unknown as ThreadExports;
    const core = new Core(exports);
    exports.threads_share(Number(host.mayBlock));
    core.stopWorkers.push(exports.threads_dismiss);
    const started = Array.from({ length: workers }, () => host.spawn({ module, memory }, exports.threads_lost));
    core.stopWorkers.push(...(await Promise.all(started)));
    return core;
  }

  /** Frees a solver or a field. After a trap there is nothing left to free. */
  destroy(handle: number): void {
    if (!this.trapped) this.call((m) => m.fgle_destroy(handle));
  }

  /** Gives the instance up, after destroying these handles. */
  release(handles: readonly number[]): void {
    this.stopWorkers.forEach((stop) => stop());
    if (this.trapped || this.stopWorkers.length > 0 || this.exports.memory.buffer.byteLength > REUSABLE_BYTES) return;
    handles.forEach((handle) => this.exports.fgle_destroy(handle));
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    idle = this;
  }

  /** Calls into the module. Faults and lack of memory become errors; other statuses are the caller's to read. */
  attempt(call: (exports: Exports) => number): number {
    let result: number = Status.ok;
    try {
      result = call(this.exports);
    } catch (error) {
      this.trapped = true;
      if (this.exports.fgle_fault() === Fault.none) throw error;
    }
    const fault = this.exports.fgle_fault();
    if (fault === Fault.workerLost)
      throw new Error("A worker thread died during the solve. Run it again, or with one thread.");
    if (fault === Fault.outOfMemory || result === Status.outOfMemory) throw outOfMemory();
    return result;
  }

  /** A call that has no reason to fail, except with the status that is `foreseen`. */
  call(call: (exports: Exports) => number, foreseen?: number): number {
    const result = this.attempt(call);
    if (result < 0 && result !== foreseen) throw new Error(`The core refused a call, with status ${result}.`);
    return result;
  }

  /** Lends a block of the module's memory. */
  withBuffer<T>(bytes: number, use: (address: number) => T): T {
    // Addresses above 2 GiB arrive as negative numbers.
    const address = bytes < MEMORY_LIMIT ? this.exports.fgle_alloc(bytes) >>> 0 : 0;
    if (address === 0) throw outOfMemory();
    try {
      return use(address);
    } finally {
      if (!this.trapped && this.exports.fgle_fault() === Fault.none) this.exports.fgle_free(address);
    }
  }

  /** Lends a copy of these arrays, one after another. */
  withCopy<T>(arrays: readonly Float64Array[] | readonly Int32Array[], use: (address: number) => T): T {
    return this.withBuffer(
      arrays.reduce((bytes, array) => bytes + array.byteLength, 0),
      (address) => {
        let next = address;
        for (const array of arrays) {
          (array instanceof Int32Array ? this.integers(next, array.length) : this.doubles(next, array.length)).set(
            array,
          );
          next += array.byteLength;
        }
        return use(address);
      },
    );
  }

  /** A view that is good until the next call into the module, which may grow the memory. */
  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, address, count);
  }

  integers(address: number, count: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, address, count);
  }
}
