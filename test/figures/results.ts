import { gridCoordinates } from "../../src/problem/grid.js";

/** A view of the last snapshot of a result with one axis, in which u(x, t) is a number or [re, im]. */
export function lineView(u, times, { domain = [-10, 10], intervals = 200, boundary = "periodic" } = {}) {
  const grid = { domain: [domain], intervals: [intervals], boundary };
  const coordinates = gridCoordinates(grid);
  const snapshots = times.map((time) => {
    const data = new Float64Array(2 * coordinates[0].length);
    coordinates[0].forEach((x, k) => {
      const value = u(x, time);
      if (Array.isArray(value)) data.set(value, 2 * k);
      else data[2 * k] = value;
    });
    return { time, norm: 1, values: { shape: [data.length / 2], data } };
  });
  const problem = { grid, time: { start: times[0], end: times.at(-1) } };
  return { result: { problem, coordinates, snapshots }, snapshot: snapshots.at(-1) };
}

export const polar = (modulus, phase) => [modulus * Math.cos(phase), modulus * Math.sin(phase)];

export const evenly = (first, last, count) =>
  Array.from({ length: count }, (_, k) => first + ((last - first) * k) / (count - 1));
