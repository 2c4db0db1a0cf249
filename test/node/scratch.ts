import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that lasts for the current test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "fgle-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, contents) => {
    writeFileSync(
      path(name),
      typeof contents === "string" || ArrayBuffer.isView(contents) ? contents : JSON.stringify(contents),
    );
    return path(name);
  };
  return { folder, path, write };
}
