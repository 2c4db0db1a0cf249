import type { Build, Host, ThreadData } from "./abi.js";

/** The modules, gzipped and in base64, put here by the build. With no URL to resolve, no bundler can break one. */
declare const EMBEDDED_MODULES: Record<Build, string>;

/** The twin of `thread.ts`. It is text because a bundler would rewrite a function. */
const THREAD_SOURCE = `onmessage = async ({ data: { module, memory } }) => {
  const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
  postMessage("ready");
  try { exports.threads_serve(); } finally { exports.threads_lost(); }
};`;

/** A worker that is slower to start than this joins the solve when it can. */
const PATIENCE_MILLISECONDS = 2000;

/**
 * Waits for the worker, because a browser starts none while the thread that made it is busy.
 * A worker that the page's policy forbids takes no work, and the solve goes on without it.
 */
async function spawn(data: ThreadData): Promise<() => void> {
  const url = URL.createObjectURL(new Blob([THREAD_SOURCE], { type: "text/javascript" }));
  let worker: Worker | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  await new Promise((settle) => {
    worker = new Worker(url);
    worker.onmessage = worker.onerror = settle;
    worker.postMessage(data);
    timer = setTimeout(settle, PATIENCE_MILLISECONDS);
  }).catch(() => undefined);
  clearTimeout(timer);
  return () => {
    worker?.terminate();
    URL.revokeObjectURL(url);
  };
}

export const host: Host = {
  cores: globalThis.navigator?.hardwareConcurrency ?? 1,
  hasSharedMemory: globalThis.crossOriginIsolated === true && typeof Worker === "function",
  mayBlock: "DedicatedWorkerGlobalScope" in globalThis,
  moduleBytes(build) {
    const gzipped = Uint8Array.from(atob(EMBEDDED_MODULES[build]), (character) => character.charCodeAt(0));
    return new Response(new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  },
  spawn,
  breathe: () =>
    new Promise((resolve) => {
      // A timer would wait at least 4 ms, and a whole second in a hidden tab.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    }),
};
