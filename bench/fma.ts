// What a relaxed-SIMD build, with fused multiply-add, would gain.
import { readFileSync } from "node:fs";
import { builtFile } from "../src/engine/host.js";
import { medians } from "./command.js";
import { compile, solveWith } from "./compile.js";
import { example, lowRankLie } from "./problems.js";
import { percent, printTable, seconds } from "./report.js";

const PROBLEMS = {
  "Example 1, M = 2000, r = 5": lowRankLie(1, 512, 2000, 5),
  "Example 2, M = 2000, r = 8": lowRankLie(2, 512, 2000, 8),
  "Example 2 to 1e-6": example(2, 512, { tolerance: 1e-6 }),
  "full-lie, M = 100": example(1, 512, { name: "full-lie" }, 100),
};

export function fusedMultiplyAdd(repeats: number): void {
  const relaxed = compile("relaxed", "index.ts", "--enable", "simd,relaxed-simd");
  if (!WebAssembly.validate(readFileSync(relaxed))) return console.log("Skipped: it needs Node 22 or later.\n");
  const rows = Object.entries(PROBLEMS).map(([work, problem]) => {
    const [plain, fused] = medians(repeats, () => {
      const [plain, fused] = [builtFile("wasm", "fgle.wasm"), relaxed].map((module) => solveWith(module, problem));
      if (!(Math.abs(fused.norm / plain.norm - 1) < 1e-6)) throw new Error(`${work}: the two builds disagree.`);
      return [plain.seconds, fused.seconds];
    });
    return [work, seconds(plain), seconds(fused), percent(plain / fused - 1)];
  });
  printTable(["N = 512", "as shipped", "fused", "gain"], rows);
}
