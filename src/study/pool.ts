import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import workerpool from "workerpool";
import { addressLimit, flagsForAddressLimit } from "../engine/address-limit.js";
import type { Problem } from "../problem/types.js";
import type { Result, Snapshot } from "../solver/result.js";
import type { GridsOrder } from "../solver/solve.js";
import { fromReply, type Reply } from "./reply.js";
import { WorkerCrash, type Runner } from "./runner.js";

export interface PoolOptions {
  /**
   * Makes each worker a process, not a thread. Replies cost more to pass, but a worker that the system kills, as it
   * does when memory runs out, takes nothing else with it.
   */
  isolated?: boolean;
  script?: string;
}

const CLOSE_MILLISECONDS = 3000;

function causeOfDeath(error: Error): string {
  if (error.cause instanceof Error) return error.cause.message;
  const signal = /signalCode: `(SIG\w+)`/.exec(error.message)?.[1];
  if (signal === undefined) return "it exited";
  return signal === "SIGKILL" ? "it was killed, perhaps for lack of memory" : `it got ${signal}`;
}

/**
 * Workers, started as they are needed, that each run one task at a time. To keep memory flat over many cases,
 * feed it through `forEachLimited(cases, pool.jobs, …)`. Call `close` when done.
 */
export class Pool implements Runner {
  private readonly workers: ReturnType<typeof workerpool.pool>;

  constructor(
    readonly jobs = availableParallelism(),
    { isolated, script = createRequire(import.meta.url).resolve("#worker") }: PoolOptions = {},
  ) {
    this.workers = workerpool.pool(script, {
      maxWorkers: jobs,
      // Threads would have to share a limit on addresses, which each process has to itself.
      workerType: isolated || addressLimit() < Infinity ? "process" : "thread",
      // The default, JSON, would lose typed arrays and infinities.
      forkOpts: { serialization: "advanced", execArgv: flagsForAddressLimit() },
    });
  }

  /**
   * Runs the task of this name in the workers' script. Rejects with the task's own `InputError` or `SolveError`, with a
   * `WorkerCrash`, or with what `onProgress` throws.
   */
  async run<Value>(name: string, input: unknown, onProgress?: (fraction: number) => void): Promise<Value> {
    let reply: Reply<Value>;
    try {
      reply = await new Promise((resolve, reject) => {
        // It is called from a message event, where an error would end the process.
        const on = (fraction: number): void => {
          try {
            onProgress?.(fraction);
          } catch (error) {
            reject(error);
          }
        };
        this.workers.exec("perform", [name, input, onProgress !== undefined], { on }).then(resolve, reject);
      });
    } catch (error) {
      if (!(error instanceof workerpool.TerminateError)) throw error;
      throw new WorkerCrash(`A worker stopped in the middle of a solve: ${causeOfDeath(error)}.`, { cause: error });
    }
    return fromReply(reply);
  }

  solve(problem: Problem, onProgress?: (fraction: number) => void): Promise<Result> {
    return this.run("solve", problem, onProgress);
  }

  solveOnGrids(order: GridsOrder, onProgress?: (fraction: number) => void): Promise<Snapshot[]> {
    return this.run("solveOnGrids", order, onProgress);
  }

  /** Stops the workers, and with them any task that is still running. */
  async close(): Promise<void> {
    try {
      await this.workers.terminate(true, CLOSE_MILLISECONDS);
    } catch (error) {
      // workerpool would wait for ever for a worker that died while it was idle.
      if (!(error instanceof workerpool.Promise.TimeoutError)) throw error;
    }
  }
}
