// What a relaxed-SIMD build, with fused multiply-add, would gain.
import { readFileSync } from "node:fs";
import { builtFile } from "../src/engine/host.js";
import { medians } from "./command.js";
import { compile, solveWith } from "./compile.js";
import { example, lowRankLie } from "./problems.js";
import { percent, printTable, seconds } from "./report.js";

const PROBLEMS = {
  "Example 1, M = 1000, r = 5": lowRankLie(1, 512, 1000, 5),
  "Example 2, M = 250, r = 8": lowRankLie(2, 512, 250, 8),
  "Example 2 to 1e-6": example(2, 512, { tolerance: 1e-6 }),
  "full-lie, M = 40": example(1, 512, { name: "full-lie" }, 40),
};

export function fusedMultiplyAdd(repeats: number): void {
  const relaxed = compile("relaxed", "index.ts", "--enable", "simd,relaxed-simd");
  if (!WebAssembly.validate(readFileSync(relaxed))) return console.log("Skipped: it needs Node 22 or later.\n");
  const rows = Object.entries(PROBLEMS).map(([work, problem]) => {
    // The gain is near the noise of a shared machine, so it is the median of many pairs of short solves.
    const [plain, fused, gain] = medians(3 * repeats, () => {
      const [plain, fused] = [builtFile("wasm", "fgle.wasm"), relaxed].map((module) => solveWith(module, problem));
      if (!(Math.abs(fused.norm / plain.norm - 1) < 1e-6)) throw new Error(`${work}: the two builds disagree.`);
      return [plain.seconds, fused.seconds, plain.seconds / fused.seconds - 1];
    });
    return [work, seconds(plain), seconds(fused), percent(gain)];
  });
  printTable(["N = 512", "as shipped", "fused", "gain"], rows);
}
