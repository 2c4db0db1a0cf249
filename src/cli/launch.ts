#!/usr/bin/env node
// What must happen before the bundle of `main.ts` loads.
import { createRequire } from "node:module";
import { flagsForAddressLimit, runsWithFlag } from "../engine/address-limit.js";
import { ignoreNotices, NOTICE_SIGNALS } from "./interrupts.js";

const require = createRequire(import.meta.url);

/** Runs the same command in a Node with more flags, passes signals on to it, and ends as it does. */
function relaunch(flags: string[]): void {
  const { spawn } = require("node:child_process") as typeof import("node:child_process");
  const stdio: (number | "ignore" | "ipc")[] = [0, 1, 2];
  // A shell gives <(command) as such a path.
  for (const [, open] of process.argv.join(" ").matchAll(/\/(?:dev|proc\/self)\/fd\/(\d{1,3})\b/g)) {
    stdio[Number(open)] = Number(open);
  }
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...process.argv.slice(1)], {
    stdio: [...Array.from(stdio, (entry) => entry ?? "ignore"), "ipc"],
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", ...NOTICE_SIGNALS] as const) {
    process.on(signal, () => child.kill(signal));
  }
  child.on("exit", (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exitCode = status ?? 1;
  });
}

ignoreNotices();
const isRelaunched = runsWithFlag();
const flags = isRelaunched ? [] : flagsForAddressLimit();
if (flags.length > 0) relaunch(flags);
else {
  if (isRelaunched && process.connected) {
    // SIGKILL cannot be passed on, but it closes the channel.
    process.on("disconnect", () => process.exit(1)).channel?.unref();
  }
  // The smaller bundle starts sooner, but its stack traces have no names.
  require(process.argv[2] === "solve" && !process.env.FGLE_DEBUG ? "./solve.cjs" : "./command.cjs");
}
