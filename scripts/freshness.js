// Whether a product in build/ was made from the sources as they are now, judged by their contents.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const CORE_SOURCES = ["assembly", "asconfig.json"];
export const SOURCES = [...CORE_SOURCES, "src", "web", "examples", "scripts", "package.json"];

function digest(paths, hash = createHash("sha256")) {
  for (const path of paths.filter((path) => existsSync(join(root, path)))) {
    const full = join(root, path);
    if (statSync(full).isDirectory())
      digest(
        readdirSync(full)
          .sort()
          .map((name) => join(path, name)),
        hash,
      );
    else hash.update(path).update(readFileSync(full));
  }
  return hash;
}

const stampFile = (name) => join(root, "build", `${name}.stamp`);

export function isFresh(name, sources) {
  return existsSync(stampFile(name)) && readFileSync(stampFile(name), "utf8") === digest(sources).digest("hex");
}

export function markFresh(name, sources) {
  mkdirSync(join(root, "build"), { recursive: true });
  writeFileSync(stampFile(name), digest(sources).digest("hex"));
}
