// The opponents in Python, each on one thread and set up to be as fast as they can.
import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const PYTHON = process.env.PYTHON ?? "python3";

/** An opponent that takes longer than this is timed once. */
export const LONG_SECONDS = 20;

const ENVIRONMENT = {
  ...process.env,
  OPENBLAS_NUM_THREADS: "1",
  OMP_NUM_THREADS: "1",
  MKL_NUM_THREADS: "1",
  // Either of these may hold OpenBLAS back from its best kernels.
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  // Otherwise glibc hands each large array back to the system, and NumPy spends much of its time in page faults.
  MALLOC_MMAP_THRESHOLD_: "2000000000",
  MALLOC_TRIM_THRESHOLD_: "2000000000",
};

/** Runs a script in this folder, and returns the JSON that it prints. */
export function runPython<Output>(script: string, args: readonly unknown[]): Output {
  const command = ["-B", fileURLToPath(new URL(script, import.meta.url)), ...args.map(String)];
  return JSON.parse(execFileSync(PYTHON, command, { env: ENVIRONMENT, encoding: "utf8", stdio: "pipe" }));
}

/** Nothing, after a notice, if Python has no NumPy. */
export function numpyVersion(): string | undefined {
  const probe = spawnSync(PYTHON, ["-c", "import numpy; print(numpy.__version__)"], { encoding: "utf8" });
  if (probe.status === 0) return probe.stdout.trim();
  console.log(`Skipped: ${PYTHON} has no NumPy. Install it, or set PYTHON.\n`);
  return undefined;
}

/** False, after a notice, if Python has no SciPy. */
export function hasScipy(): boolean {
  const found = spawnSync(PYTHON, ["-c", "import scipy"]).status === 0;
  if (!found) console.log(`Skipped: ${PYTHON} has no SciPy. Install it, or set PYTHON.\n`);
  return found;
}
