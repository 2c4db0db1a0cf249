import fc from "fast-check";
import { mkdirSync, readdirSync } from "node:fs";
import { stringify } from "smol-toml";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { loadProblem } from "../../src/node/problem-file.js";
import { paperExample } from "../../src/problem/examples.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { checkInitialValues } from "../../src/solver/checks.js";
import { npy } from "../formats/builders.js";
import { problemWith, resolved, sampled } from "../problem/problems.js";
import { scratch } from "./scratch.js";

const texts = {
  toml: `# Schrödinger\n${stringify(problemWith())}`,
  json: `// Schrödinger\n${JSON.stringify(problemWith(), null, 1).replace(/\n}$/, ", /* é */\n}")}`,
};
const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each(Object.entries(texts))("%s", (extension, text) => {
  const load = (contents, name = `p.${extension}`) => loadProblem(scratch().write(name, contents));
  const lineWith = (word, within = text) => within.split("\n").findLastIndex((line) => line.includes(word)) + 1;

  test.each([
    ["UTF-8", text],
    ["a byte-order mark", `\ufeff${text}`],
    ["UTF-16", utf16(`\ufeff${text}`)],
    ["big-endian UTF-16", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 with no mark", utf16(text)],
    ["UTF-32", Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0))],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["no-break spaces", text.replace(/ ?([=:]) /g, "\u00a0$1\u00a0")],
    ["Latin-1 comments", Buffer.from(text, "latin1")],
    ["capitals", text.toUpperCase().replace(/EXP\(.*\)/, problemWith().initial)],
  ])("with %s gives the clean problem", async (_, contents) => {
    expect((await load(contents)).problem).toEqual(resolved());
  });

  test("the format is found without an extension", async () => {
    expect((await load(text, "p.txt")).problem).toEqual(resolved());
  });

  test.each([
    ["a mistyped key", "kappa", "kapa", "kapa", "Did you mean equation.kappa?"],
    ["a value out of range", "1.8", "2.8", "orders", "equation.orders[1] is 2.8"],
    ["a repeated key", /\bxi\b/, "nu", "nu", "given twice"],
    ["a key repeated in another case", /\bxi\b/, "NU", "NU", "given twice"],
    ["curly quotes", '"full-strang"', "“full-strang”", "strang", "straight quotes"],
    ["a name without quotes", '"full-strang"', "full-strang", "strang", "double quotes"],
    ["a bare decimal point", "1.5", ".5", "gamma", "a digit on each side"],
    ["a fault in the formula", "0.3*x", "0.3x", "0.3x", "column 31"],
  ])("%s is refused with its line", async (_, from, to, marker, words) => {
    const changed = text.replace(from, to);
    const error = await load(changed).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`p.${extension}, line ${lineWith(marker, changed)}: `);
    expect(error.message).toContain(words);
  });

  test("an accent from a code page is refused in a path", async () => {
    const latin = Buffer.from(
      (extension === "toml" ? stringify : JSON.stringify)(problemWith({ initial: { file: "é.npy" } })),
      "latin1",
    );
    await expect(load(latin)).rejects.toThrow(/line \d+: initial.file has an accent.*UTF-8/);
  });

  test("nesting 50,000 deep is refused", async () => {
    const deep = `${extension === "toml" ? "a = " : ""}${"[".repeat(50_000)}${"]".repeat(50_000)}`;
    await expect(load(deep)).rejects.toThrow(InputError);
  });

  test("any edit is read or refused as bad input", async () => {
    const { write } = scratch();
    const insertion = fc.oneof(fc.constantFrom(..."[]{}=:,.\"'\\#/\n-e0"), fc.string({ unit: "binary", maxLength: 3 }));
    const property = fc.asyncProperty(fc.nat(text.length), fc.nat(5), insertion, async (at, cut, inserted) => {
      const path = write(`p.${extension}`, text.slice(0, at) + inserted + text.slice(at + cut));
      await loadProblem(path).catch((error) => expect(error).toBeInstanceOf(InputError));
    });
    await fc.assert(property, { seed: 8, numRuns: 1000 });
  });
});

test("NaN in JSON, as Python writes it, is refused as not finite", async () => {
  await expect(loadProblem(scratch().write("p.json", texts.json.replace("1.5", "NaN")))).rejects.toThrow(
    "must be finite",
  );
});

test("a missing, empty or binary file and a folder are refused", async () => {
  const { folder, path, write } = scratch();
  await expect(loadProblem(path("none.toml"))).rejects.toThrow("none.toml: no such file");
  await expect(loadProblem(write("empty.toml", ""))).rejects.toThrow("is empty");
  await expect(loadProblem(write("a.npy", npy("<f8", [1], [0])))).rejects.toThrow("not a text file");
  await expect(loadProblem(write("list.json", "[1]"))).rejects.toThrow("must be a table");
  await expect(loadProblem(folder)).rejects.toThrow("it is a folder");
});

test.each(["données/u.npy", "données\\u.npy", "données/u.npy".normalize("NFD")])(
  "%s is found beside the problem",
  async (file) => {
    const { path, write } = scratch();
    mkdirSync(path("données"));
    write("données/u.npy", npy("<f8", [1, 2], [3, 4]));
    const { problem } = await loadProblem(
      write("p.json", problemWith({ grid: { intervals: [2, 3] }, initial: { file } })),
    );
    expect([...sampled(resolveProblem(structuredClone(problem)).problem)]).toEqual([3, 0, 4, 0]);
  },
);

test("a fault in an override is not blamed on a line of the file", async () => {
  await expect(loadProblem(scratch().write("p.toml", texts.toml), ["time.end=-1"])).rejects.toThrow(
    "p.toml, with time.end overridden: time.end is -1",
  );
});

test.each(readdirSync("examples").filter((name) => name.endsWith(".toml")))(
  "%s loads with no warning but those that it announces",
  async (name) => {
    const { problem, warnings } = await loadProblem(`examples/${name}`);
    // The published box cuts off the tail of the necklace.
    const seams = name === "necklace.toml" ? ["x", "y"] : [];
    expect([...warnings, ...(await checkInitialValues(problem))]).toEqual(
      seams.map((axis) => expect.stringContaining(`periodic seam, where ${axis} = 12`)),
    );
  },
);

test.each([1, 2])("example%d.toml is the paper's example", async (number) => {
  const { problem } = await loadProblem(`examples/example${number}.toml`);
  expect(problem).toEqual(resolveProblem({ ...problem, ...paperExample(number, 512) }).problem);
});
