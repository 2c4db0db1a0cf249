import type { Build, Host } from "./abi.js";

/** The modules, gzipped and in base64, put here by the build. With no URL to resolve, no bundler can break one. */
declare const EMBEDDED_MODULES: Record<Build, string>;

/** The twin of `thread.ts`. It is text because a bundler would rewrite a function. */
const THREAD_SOURCE = `onmessage = async ({ data: { module, memory } }) => {
  const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
  try { exports.threads_serve(); } finally { exports.threads_lost(); }
};`;

export const host: Host = {
  cores: globalThis.navigator?.hardwareConcurrency ?? 1,
  hasSharedMemory: globalThis.crossOriginIsolated === true && typeof Worker === "function",
  mayBlock: "DedicatedWorkerGlobalScope" in globalThis,
  moduleBytes(build) {
    const gzipped = Uint8Array.from(atob(EMBEDDED_MODULES[build]), (character) => character.charCodeAt(0));
    return new Response(new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  },
  spawn(data) {
    // A worker that the page's policy forbids never takes any work, and the solve goes on without it.
    const url = URL.createObjectURL(new Blob([THREAD_SOURCE], { type: "text/javascript" }));
    const worker = new Worker(url);
    worker.postMessage(data);
    return () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    };
  },
  breathe: () =>
    new Promise((resolve) => {
      // A timer would wait at least 4 ms, and a whole second in a hidden tab.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    }),
};
