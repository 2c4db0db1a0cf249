// A Node worker that helps with one solve.
import { workerData } from "node:worker_threads";
import type { ThreadData, ThreadExports } from "./abi.js";

const { module, memory } = workerData as ThreadData;
const core = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as ThreadExports;
try {
  core.threads_serve();
} finally {
  // The solving thread may be waiting inside the module, where no event reaches it.
  core.threads_lost();
}
