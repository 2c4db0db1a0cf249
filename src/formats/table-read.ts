/** A table of numbers as text, with a line for each row: from `savetxt`, `writematrix` or a spreadsheet. */
import { InputError } from "../common/errors.js";
import { showValue } from "../common/wording.js";
import type { ByteSource } from "./bytes.js";
import { NumberList, parseNumber } from "./number-text.js";
import type { StoredArray } from "./stored-array.js";
import {
  cellsOf,
  contentOf,
  emptyLineBetween,
  findSeparator,
  isColumnOfDecimals,
  MISSING,
  valueOf,
} from "./table-cells.js";
import { headingOfColumns, headingOfMatrix, isWholeNumber } from "./table-heading.js";

/** A decimal mark that may as well separate thousands, as in 1,234. */
const MAY_BE_THOUSANDS = /^[-+\u2212]?[1-9]\d{0,2}[,.]\d{3}$/;

const LIKELY_CAUSES: [RegExp, string][] = [
  [/^[-+\u2212]?\d{1,3}([,.'\s]\d{3})+([.,]\d+)?$/, "Write numbers without separators of thousands."],
  [/^\([\d.,]+\)$|^[\d.,]+-$/, "Write a negative number with a minus sign before it."],
  [MISSING, "Every point needs a value."],
  [/\p{L}{2}/u, "Remove any text from the table, or put it on a line of its own that starts with #."],
];

/** Follows the points and commas in a table's numbers, since only the whole table shows what they mean. */
class DecimalMarks {
  /** For each mark: its first use, and whether some use cannot be a separator of thousands. */
  private readonly uses = new Map<string, { first: string; isDecimal: boolean }>();
  private hasWholeNumber = false;

  see(cell: string, place: () => string): void {
    const mark = cell.includes(".") ? "." : cell.includes(",") && !parseNumber(cell) ? "," : undefined;
    this.hasWholeNumber ||= mark === undefined;
    if (mark === undefined) return;
    if (!this.uses.has(mark)) this.uses.set(mark, { first: `${place()}: ${showValue(cell)}`, isDecimal: false });
    this.uses.get(mark)!.isDecimal ||= !MAY_BE_THOUSANDS.test(cell);
  }

  /** Throws if the marks could well mean something else, and returns a remark if that is merely possible. */
  check(separator?: string): string[] {
    const [point, comma] = [this.uses.get("."), this.uses.get(",")];
    const refusal = (cause: string): InputError =>
      new InputError(`${cause}. Write decimals with a point, commas between cells, and no separators of thousands.`);
    if (comma && point) throw refusal(`${comma.first} has a comma, but other numbers have a point`);
    if (comma && !comma.isDecimal) throw refusal(`${comma.first} has a comma, which may mark decimals or thousands`);
    if (!point || point.isDecimal || separator === ",") return [];
    // Spreadsheets write semicolons just where the point separates thousands.
    if (separator === ";" && this.hasWholeNumber) {
      throw refusal(`${point.first} has a point, which between semicolons may mark decimals or thousands`);
    }
    return separator === ";" || this.hasWholeNumber ? [`${point.first} is taken to have a decimal point.`] : [];
  }
}

function badCell(place: string, cell: string): InputError {
  if (cell === "") return new InputError(`${place}: the cell is empty, but every point needs a number.`);
  const hint =
    LIKELY_CAUSES.find(([pattern]) => pattern.test(cell))?.[1] ?? "Write numbers in the form -1.5e-3 or 1+2i.";
  return new InputError(`${place}: ${showValue(cell)} is not a number. ${hint}`);
}

/**
 * Nothing if the text has no numbers at all.
 * @param axes Those of the grid. For one axis, each column is a quantity of its own, and the heading says which.
 */
export function readTable(source: ByteSource, axes: number): StoredArray | undefined {
  const separator = axes === 1 && isColumnOfDecimals(source) ? ";" : findSeparator(source);
  if (separator === undefined) return undefined;
  const { lastLine, labels, remarks, names } = (axes === 1 ? headingOfColumns : headingOfMatrix)(source, separator);
  const [numbers, marks] = [new NumberList(source.name), new DecimalMarks()];
  let first: { line: number; cells: string[] } | undefined;
  let [rows, wholeRows, lastRow] = [0, 0, 0];
  for (const [line, text] of contentOf(source)) {
    if (line <= lastLine) continue;
    const cells = cellsOf(text, separator);
    for (let column = labels; column < cells.length; column++) {
      const place = (): string => `${source.name}, line ${line}, column ${column + 1}`;
      const value = valueOf(cells[column], separator);
      if (!value) throw badCell(place(), cells[column]);
      marks.see(cells[column], place);
      numbers.push(value);
    }
    first ??= { line, cells };
    if (cells.length !== first.cells.length) {
      throw new InputError(
        `${source.name}, line ${line}: this row has ${cells.length} cells, but line ${first.line} has ${first.cells.length}. ` +
          "Every row needs a number in each column.",
      );
    }
    if (cells.every(isWholeNumber)) wholeRows++;
    rows++;
    lastRow = line;
  }
  if (!first || numbers.count === 0) return undefined;

  const isOneColumn = first.cells.length === 1;
  const gap = axes === 1 && isOneColumn && emptyLineBetween(source, lastLine, lastRow);
  if (gap) remarks.push(`${source.name}, line ${gap} has no value, and is skipped.`);
  remarks.push(...marks.check(isOneColumn ? undefined : separator));
  const isNumbering = lastLine === 0 && first.cells.every((cell, k) => cell === String(k));
  return {
    name: "array",
    shape: [rows, first.cells.length - labels],
    content: "numbers",
    remark: remarks.join(" ") || undefined,
    // pandas writes no float as a whole number.
    heading: { names, mayBeFirstRow: isNumbering && rows > 1 && (wholeRows === 1 || !isOneColumn) },
    fortranOrder: false,
    runs: () => numbers.runs(),
  };
}
