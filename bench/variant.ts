// A child process that solves with another build of the module: tsx variant.ts MODULE PROBLEM_JSON [profile]
// It prints the seconds of the solve and, if asked, V8's profile of it.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { host } from "../src/engine/host.js";
import { solve } from "../src/index.js";

const [module, problem, profiling] = process.argv.slice(2);
host.moduleBytes = async () => readFileSync(module);
const session = new Session();
session.connect();
if (profiling) await session.post("Profiler.enable").then(() => session.post("Profiler.start"));
const { seconds, norm } = await solve(JSON.parse(problem), { threads: 1 });
console.log(JSON.stringify({ seconds, norm, ...(profiling && (await session.post("Profiler.stop"))) }));
