import { parse, TomlError } from "smol-toml";
import { foldKey } from "../problem/keys.js";
import { LIMITS } from "../problem/limits.js";
import { syntaxError, type ProblemDocument } from "./document.js";

/** The parser keeps no positions, so this finds the last line that starts with the key, or is its header. */
function lineOf(text: string, path: readonly string[]): number | undefined {
  const split = (key: string): string[] => key.split(".").map((part) => foldKey(part.replace(/["']/g, "")));
  const wanted = path.map(foldKey).join(".");
  let table: string[] = [];
  let found: number | undefined;
  text.split("\n").forEach((line, index) => {
    const header = /^\[+([^[\],#]+)\]/.exec(line.trimStart());
    const assignment = /^([^=#]+)=/.exec(line);
    if (header) table = split(header[1]);
    const key = header ? table : assignment && [...table, ...split(assignment[1])];
    if (key?.join(".") === wanted) found = index + 1;
  });
  return found;
}

export function parseToml(text: string, name: string): ProblemDocument {
  try {
    const value = parse(text, { maxDepth: LIMITS.fileNesting, unsafeKeyBehaviour: "throw" });
    return { value, lineOf: (path) => lineOf(text, path) };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const detail = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    const cause = detail.includes("redefine") ? "this key is given twice" : `this is not valid TOML (${detail})`;
    throw syntaxError(name, text, error.line, error.column, cause);
  }
}
