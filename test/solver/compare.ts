import { gridValues } from "../../src/index.js";

/** The relative Frobenius distance of a list of numbers from the expected one. */
export function distance(actual, expected) {
  let [difference, size] = [0, 0];
  for (let k = 0; k < Math.max(actual.length, expected.length); k++) {
    difference += (actual[k] - expected[k]) ** 2;
    size += expected[k] ** 2;
  }
  return Math.sqrt(difference / size);
}

export const finalValues = async (result) => (await gridValues(result.snapshots.at(-1))).data;

const pointsOf = ([first, ...rest]) =>
  first ? [...first].flatMap((x) => pointsOf(rest).map((point) => [x, ...point])) : [[]];

/** f on the result's grid, with real and imaginary parts in turn. */
export const sampled = ({ coordinates }, f) => pointsOf(coordinates).flatMap((point) => f(...point));

export const polar = (modulus, phase) => [modulus * Math.cos(phase), modulus * Math.sin(phase)];
