// Installs and builds whatever is missing or out of date, so that `npm test` and `npm start` work in a fresh clone.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isFresh, root, SOURCES } from "./freshness.js";

if (!existsSync(join(root, "node_modules", "assemblyscript"))) {
  // Under `npm install --global`, this would inherit that place.
  execSync("npm ci --include=dev --ignore-scripts --no-global --prefix .", { cwd: root, stdio: "inherit" });
}
if (!isFresh("package", SOURCES)) await import("./build.js");
