import { readFileSync } from "node:fs";
import { medians } from "./command.js";
import { compile } from "./compile.js";
import { atLeast, percent, printTable } from "./report.js";

type Kernel = (repeats: number, unit: number) => number;

const KERNELS = [
  ["bareLoop", "bare f64x2 multiply and add"],
  ["complexGemm", "complex GEMM, 512 × 24 × 24", 0.7],
  ["cubic", "cubic term, r = 8", 0.7],
  ["complexInnerProduct", "complex Aᴴ B, 512 × 24 × 24"],
  ["realGemm", "real GEMM, 64 × 64 × 64"],
  ["householderQr", "Householder QR, 512 × 8"],
  ["fftConvolution", "FFT convolution, 512 × 8"],
] as const;

/** Of one call that lasts 50 ms or more. */
function gigaflops(kernel: Kernel): number {
  for (let repeats = 1; ; repeats *= 2) {
    const began = performance.now();
    const flops = kernel(repeats, 1);
    const milliseconds = performance.now() - began;
    if (milliseconds > 50) return flops / milliseconds / 1e6;
  }
}

export function kernels(repeats: number): void {
  const { exports } = new WebAssembly.Instance(
    new WebAssembly.Module(readFileSync(compile("kernels", "benchmarks.ts"))),
  );
  const round = (): number[] => KERNELS.map(([name]) => gigaflops(exports[name] as Kernel));
  round();
  const rates = medians(3 * repeats, round);
  const rows = KERNELS.map(([, title, target], k) => {
    const share = rates[k] / rates[0];
    return [title, rates[k].toFixed(1), percent(share), target ? atLeast(share, target, percent) : ""];
  });
  printTable(["kernel", "GFLOP/s", "of the bare loop", "target"], rows);
}
