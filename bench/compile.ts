// Other builds of the core than the ones that ship.
import { execFileSync } from "node:child_process";
import type { Profiler } from "node:inspector";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Problem } from "../src/index.js";
import { benchFile } from "./command.js";

const cwd = fileURLToPath(new URL("..", import.meta.url));
const node = (...args: string[]): string =>
  execFileSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });

/** Compiles an entry point in assembly/ like a release, with these further flags, and returns the module's path. */
export function compile(name: string, entry: string, ...flags: string[]): string {
  const out = benchFile(`${name}.wasm`);
  const asc = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
  node(asc, `assembly/${entry}`, "--target", "release", "--outFile", out, ...flags);
  return out;
}

export interface VariantRun {
  seconds: number;
  norm: number;
  profile?: Profiler.Profile;
}

export function solveWith(module: string, problem: Problem, ...options: "profile"[]): VariantRun {
  return JSON.parse(node("--import=tsx", "bench/variant.ts", module, JSON.stringify(problem), ...options));
}
