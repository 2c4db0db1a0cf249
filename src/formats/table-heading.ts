/** What stands above the rows of a table. */
import type { ByteSource } from "./bytes.js";
import { cellsOf, contentOf, MISSING, valueOf } from "./table-cells.js";
import { linesOf } from "./text.js";

export interface Heading {
  /** The rows start after this line. */
  lastLine: number;
  /** The columns that label the rows. A heading whose first cell is empty stands over one, as from pandas. */
  labels: number;
  /** The lines that may name the other columns, in cells. */
  names: string[][];
  remarks: string[];
}

/** Unlike a value that was mistyped, a name starts with a letter, or as |u| does. */
const NAME = /^[\p{L}|]/u;

export function isWholeNumber(cell: string): boolean {
  return /^-?\d+$/.test(cell);
}

/** Whether the cells are 0, 1, 2, …, as pandas numbers the columns. */
function countsUp(cells: string[]): boolean {
  return cells.length > 0 && cells.every((cell, k) => cell === String(k));
}

/** The heading as far as it cannot be values, and the two lines after it. */
function plainHeading(source: ByteSource, separator: string): Heading & { next: [number, string[]][] } {
  const heading: ReturnType<typeof plainHeading> = { lastLine: 0, labels: 0, names: [], remarks: [], next: [] };
  for (const [line, text] of contentOf(source)) {
    const cells = cellsOf(text, separator);
    const labels = cells[0] === "" ? 1 : 0;
    const isText = cells.every((cell) => !valueOf(cell, separator)) && !cells.every((cell) => MISSING.test(cell));
    if (heading.next.length === 0 && (isText || (labels > 0 && countsUp(cells.slice(1))))) {
      Object.assign(heading, { lastLine: line, labels });
      if (isText) heading.names.push(cells.slice(labels));
    } else if (heading.next.push([line, cells]) === 2) break;
  }
  return heading;
}

function skipped(file: string, { lastLine, labels }: Heading): string {
  return `${file}: the text up to line ${lastLine} is skipped as a heading${labels ? ", and so is the first column" : ""}.`;
}

/** For a table with a column for each y. Its names mean nothing. */
export function headingOfMatrix(source: ByteSource, separator: string): Heading {
  const { next, ...heading } = plainHeading(source, separator);
  const [[line, cells] = [0, []], [, below] = [0, []]] = next;
  if (heading.lastLine === 0 && cells.length > 1 && countsUp(cells)) {
    // Above whole numbers, 0, 1, 2, … may as well be values.
    if (below.every(isWholeNumber)) {
      const remark = `${source.name}, line ${line}: 0, 1, … is taken as values. If it numbers the columns, remove it.`;
      return { ...heading, remarks: [remark] };
    }
    heading.lastLine = line;
  }
  if (heading.lastLine === 0) return heading;
  return { ...heading, remarks: [`${skipped(source.name, heading)} The columns are taken in their order.`] };
}

/** The words of the last comment before a line, where `savetxt` puts its header. */
function commentBefore(source: ByteSource, end: number): string[] {
  let comment = "";
  for (const [line, text] of linesOf(source)) {
    if (line >= end) break;
    comment = /^\s*(?:#+|%+|\/\/)(.*\p{L}.*)/u.exec(text)?.[1].trim() ?? comment;
  }
  return cellsOf(comment, [",", ";", "\t"].find((separator) => comment.includes(separator)) ?? " ");
}

/** For a table with a column for each quantity. One line of names is what it should have, and gets no remark. */
export function headingOfColumns(source: ByteSource, separator: string): Heading {
  const { next, ...heading } = plainHeading(source, separator);
  const { lastLine, names } = heading;
  if (lastLine === 0) return { ...heading, names: [commentBefore(source, next[0]?.[0] ?? 0)] };
  const [named, columns] = [names.at(-1)?.length ?? 0, (next[0]?.[1].length ?? 0) - heading.labels];
  // Between spaces, one name may be several words.
  if (named > columns && separator !== " ") {
    const remark = `${source.name}, line ${lastLine} names ${named} columns, but the rows have ${columns}.`;
    return { ...heading, remarks: [`${remark} It is skipped.`] };
  }
  const isPlain = names.length === 1 && names[0].every((name) => NAME.test(name));
  return isPlain ? heading : { ...heading, remarks: [skipped(source.name, heading)] };
}
