import workerpool from "workerpool";
import type { Problem } from "./problem/types.js";
import type { Result, Snapshot, SolveOptions } from "./solver/result.js";
import { type GridsOrder, solve, solveOnGrids } from "./solver/solve.js";
import { toReply } from "./study/reply.js";
import type { CaseOrder } from "./sweep/solve-case.js";

const stop = new AbortController();
let lastCase: Promise<void> | undefined;

/** One thread, since the pool fills the cores already. */
function optionsFor(report?: (fraction: number) => void): SolveOptions {
  return { threads: 1, onProgress: report && (({ fraction }) => report(fraction)) };
}

/** What a `Pool` can run. Each task takes plain data, and a function to report its progress to, if anyone listens. */
const tasks = {
  solve: (problem: Problem, report?: (fraction: number) => void): Promise<Result> => solve(problem, optionsFor(report)),
  solveOnGrids: (order: GridsOrder, report?: (fraction: number) => void): Promise<Snapshot[]> =>
    solveOnGrids(order, optionsFor(report)),
  solveCase: (order: CaseOrder, report?: (fraction: number) => void): Promise<void> =>
    (lastCase = import("./sweep/solve-case.js").then(({ solveCase }) => solveCase(order, stop, report))),
};

// A terminal and a scheduler signal every process. It is for the pool's owner to stop its workers.
for (const signal of ["SIGINT", "SIGHUP", "SIGUSR1", "SIGUSR2"]) process.on(signal, () => {});

workerpool.worker(
  {
    perform(name: keyof typeof tasks, input: never, watched: boolean) {
      return toReply<unknown>(tasks[name](input, watched ? workerpool.workerEmit : undefined));
    },
  },
  {
    // A case that is under way saves its state first.
    onTerminate() {
      stop.abort();
      return lastCase;
    },
  },
);
