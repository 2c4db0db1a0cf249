import { readFileSync } from "node:fs";
import { compile } from "./compile.js";
import { atLeast, percent, printTable } from "./report.js";

type Kernel = (repeats: number, unit: number) => number;

const KERNELS = [
  ["bareLoop", "bare f64x2 multiply and add"],
  ["complexGemm", "complex GEMM, 512 × 24 × 24", 0.7],
  ["cubicKernel", "cubic kernel, r = 8", 0.7],
  ["cubicTerm", "the same, with the passes before and after"],
  ["complexInnerProduct", "complex Aᴴ B, 512 × 24 × 24"],
  ["realGemm", "real GEMM, 64 × 64 × 64"],
  ["householderQr", "Householder QR, 512 × 8"],
  ["fftConvolution", "FFT convolution, 512 × 8"],
] as const;

/** A peak is the best of many short bursts, in turn, since other work on the machine can only slow one down. */
const BURST_MILLISECONDS = 2;
const BURSTS = 500;

function peaks(kernels: Kernel[]): number[] {
  const repeats = kernels.map(() => 1);
  const best = kernels.map(() => 0);
  for (let burst = 0; burst < BURSTS; burst++) {
    kernels.forEach((kernel, k) => {
      const began = performance.now();
      const flops = kernel(repeats[k], 1);
      const milliseconds = performance.now() - began;
      if (milliseconds < BURST_MILLISECONDS) repeats[k] *= 2;
      else best[k] = Math.max(best[k], flops / milliseconds / 1e6);
    });
  }
  return best;
}

export function kernels(): void {
  const { exports } = new WebAssembly.Instance(
    new WebAssembly.Module(readFileSync(compile("kernels", "benchmarks.ts"))),
  );
  const rates = peaks(KERNELS.map(([name]) => exports[name] as Kernel));
  const rows = KERNELS.map(([, title, target], k) => {
    const share = rates[k] / rates[0];
    return [title, rates[k].toFixed(1), percent(share), target ? atLeast(share, target, percent) : ""];
  });
  printTable(["kernel", "GFLOP/s", "of the bare loop", "target"], rows);
}
