import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { codeBlocks } from "./manual.js";

test.each(["../README.md", "library.md"])("the examples in %s run as they are written", (page) => {
  const examples = codeBlocks(page, "js");
  expect(examples).not.toEqual([]);
  for (const input of examples) {
    // In the checkout, the package can import itself by its name.
    const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
      input,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/\d\.\d/);
    expect(stdout).not.toMatch(/NaN|undefined/);
  }
});
