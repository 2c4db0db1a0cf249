/**
 * A function of x alone is often stored as a few columns or rows: x beside u, or the real beside the imaginary part.
 * This turns them into named vectors, like those of an .npz file, and guesses at none.
 */
import { InputError } from "../common/errors.js";
import { fittingShape } from "../problem/array-fit.js";
import { boundaryOf } from "../problem/grid.js";
import type { ResolvedProblem } from "../problem/types.js";
import { readArray, withRemark, type StoredArray } from "./stored-array.js";
import { axisNamed } from "./stored-coordinates.js";

type Grid = ResolvedProblem["grid"];

/** A row number, x, and two parts. More columns without names are some other kind of matrix. */
const MOST_UNNAMED = 4;
/** In steps, how far a printed coordinate may be from its place. */
const UNEVENNESS = 0.1;

/** The words for the two parts, as in re, Re(u), real part, u_re, uRe, u.real and ur. */
const PARTS = { real: /^(r|re|real)$/, imaginary: /^(i|im|imag|imaginary)$/ };
const WORD_BREAK =
  /[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=^(?:u|psi))(?=(?:re?|real|im?|imag)$)|(?<=^(?:[Rr]e|[Ii]m))(?=(?:u|psi)$)/u;

interface Column {
  name?: string;
  re: Float64Array;
  im: Float64Array;
}

/** Such as x, X or x [mm]. */
function isCalledX(name = ""): boolean {
  return axisNamed(name.replace(/\s*[([].*/, "")) === 0;
}

/** What a name is the real or the imaginary part of, which may go unsaid; or `undefined` if it is not that part. */
function wholeOf(name = "", part: keyof typeof PARTS): string | undefined {
  const words = name.split(WORD_BREAK).filter((word) => word !== "" && word.toLowerCase() !== "part");
  const others = words.filter((word) => !PARTS[part].test(word.toLowerCase()));
  // Alone, r is a radius and i an index.
  return others.length < words.length && name.length > 1 ? others.join("_") : undefined;
}

function isKnown(name?: string): boolean {
  return isCalledX(name) || wholeOf(name, "real") !== undefined;
}

function isReal({ im }: Column): boolean {
  return im.every((value) => value === 0);
}

function isEvenlySpaced(column: Column): boolean {
  const { re } = column;
  const step = (re[re.length - 1] - re[0]) / (re.length - 1);
  return isReal(column) && re.every((value, k) => Math.abs(value - re[0] - k * step) < UNEVENNESS * Math.abs(step));
}

function isRowNumber({ name, re }: Column): boolean {
  return !isKnown(name) && (re[0] === 0 || re[0] === 1) && re.every((value, k) => value === re[0] + k);
}

/** The vectors of a matrix that run along one of its two indices. */
function vectorsOf(array: StoredArray, along: number, names?: string[]): Column[] {
  const { shape, data } = readArray(array);
  const strides = [2 * shape[1], 2];
  return Array.from({ length: shape[1 - along] }, (_, k) => {
    const [re, im] = [0, 1].map((part) =>
      new Float64Array(shape[along]).map((_, i) => data[k * strides[1 - along] + i * strides[along] + part]),
    );
    return { name: names?.[k], re, im };
  });
}

/** Makes one column of each two that are named as the parts of one quantity. */
function withPartsJoined(columns: Column[]): Column[] {
  const joined = new Set<Column>();
  const whole = columns.map((column) => {
    const name = wholeOf(column.name, "real");
    const partner = columns.find(
      (other) => other !== column && name !== undefined && wholeOf(other.name, "imaginary") === name,
    );
    if (!partner || !isReal(column) || !isReal(partner)) return column;
    joined.add(partner);
    return { name: name || "u", re: column.re, im: partner.re };
  });
  return whole.filter((column) => !joined.has(column));
}

/** Sets x apart from the columns that may be values. The last column that is left is never x. */
function interpreted(columns: Column[]): { x?: Column; values: Column[] } {
  let values = withPartsJoined(columns);
  if (values.length > 1 && isRowNumber(values[0])) values = values.slice(1);
  if (values.length === 1) return { values };
  const x = values.find(({ name }) => isCalledX(name)) ?? (isEvenlySpaced(values[0]) ? values[0] : undefined);
  return { x, values: values.filter((column) => column !== x) };
}

function asArray({ re, im }: Column, name: string, remark?: string): StoredArray {
  const runs = (): ReturnType<StoredArray["runs"]> => [
    { part: "real", numbers: re },
    { part: "imaginary", numbers: im },
  ];
  return { name, shape: [re.length], content: "numbers", remark, fortranOrder: false, runs };
}

/** The only column of a table is its values, unless the table may have gained a heading or lost a column. */
function singleColumn(file: string, array: StoredArray, grid: Grid): StoredArray {
  const [rows] = array.shape;
  // A periodic axis takes both readings, and they are a point apart.
  if (array.heading?.mayBeFirstRow && fittingShape([rows], grid) && fittingShape([rows - 1], grid)) {
    throw new InputError(
      `${file} starts with the line 0, which may be a value or the heading that pandas writes. ` +
        "Write it as 0.0 if it is a value, and remove it if not.",
    );
  }
  if (rows < 3 || !isEvenlySpaced(vectorsOf(array, 0)[0])) return array;
  return withRemark(array, `The only column of ${file} is evenly spaced, as x would be, but is taken as the values.`);
}

/** The columns or rows of a file's only array, for a grid with one axis; or the array itself, if it is not made of such. */
export function splitColumns(file: string, array: StoredArray, grid: Grid): StoredArray[] {
  const { shape, heading } = array;
  if (array.content !== "numbers" || shape.length !== 2 || shape.includes(0)) return [array];
  if (shape[1] === 1 && heading) return [singleColumn(file, array, grid)];
  if (shape.includes(1)) return [array];

  const fits = (length: number): boolean => fittingShape([length], grid) !== undefined;
  const candidates = heading?.names.filter(({ length }) => length === shape[1]) ?? [];
  const names = candidates.findLast((line) => line.some(isKnown)) ?? candidates.at(-1);
  const isUpright = fits(shape[0]) || (!fits(shape[1]) && shape[0] >= shape[1]);
  if (!(isUpright && names) && shape[isUpright ? 1 : 0] > MOST_UNNAMED) return [array];
  let columns = isUpright ? vectorsOf(array, 0, names) : vectorsOf(array, 1);

  // A first row of 0, 1 is a heading, unless it goes on as x does: cos(x) starts so too.
  // Before the unknowns between walls, it is spare even then.
  const isSpare = boundaryOf(grid, 0) === "dirichlet" && shape[0] === grid.intervals[0];
  if (isUpright && heading?.mayBeFirstRow && (isSpare || !isEvenlySpaced(columns[0]))) {
    columns = columns.map(({ name, re, im }) => ({ name, re: re.subarray(1), im: im.subarray(1) }));
    array = withRemark(array, `${file}: the first line, 0, 1, …, is skipped as a heading.`);
  }

  const { x, values } = interpreted(columns);
  if (values.length > 1 && values.some(({ name }) => !name)) {
    const cure = heading
      ? `Write them as columns under a line of names, such as ${x ? "x," : ""}re,im.`
      : "Save u alone, as a vector of real or complex numbers.";
    throw new InputError(
      `${file} has ${values.length} ${isUpright ? "columns" : "rows"}${x ? " beside x" : ""}, and does not say what they are. ${cure}`,
    );
  }
  const vectors = values.map((column) => asArray(column, column.name || "u", array.remark));
  return x ? [asArray(x, "x"), ...vectors] : vectors;
}
