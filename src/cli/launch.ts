#!/usr/bin/env node
// Runs the bundle of `main.ts` from the bytecode that the build left beside it. Parsing and compiling the bundle would
// take longer than a small solve. Another version of Node rejects the bytecode, and compiles the source as usual.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
// Importing a module of Node's loads all that it could ever need, which requiring it does not.
const { existsSync, readFileSync } = require("node:fs") as typeof import("node:fs");
const { Script } = require("node:vm") as typeof import("node:vm");

const source = new URL("command.js", import.meta.url);
const bytecode = new URL("command.bytecode", import.meta.url);
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const script = new Script(readFileSync(source, "utf8"), { filename: source.href, cachedData });
script.runInThisContext()(require, source.href);
