// Preloaded into each process of a measured command: adds a line with its peak memory, in bytes, to a file.
import { appendFileSync, existsSync, readFileSync } from "node:fs";

process.on("exit", () => {
  // On Linux, maxRSS starts from the size of the parent.
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  const kibibytes = /^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  appendFileSync(process.env.FGLE_PEAKS, `${1024 * kibibytes}\n`);
});
