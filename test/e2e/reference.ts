import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { createSolver } from "../../src/index.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { PYTHON } from "./command.js";

/** Runs a script on the job that `prepare` makes in a folder, and cuts what it writes into `count` arrays. */
async function runScript(name, count, prepare) {
  const folder = mkdtempSync(join(tmpdir(), "fgle-reference-"));
  const [job, to] = ["job.json", "results.bin"].map((file) => join(folder, file));
  try {
    writeFileSync(job, JSON.stringify({ ...prepare(folder), to }));
    const env = {
      ...process.env,
      OPENBLAS_NUM_THREADS: "1",
      OPENBLAS_CORETYPE: undefined,
      OPENBLAS_L2_SIZE: undefined,
    };
    await promisify(execFile)(PYTHON, ["-B", fileURLToPath(new URL(name, import.meta.url)), job], { env });
    const all = new Float64Array(new Uint8Array(readFileSync(to)).buffer);
    const length = all.length / count;
    return Array.from({ length: count }, (_, k) => all.subarray(k * length, (k + 1) * length));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The values at each snapshot of a cubic problem, from NumPy. Only the initial values come from fgle. */
export async function numpyReference(problem) {
  const sampler = await createSolver({ ...problem, time: { end: 1, steps: 1 }, method: { name: "full-lie" } });
  const { data } = sampler.values();
  sampler.dispose();
  const resolved = resolveProblem(problem).problem;
  return runScript("reference.py", resolved.time.snapshots.length, (folder) => {
    const initial = join(folder, "initial.bin");
    writeFileSync(initial, data);
    return { problem: resolved, initial };
  });
}

/** The same for any problem that lists its snapshots, from SciPy. Its steps end at each of the `stops`. */
export function scipyReference(problem, stops = []) {
  return runScript("general-reference.py", problem.time.snapshots.length, () => ({ problem, stops }));
}

/** The solution of the equation itself at the end, on the grid of a resolved problem, from `general.py`. */
export async function equationReference(problem, nodes, steps) {
  return (await runScript("equation-reference.py", 1, () => ({ problem, nodes, steps })))[0];
}
