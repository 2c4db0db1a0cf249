// Runs the bundled command on a small problem, and keeps the bytecode of all that this compiled for src/cli/launch.ts.
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Script } from "node:vm";

const source = new URL("../build/node/command.js", import.meta.url);
const script = new Script(readFileSync(source, "utf8"), { filename: source.href });
const folder = mkdtempSync(join(tmpdir(), "fgle-build-"));

process.argv.push("solve", "examples/example2.toml", "--set", "grid.intervals=32", "--out", join(folder, "r.npz"));
script.runInThisContext()(createRequire(source), source.href);

process.on("exit", () => {
  rmSync(folder, { recursive: true });
  writeFileSync("build/command.bytecode", script.createCachedData());
  renameSync("build/command.bytecode", "build/node/command.bytecode");
});
