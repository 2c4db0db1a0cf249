/** `undefined` is an empty cell. */
export type Cell = number | string | undefined;

export interface Column<Row> {
  /** The heading in CSV, and elsewhere too unless `heading` is given. */
  name: string;
  heading?: string;
  /** The heading as LaTeX source. */
  latex?: string;
  value(row: Row): Cell;
  /** How people read a number. CSV always has every digit. */
  format?(value: number): string;
}

export const exponential = (value: number): string => value.toExponential(4).replace(/(?<=e[+-])\d$/, "0$&");

export const fixed =
  (digits: number) =>
  (value: number): string =>
    value.toFixed(digits).replace(/^-(?=[0.]*$)/, "");

function shown<Row>(column: Column<Row>, row: Row): string | undefined {
  const value = column.value(row);
  return typeof value === "number" ? (column.format ?? String)(value) : value?.replace(/\p{Cc}/gu, " ");
}

/** Aligned columns for a terminal, with a blank line between groups of rows. */
export function toText<Row>(columns: Column<Row>[], groups: Row[][]): string {
  const head = columns.map((column) => column.heading ?? column.name);
  const blocks = groups.map((rows) => rows.map((row) => columns.map((column) => shown(column, row) ?? "-")));
  const widths = head.map((text, c) =>
    blocks.flat().reduce((most, cells) => Math.max(most, cells[c].length), text.length),
  );
  const line = (cells: string[]): string =>
    cells
      .map((text, c) => text.padStart(widths[c]))
      .join("  ")
      .trimEnd() + "\n";
  return line(head) + blocks.map((block) => block.map(line).join("")).join("\n");
}

function csvField(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run such text as a formula.
  const text = /^[=+\-@\t\r]/.test(value) && !Number.isFinite(Number(value)) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv<Row>(columns: Column<Row>[], rows: Row[]): string {
  const lines = [
    columns.map((column) => column.name),
    ...rows.map((row) => columns.map((column) => column.value(row))),
  ];
  return lines.map((cells) => cells.map(csvField).join(",") + "\n").join("");
}

const LATEX_NAMES: Record<string, string> = {
  "\\": "textbackslash",
  "^": "textasciicircum",
  "~": "textasciitilde",
  "<": "textless",
  ">": "textgreater",
  "|": "textbar",
};

function latexText(text: string): string {
  const escaped = text.replace(/[\\^~<>|&%$#_{}]/g, (c) => (c in LATEX_NAMES ? `\\${LATEX_NAMES[c]}{}` : `\\${c}`));
  // At the start of a row, LaTeX would take these for an argument of the line break or the rule before it.
  return escaped.replace(/^[[(*]/, "{$&}");
}

/** A `longtable`, with a rule between groups of rows. It needs the packages longtable and booktabs. */
export function toLatex<Row>(columns: Column<Row>[], groups: Row[][], caption: string): string {
  const line = (cells: string[]): string => `${cells.join(" & ")} \\\\\n`;
  const cell = (column: Column<Row>, row: Row): string => {
    const text = latexText(shown(column, row) ?? "--");
    return typeof column.value(row) === "number" ? text.replace(/^-/, "$$-$$") : text;
  };
  const blocks = groups.map((rows) => rows.map((row) => line(columns.map((column) => cell(column, row)))).join(""));
  const head = line(columns.map((column) => column.latex ?? latexText(column.heading ?? column.name)));
  return [
    "% Needs \\usepackage{longtable,booktabs}\n",
    "\\begingroup\\setlength{\\tabcolsep}{4pt}\n",
    `\\begin{longtable}{${"r".repeat(columns.length)}}\n`,
    `\\caption{${latexText(caption)}} \\\\\n\\toprule\n${head}\\midrule\n\\endfirsthead\n`,
    `\\toprule\n${head}\\midrule\n\\endhead\n`,
    blocks.join("\\midrule\n"),
    "\\bottomrule\n\\end{longtable}\n\\endgroup\n",
  ].join("");
}
