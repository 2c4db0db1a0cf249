import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { InputError } from "../common/errors.js";
import { showBytes, showValue } from "../common/wording.js";
import type { ProblemDocument } from "../formats/document.js";
import { locate, parseProblemText } from "../formats/problem-text.js";
import { decodeText } from "../formats/text.js";
import { isTable } from "../problem/keys.js";
import { LIMITS } from "../problem/limits.js";
import { applyOverrides, parseOverride, type Override } from "../problem/overrides.js";
import type { Resolution } from "../problem/resolve.js";
import { prepareProblem } from "../solver/prepare.js";
import { readStart, withSource } from "./files.js";

export type LoadedProblem = Resolution;

/** Where `initial.file` is. It may have been typed on a system with other separators or another form of accents. */
export function initialPath(problemPath: string, file: string): string {
  // eslint-disable-next-line no-control-regex
  if (/[\x00-\x1f]/.test(file)) {
    throw new InputError(
      `initial.file is ${showValue(file)}, where a backslash became a control character. Write / instead.`,
    );
  }
  const candidates = [file, file.replaceAll("\\", "/")]
    .flatMap((name) => [name, name.normalize("NFC"), name.normalize("NFD")])
    .map((name) => name.replace(/^~(?=[/\\])/, homedir))
    .map((name) => (isAbsolute(name) ? name : join(dirname(problemPath), name)));
  return candidates.find((candidate) => existsSync(candidate)) ?? candidates[0];
}

export async function readProblemFile(path: string): Promise<ProblemDocument> {
  const bytes = readStart(path, LIMITS.problemFileBytes + 1);
  const text = decodeText(bytes, path);
  if (bytes.length > LIMITS.problemFileBytes) {
    throw new InputError(`${path} is larger than ${showBytes(LIMITS.problemFileBytes)}, the limit for a problem file.`);
  }
  return parseProblemText(text, path);
}

/** Reads the array file of a problem that came from `path`, if it has one. */
export async function withInitialFile(path: string, { problem, warnings }: LoadedProblem): Promise<LoadedProblem> {
  const { initial, grid } = problem;
  if (!("file" in initial)) return { problem, warnings };
  const { readInitialValues } = await import("../formats/initial-values.js");
  const { asStartOf } = await import("../formats/last-state.js");
  try {
    const file = initialPath(path, initial.file);
    const stored = withSource(file, (source) => readInitialValues(source, initial.variable, grid));
    const read = await asStartOf(problem, file, stored);
    const loaded = { ...problem, initial: { ...initial, contents: read.contents } };
    return { problem: loaded, warnings: [...warnings, ...read.warnings] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, error.key ?? "initial.file") : error;
  }
}

/** Checks the problem that was read from `path`, with some keys replaced, and reads its array file if it has one. */
async function resolveDocument(
  path: string,
  document: ProblemDocument,
  overrides: readonly Override[],
): Promise<LoadedProblem> {
  try {
    const value = isTable(document.value) ? applyOverrides(document.value, overrides) : document.value;
    return await withInitialFile(path, await prepareProblem(value));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [section, key] = error.key?.split(/[.[]/) ?? [];
    const override = overrides.findLast(({ path }) => path[0] === section && (!key || (path[1] ?? key) === key));
    if (!override) throw locate(error, path, document);
    throw new InputError(
      `${path}, with ${override.path.filter(Boolean).join(".")} overridden: ${error.message}`,
      error.key,
    );
  }
}

/**
 * Reads and checks a TOML or JSON problem file, and the array file that it names.
 * @param overrides Settings such as `"time.end=2"`, as for `fgle solve --set`.
 */
export async function loadProblem(path: string, overrides: readonly string[] = []): Promise<LoadedProblem> {
  const parsed = overrides.map(parseOverride);
  return resolveDocument(path, await readProblemFile(path), parsed);
}
