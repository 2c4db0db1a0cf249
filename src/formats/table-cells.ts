/** The lines of a table of numbers, cut into cells. */
import type { ByteSource } from "./bytes.js";
import { parseNumber, wordsOf } from "./number-text.js";
import { linesOf } from "./text.js";

/** In order of preference. A space stands for any run of white space. */
const SEPARATORS = [";", "\t", " ", ",", "|"];
/** What a spreadsheet or a program writes where it has no value. */
export const MISSING = /^(#|n\/a$|null$|none$)/i;
/** The lines from which the separator is found. */
const SAMPLE_LINES = 30;

/**
 * The lines that are not blank, without comments, Markdown fences and Excel's `sep=;`, and with no full-width forms.
 */
export function* contentOf(source: ByteSource): Generator<[number, string]> {
  for (const [number, line] of linesOf(source)) {
    // A # that starts a word such as #N/A or #DIV/0! is a spreadsheet's error, and not a comment.
    if (/^(#(?![A-Z][A-Z/0]+[!?]|N\/A|#+[,;\t])|%|\/\/|```|"?sep=)/.test(line.trimStart())) continue;
    const content = line.replace(/\s[#%] .*/, "").replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
    if (/[^\s,;|"]/.test(content)) yield [number, content];
  }
}

/** Without quotes and without the empty cells at the end. */
export function cellsOf(line: string, separator: string): string[] {
  const cell = new RegExp(String.raw`(?<=^|[${separator}])(?:[^${separator}"(]+|"[^"]*"|\([^()]*\)|["(])*`, "g");
  const cells = (separator === " " ? wordsOf(line) : (line.match(cell) ?? [])).map((text) => {
    const trimmed = text.trim();
    return /^".*"$/.test(trimmed) ? trimmed.slice(1, -1).trim() : trimmed;
  });
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** A number in which, if the separator is not a comma, a comma may stand for the decimal point. */
export function valueOf(cell: string, separator: string): [number, number] | undefined {
  if (separator === "," || cell.includes(".")) return parseNumber(cell);
  return parseNumber(cell) ?? parseNumber(cell.replace(/(?<=\d),(?=\d)/g, "."));
}

/** The separator that parts the first lines into the most numbers, or `undefined` if they have none. */
export function findSeparator(source: ByteSource): string | undefined {
  const counts = SEPARATORS.map(() => 0);
  let left = SAMPLE_LINES;
  for (const [, line] of contentOf(source)) {
    SEPARATORS.forEach((separator, k) => {
      counts[k] += cellsOf(line.slice(0, 1000), separator).filter((cell) => valueOf(cell, separator)).length;
    });
    if (--left === 0) break;
  }
  return counts.some(Boolean) ? SEPARATORS[counts.indexOf(Math.max(...counts))] : undefined;
}

/** Whether the commas of a table can only be the decimal marks of a single column: no second cell would be 05. */
export function isColumnOfDecimals(source: ByteSource): boolean {
  let hasLeadingZero = false;
  for (const [, line] of contentOf(source)) {
    if (!/^\s*[-+\u2212]?\d+(,\d+)?(e[-+]?\d+)?\s*$|^[^,]*\p{L}{2}[^,]*$|^\W*\p{L}\w*\W*$/iu.test(line)) return false;
    hasLeadingZero ||= /,0\d/.test(line);
  }
  return hasLeadingZero;
}

/** The first empty line between two others, which in a single column is an empty cell. */
export function emptyLineBetween(source: ByteSource, after: number, before: number): number | undefined {
  for (const [line, text] of linesOf(source)) {
    if (line > after && line < before && /^[\s"]*$/.test(text)) return line;
  }
  return undefined;
}
