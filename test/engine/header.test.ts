// The header, the module and the engine's own declarations state one interface.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BoundaryCode, Cause, Operator, Quantity, Status, Tag } from "../../src/engine/abi.js";
import { Op, VARIABLES } from "../../src/formula/operations.js";
import { METHODS } from "../../src/problem/methods.js";
import { C, enumeration, FUNCTIONS, MEMBERS, MODULE, RawModule } from "./raw-module.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

test("the module has no imports, and exports its memory and the header's functions", () => {
  expect(WebAssembly.Module.imports(MODULE)).toEqual([]);
  const exported = WebAssembly.Module.exports(MODULE).map(({ name, kind }) => `${kind} ${name}`);
  expect(exported.sort()).toEqual([...FUNCTIONS.map(({ name }) => `function ${name}`), "memory memory"].sort());
});

test("the header states the module's version and the size of the settings", () => {
  expect(new RawModule().exports.fgle_version()).toBe(C.VERSION);
  expect(MEMBERS.reduce((sum, { length }) => sum + length, 0)).toBe(C.SETTINGS_COUNT);
});

test.each(FUNCTIONS)("$name has the declared type", ({ name, result, parameters }) => {
  // Linking checks types, so build a module that does nothing but import the function.
  const code = (type) => (type === "double" ? 0x7c : 0x7f);
  const section = (id, bytes) => [id, bytes.length, ...bytes];
  const importer = Uint8Array.of(
    ...[0, 97, 115, 109, 1, 0, 0, 0],
    ...section(1, [1, 0x60, parameters.length, ...parameters.map(({ type }) => code(type)), 1, code(result)]),
    ...section(2, [1, 1, ...Buffer.from("m"), 1, ...Buffer.from("f"), 0, 0]),
  );
  const imports = { m: { f: new RawModule().exports[name] } };
  expect(() => new WebAssembly.Instance(new WebAssembly.Module(importer), imports)).not.toThrow();
});

test("the engine has the header's numbers", () => {
  const inC = (table, prefix = "") =>
    Object.fromEntries(
      Object.entries(table).map(([name, value]) => [
        prefix + name.replace(/-|(?=[A-Z])/g, "_").toUpperCase(),
        value.code ?? value,
      ]),
    );
  expect(inC(Status)).toEqual(enumeration("status"));
  expect(inC(Quantity)).toEqual(enumeration("quantity"));
  expect(inC(Op, "OP_")).toEqual(enumeration("operation"));
  expect(inC(Cause, "CAUSE_")).toEqual(enumeration("cause"));
  expect(inC(Tag, "TAG_")).toEqual(enumeration("tag"));
  expect(inC(BoundaryCode)).toEqual(enumeration("boundary"));
  expect(inC(Operator)).toEqual(enumeration("operator"));
  expect(VARIABLES.map((name) => C[`SYMBOL_${name.toUpperCase()}`])).toEqual([...VARIABLES.keys()]);
  expect(inC(METHODS)).toEqual(enumeration("method"));
});

test("the engine declares the header's functions, each with its number of parameters", () => {
  const declared = [...read("src/engine/abi.ts").matchAll(/(fgle_\w+)\(([^)]*)\)/g)].map(
    ([, name, list]) => `${name}/${list.split(":").length - 1}`,
  );
  expect(declared.sort()).toEqual(FUNCTIONS.map(({ name, parameters }) => `${name}/${parameters.length}`).sort());
});

test("the manual has the header's functions, codes and settings", () => {
  const manual = read("docs/wasm.md").replace(/ +/g, " ");
  for (const { name, parameters } of FUNCTIONS) {
    expect(manual).toContain(`| \`${name}(${parameters.map(({ name }) => name).join(", ")})\` |`);
  }
  const entries = (...kinds) => kinds.flatMap((kind) => Object.entries(enumeration(kind)));
  for (const [name, code] of entries("status", "quantity", "tag")) {
    expect(manual).toContain(`| ${code} | \`FGLE_${name}\` |`);
  }
  for (const [name, code] of entries("boundary", "operator", "symbol")) {
    expect(manual).toContain(` ${code} \`FGLE_${name}\``);
  }
  for (const [name, { code }] of Object.entries(METHODS)) expect(manual).toContain(`${code} \`${name}\``);
  const documented = [...manual.matchAll(/^\| (\d+)(?:–\d+)? \| (`[a-z`, ]+) \|/gm)].flatMap(([, first, names]) =>
    names.match(/\w+/g).map((name, k) => [name, Number(first) + k]),
  );
  const names = MEMBERS.flatMap(({ name, length }) => new Array(length).fill(name));
  expect(documented).toEqual(MEMBERS.map(({ name }) => [name, names.indexOf(name)]));
});
