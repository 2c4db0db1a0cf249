/** Finds the initial values in an array file or an earlier result. */
import { InputError } from "../common/errors.js";
import { showList, showName } from "../common/wording.js";
import { conformed, fittingShape, misfit, neededShapes } from "../problem/array-fit.js";
import { gridShape, pointCount } from "../problem/grid.js";
import type { ComplexArray, ResolvedProblem } from "../problem/types.js";
import { choiceWarnings, couldHold, inventory, namedArray } from "./array-choice.js";
import { splitColumns } from "./array-columns.js";
import { listArrays } from "./array-file.js";
import { transposed } from "./blocks.js";
import type { ByteSource } from "./bytes.js";
import { readLastState, type InitialValues } from "./last-state.js";
import { isResult, isResultArray } from "./result-read.js";
import { isField, readArray, squeezed, type StoredArray } from "./stored-array.js";
import {
  coordinatesIn,
  coordinateWarnings,
  orientationOf,
  type Coordinate,
  type Orientation,
} from "./stored-coordinates.js";

type Grid = ResolvedProblem["grid"];

function isMask({ data }: ComplexArray): boolean {
  const isBinary = data.every((value, k) => value === 0 || (value === 1 && k % 2 === 0));
  return isBinary && data.some((value, k) => k % 2 === 0 && value !== data[0]);
}

/** The arrays of a file, seen from one grid. */
class Candidates {
  private readonly points: number;
  private readonly coordinates: Coordinate[];
  /** Those that are neither coordinates nor parts of a result other than `u`. */
  private readonly data: StoredArray[];
  /** Those that may be the values. Stripes that were saved under the name x look like a mesh, but a vector x is x. */
  private readonly eligible: StoredArray[];

  constructor(
    private readonly file: string,
    private readonly arrays: StoredArray[],
    private readonly grid: Grid,
  ) {
    this.points = pointCount(gridShape(grid));
    this.coordinates = coordinatesIn(arrays, grid);
    const unnamed = isResult(arrays) ? arrays.filter(({ name }) => name === "u" || !isResultArray(name)) : arrays;
    this.data = unnamed.filter((array) => !this.coordinates.some((coordinate) => coordinate.array === array));
    this.eligible = grid.domain.length === 1 ? this.data : arrays;
  }

  /** What to say of taking the last state of the result that the file is, when nothing was named. */
  besideResult(): string[] {
    const added = this.data.filter(({ name }) => name !== "u");
    const fitting = added.filter((array) => this.fits(array));
    if (fitting.length === 0) return choiceWarnings(`The last state in ${this.file}`, added, gridShape(this.grid));
    throw new InputError(
      `${this.file} is a result, but also holds ${inventory(fitting)}. ` +
        `Name the array in initial.variable: "u" is the last state of the result.`,
    );
  }

  /** The one array that fits, when nothing was named. */
  readUnnamed(): InitialValues {
    const array = this.choose();
    const { contents, warnings } = this.read(array);
    const larger = this.data.filter((other) => other !== array && couldHold(other, this.points));
    if (larger.length > 0 && isMask(contents)) {
      throw new InputError(
        `Only ${this.label(array)} fits the grid, but it is a mask of zeros and ones, beside ${inventory(larger)}. ` +
          "Save the values as a full array of their own, or name the mask in initial.variable.",
      );
    }
    const others = this.eligible.filter((other) => other !== array);
    return { contents, warnings: [...choiceWarnings(this.label(array), others, gridShape(this.grid)), ...warnings] };
  }

  read(array: StoredArray): { contents: ComplexArray; warnings: string[] } {
    const label = this.label(array);
    if (array.content !== "numbers") {
      throw new InputError(
        `${label} holds ${array.content}, but initial values must be a full array of single or double numbers.`,
      );
    }
    const { shape, orientation } = this.layout(array);
    const warnings = array.remark ? [array.remark] : [];
    if (orientation) {
      warnings.push(
        `${label} is transposed on reading, since ${showList(orientation.names)} there would have its first index ` +
          "run along another axis than x, as from meshgrid. If it runs along x already, save it without them.",
      );
    }
    if (!fittingShape(shape, this.grid)) throw new InputError([misfit(label, shape, this.grid), ...warnings].join(" "));
    const values = orientation
      ? transposed(readArray({ ...array, shape: squeezed(array.shape) }), orientation.order)
      : readArray(array);
    const others = this.coordinates.filter((coordinate) => coordinate.array !== array);
    warnings.push(...coordinateWarnings(this.file, others, this.grid));
    return { contents: conformed(values, this.grid), warnings };
  }

  private label({ name }: StoredArray): string {
    return this.arrays.length > 1 ? `${showName(name)} in ${this.file}` : this.file;
  }

  /** The shape of an array once its first index runs along x. */
  private layout(array: StoredArray): { shape: number[]; orientation?: Orientation } {
    const orientation = orientationOf(array, this.coordinates, this.grid);
    const shape = orientation?.order.map((index) => squeezed(array.shape)[index]);
    return shape && (orientation?.isCertain || fittingShape(shape, this.grid)) ? { shape, orientation } : array;
  }

  private fits(array: StoredArray): boolean {
    return array.content === "numbers" && fittingShape(this.layout(array).shape, this.grid) !== undefined;
  }

  private choose(): StoredArray {
    if (this.arrays.length === 1) return this.arrays[0];
    const [field, another] = this.data.filter((array) => isField(array, this.grid.domain.length));
    const fitting = (field ? this.data : this.eligible).filter((array) => this.fits(array));
    if (fitting.length === 1) return fitting[0];
    if (fitting.length > 1) {
      throw new InputError(
        `${this.file} has several arrays that fit the grid: ${inventory(fitting)}. Name one in initial.variable.`,
      );
    }
    const cause =
      field && !another
        ? misfit(showName(field.name), this.layout(field).shape, this.grid)
        : `None fits: ${neededShapes(this.grid)}.`;
    throw new InputError(`${this.file} holds ${inventory(this.arrays)}. ${cause}`);
  }
}

/** The values of an earlier result may still be on its own grid: pass them through `asStartOf`. */
export function readInitialValues(source: ByteSource, variable: string | undefined, grid: Grid): InitialValues {
  const [file, listed] = [source.name, listArrays(source, grid.domain.length)];
  const arrays = grid.domain.length === 1 && listed.length === 1 ? splitColumns(file, listed[0], grid) : listed;
  const candidates = new Candidates(file, arrays, grid);
  const named = (): StoredArray => namedArray(file, arrays, variable!);
  if (isResult(arrays) && (variable === undefined || variable === "u" || named().name === "u")) {
    const choice = variable === undefined ? candidates.besideResult() : [];
    const state = readLastState(file, arrays, grid);
    if (state) return { ...state, warnings: [...choice, ...state.warnings] };
  }
  return variable === undefined ? candidates.readUnnamed() : candidates.read(named());
}
