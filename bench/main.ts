// npm run bench -- [SECTION]… [--repeats N]
import { availableParallelism, cpus } from "node:os";
import { Argument, program } from "commander";
import { inChromium } from "./browser.js";
import { aboutTheEquation } from "./equation.js";
import { fusedMultiplyAdd } from "./fma.js";
import { kernels } from "./kernels.js";
import { againstNative } from "./native.js";
import { againstNumpy } from "./numpy.js";
import { outputs } from "./outputs.js";
import { plots } from "./plots.js";
import { profile } from "./profile.js";
import { rank } from "./rank.js";
import { scaling } from "./scaling.js";
import { sweeps } from "./sweep.js";
import { terms } from "./terms.js";
import { transforms } from "./transforms.js";

const SECTIONS: Record<string, [title: string, run: (repeats: number) => void | Promise<void>]> = {
  numpy: ["Against NumPy, on one thread", againstNumpy],
  native: ["Against native code, where the rank is high", againstNative],
  outputs: ["Snapshots and samples", outputs],
  scaling: ["Threads, large grids and start-up", scaling],
  rank: ["The fixed-rank methods past rank 8", rank],
  transforms: ["Strang steps on the full grid", transforms],
  terms: ["Potentials, reactions and the isotropic operator", terms],
  equation: ["A tolerance about the equation", aboutTheEquation],
  kernels: ["Kernels", kernels],
  profile: ["Where the time goes", profile],
  fma: ["Fused multiply-add", fusedMultiplyAdd],
  browser: ["In Chromium", inChromium],
  sweep: ["Sweeps", sweeps],
  plots: ["Plots", plots],
};

program
  .name("npm run bench --")
  .addArgument(new Argument("[sections...]", "what to measure; by default, all").choices(Object.keys(SECTIONS)))
  .option("--repeats <n>", "runs behind each median", "3")
  .parse();
const repeats = Number(program.opts().repeats);
if (!Number.isInteger(repeats) || repeats < 1) program.error("--repeats must be a whole number, 1 or more.");

console.log(
  `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}, medians of ${repeats}.\n`,
);
for (const name of program.args.length > 0 ? program.args : Object.keys(SECTIONS)) {
  const [title, run] = SECTIONS[name];
  console.log(`## ${title}\n`);
  await run(repeats);
}
