/** A problem as TOML or JSON text, in and out. */
import { InputError } from "../common/errors.js";
import { isFormula } from "../problem/initial.js";
import { isTable } from "../problem/keys.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { ProblemDocument } from "./document.js";

/** Puts the file and the line of its key in front of an error's message. */
export function locate(error: InputError, name: string, document: ProblemDocument): InputError {
  const path = error.key?.replace(/\[\d+\]/g, "").split(".") ?? [];
  let line: number | undefined;
  for (; line === undefined && path.length > 0; path.pop()) line = document.lineOf(path);
  return new InputError(`${name}${line === undefined ? "" : `, line ${line}`}: ${error.message}`, error.key);
}

/** The key of the first name or text with a character that could not be decoded. */
function undecodedKey(value: unknown, path: string[]): string | undefined {
  if (typeof value === "string") return value.includes("\ufffd") ? path.join(".") : undefined;
  if (!isTable(value) || path.length > 1) return undefined;
  return Object.entries(value)
    .map(([key, inner]) => undecodedKey(key, [...path, key]) ?? undecodedKey(inner, [...path, key]))
    .find((key) => key !== undefined);
}

/** Parses by the extension of `name` or, if it has neither, by the first character. */
export async function parseProblemText(text: string, name: string): Promise<ProblemDocument> {
  if (text.trim() === "") throw new InputError(`${name} is empty. "fgle init" writes a problem to start from.`);
  const isJson = /\.jsonc?$/i.test(name) || (!/\.toml$/i.test(name) && /^[{/]/.test(text.trimStart()));
  const parse = isJson ? (await import("./json.js")).parseJson : (await import("./toml.js")).parseToml;
  let document: ProblemDocument;
  try {
    document = parse(text, name);
  } catch {
    // Text from a web page or a PDF has no-break spaces. In a file that is valid with them, they may be part of a path.
    document = parse(text.replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " "), name);
  }
  const key = undecodedKey(document.value, []);
  if (key === undefined) return document;
  const error = new InputError(`${key} has an accent in an unknown code page. Save the file as UTF-8.`, key);
  throw locate(error, name, document);
}

/**
 * A resolved problem as JSON, in ASCII so that every reader of a result decodes it alike.
 * An array file appears by its name, and a function or an array in memory as `null`.
 */
export function problemToJson(problem: ResolvedProblem): string {
  const { initial } = problem;
  const stated = isFormula(initial) ? initial : "file" in initial ? { ...initial, contents: undefined } : null;
  return asciiJson({ ...problem, initial: stated });
}

export function asciiJson(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[\u007f-\uffff]/g, escape);
}
