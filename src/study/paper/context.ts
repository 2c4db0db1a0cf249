import type { Runner } from "../runner.js";
import type { Cache } from "./cache.js";

/** What every part of the reproduction needs. */
export interface Context {
  runner: Runner;
  cache: Cache;
  reference: "strang" | "lbdf2";
  /** Called with the share of the current part that is done, and with what it is busy with. */
  onProgress?: (fraction: number, note: string) => void;
}
