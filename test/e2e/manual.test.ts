import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { workspace } from "./command.js";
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

function solveText(text) {
  const { fgle, write } = workspace();
  const { status, stdout, stderr } = fgle("solve", write("p.toml", text), "--json");
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
}

test("the problems in equation.md have the errors that it states", () => {
  const errors = codeBlocks("equation.md", "toml").map((text) => solveText(text).exactError);
  expect(errors).toEqual([expect.closeTo(0, 12), expect.closeTo(1e-3, 3), expect.closeTo(0, 12)]);
});

test("the whole problems in problem-files.md solve with no warning", () => {
  const problems = codeBlocks("problem-files.md", "toml").filter((text) => text.includes("[equation]"));
  expect(problems.map((text) => solveText(text).status)).toEqual(["ok", "ok"]);
});

test("results.md reads a series with NumPy", () => {
  const { fgle, python } = workspace();
  fgle("init", "coherent-state");
  fgle("solve", "coherent-state.toml");
  const [, error, miss] = /^\(101, 256\) (\S+)\n(\S+)\n$/.exec(python(codeBlocks("results.md", "py")[0]));
  expect(Math.max(error, miss)).toBeLessThan(1e-6);
});
