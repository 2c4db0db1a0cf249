/** Which of a file's arrays holds the initial values. A choice is reported, and a doubtful one is left to the user. */
import { InputError } from "../common/errors.js";
import { showList, showName, showShape, showValue, suggestion } from "../common/wording.js";
import { pointCount } from "../problem/grid.js";
import { isField, type StoredArray } from "./stored-array.js";

export function inventory(arrays: StoredArray[]): string {
  const shown = arrays.slice(0, 20).map(({ name, shape, content }) => {
    return `${showName(name)} (${content === "numbers" ? showShape(shape) : content})`;
  });
  return arrays.length === 0
    ? "no arrays"
    : showList(arrays.length > 20 ? [...shown, `${arrays.length - 20} more`] : shown);
}

/** The array that `initial.variable` names, in any case if that leaves one. */
export function namedArray(file: string, arrays: StoredArray[], variable: string): StoredArray {
  const alike = arrays.filter(({ name }) => name.toLowerCase() === variable.toLowerCase());
  const named = arrays.find(({ name }) => name === variable) ?? (alike.length === 1 ? alike[0] : undefined);
  if (named) return named;
  const advice = suggestion(
    variable,
    arrays.map(({ name }) => showName(name)),
  );
  throw new InputError(
    `initial.variable is ${showValue(variable)}, but ${file} holds ${inventory(arrays)}.${advice}`,
    "initial.variable",
  );
}

/** Whether it is large enough to hold, or to hide, `points` values. */
export function couldHold({ content, shape, room = 0 }: StoredArray, points: number): boolean {
  return (content === "numbers" ? pointCount(shape) : room) >= points;
}

/** A warning that says what was taken, if one of the `others` could have been meant for a grid of this shape. */
export function choiceWarnings(taken: string, others: StoredArray[], shape: readonly number[]): string[] {
  const rivals = others.filter((other) => isField(other, shape.length) || couldHold(other, pointCount(shape)));
  if (rivals.length === 0) return [];
  return [
    `${taken} is taken, and not ${inventory(rivals)}. Name the array in initial.variable to confirm or change that.`,
  ];
}
