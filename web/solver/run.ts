import { resultToBytes } from "../../src/formats/result-write.js";
import type { ResolvedProblem } from "../../src/problem/types.js";
import { createSolver } from "../../src/solver/create-solver.js";
import { SolveError } from "../../src/solver/result.js";
import { combine } from "../../src/solver/snapshot.js";
import { isFullRank } from "../setup.js";
import type { Frame } from "./messages.js";
import { rasterOf } from "./raster.js";
import { Runner } from "./runner.js";

/** Steps that do not fit into this are left for the next frame. */
const FRAME_MILLISECONDS = 40;

/** One solver, or two that keep in step. The first is the one that the user chose. */
export class Run {
  private readonly runners: Runner[] = [];
  private failure?: string;

  async start(problems: ResolvedProblem[]): Promise<Frame> {
    // A race is fair with one thread each.
    const threads = problems.length > 1 ? 1 : undefined;
    for (const problem of problems) this.runners.push(new Runner(await createSolver(problem, { threads })));
    return this.frame(true);
  }

  private get done(): boolean {
    return this.runners.some(({ solver }) => solver.done);
  }

  advance(count: number): Promise<Frame> {
    if (count === 0) return this.frame(true);
    const deadline = performance.now() + FRAME_MILLISECONDS;
    try {
      for (; count > 0 && !this.done && performance.now() < deadline; count--) {
        for (const runner of this.runners) runner.step();
      }
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      this.failure = error.message;
    }
    return this.frame(this.done);
  }

  private async frame(exact: boolean): Promise<Frame> {
    const { done, failure } = this;
    const { problem, time, steps } = this.runners[0].solver;
    const runners = isFullRank(problem) ? this.runners.toReversed() : this.runners;
    const results = runners.map(({ solver }) => solver.result());
    const warnings = [
      ...results.flatMap((result) => result.warnings),
      ...runners.flatMap((one) => one.shortfall ?? []),
    ];
    const frame: Frame = { problem, time, steps, done, failure, warnings, sides: [] };
    for (const [k, runner] of runners.entries()) frame.sides.push(await runner.describe(results[k], exact));

    const [low, full] = results.map(({ snapshots }) => snapshots[0]);
    // A failure leaves one side behind the other.
    if (full?.time !== low.time) return frame;
    const gap = await combine([full, low], [1, -1]);
    return {
      ...frame,
      difference: { raster: await rasterOf(gap, problem.grid), relative: gap.norm && gap.norm / full.norm },
    };
  }

  save(): Promise<Uint8Array<ArrayBuffer>> {
    return resultToBytes(this.runners[0].solver.result());
  }

  dispose(): void {
    for (const { solver } of this.runners) solver.dispose();
  }
}
