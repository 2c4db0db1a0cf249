// The browser build has `host-browser.ts` in this file's place.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import type { Host } from "./abi.js";
import { mostThreads, withAddressAdvice } from "./address-limit.js";

const require = createRequire(import.meta.url);

export const builtFile = (...path: string[]): string =>
  join(dirname(require.resolve("fgle/package.json")), "build", ...path);

export const host: Host = {
  cores: availableParallelism(),
  hasSharedMemory: typeof SharedArrayBuffer === "function",
  mayBlock: true,
  moduleBytes: async (build) => readFileSync(builtFile("wasm", `${build}.wasm`)),
  spawn(data, onLost) {
    const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
    const worker = new Worker(builtFile("node", "thread.js"), { workerData: data, execArgv: [] });
    worker.on("error", onLost).on("exit", onLost).unref();
    return () => {
      // A worker that is ended from outside cannot say so itself, and its exit would not reach a thread that waits for it.
      onLost();
      void worker.terminate();
    };
  },
  breathe: () => new Promise((resolve) => setImmediate(resolve)),
  mostThreads,
  crc32: () => (require("node:zlib") as typeof import("node:zlib")).crc32,
  explain(error) {
    throw Object.assign(error, { message: withAddressAdvice(error.message) });
  },
};
