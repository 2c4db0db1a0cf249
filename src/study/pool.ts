import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import workerpool from "workerpool";
import type { Problem } from "../problem/types.js";
import type { Result } from "../solver/result.js";
import { fromReply, type Reply } from "./reply.js";
import { WorkerCrash, type Runner } from "./runner.js";
import type { Tasks } from "./worker.js";

/**
 * Worker threads, started as they are needed, that each run one task at a time. To keep memory flat over many cases,
 * feed it through `forEachLimited(cases, pool.jobs, …)`. Call `close` when done.
 */
export class Pool implements Runner {
  private readonly workers: ReturnType<typeof workerpool.pool>;

  constructor(
    readonly jobs = availableParallelism(),
    script = createRequire(import.meta.url).resolve("#worker"),
  ) {
    this.workers = workerpool.pool(script, { maxWorkers: jobs, workerType: "thread" });
  }

  /** Rejects with the task's own `InputError` or `SolveError`, or with a `WorkerCrash`. */
  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    onProgress?: (fraction: number) => void,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    let reply: Reply<Awaited<ReturnType<Tasks[Name]>>>;
    try {
      reply = await this.workers.exec("perform", [name, input, onProgress !== undefined], { on: onProgress });
    } catch (error) {
      if (!(error instanceof workerpool.TerminateError)) throw error;
      const cause = error.cause instanceof Error ? error.cause.message : "it exited";
      throw new WorkerCrash(`A worker stopped in the middle of a solve: ${cause}.`, { cause: error });
    }
    return fromReply(reply);
  }

  solve(problem: Problem, onProgress?: (fraction: number) => void): Promise<Result> {
    return this.run("solve", problem, onProgress);
  }

  /** Stops the workers, and with them any task that is still running. */
  async close(): Promise<void> {
    await this.workers.terminate(true);
  }
}
