// The command of an earlier release, built from the repository's history.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { benchFile } from "./command.js";

/** The release that had the cubic equation alone. */
const FIRST_RELEASE = "7657ef2";

/** The path of its `cli.js`; or nothing, if this checkout lacks that commit or it cannot be built. */
export function firstRelease(): string | undefined {
  const folder = benchFile(FIRST_RELEASE);
  const command = join(folder, "build", "node", "cli.js");
  if (existsSync(command)) return command;
  mkdirSync(folder, { recursive: true });
  try {
    const root = fileURLToPath(new URL("..", import.meta.url));
    const input = execSync(`git archive ${FIRST_RELEASE}`, { cwd: root, stdio: "pipe", maxBuffer: 2 ** 28 });
    execSync("tar -x", { cwd: folder, input });
    // The npm that runs this script. The one on its path is a far older one, which a package depends on.
    execFileSync(process.execPath, [process.env.npm_execpath!, "ci", "--include=dev"], { cwd: folder, stdio: "pipe" });
    return command;
  } catch {
    return undefined;
  }
}
