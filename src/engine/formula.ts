import { VARIABLES } from "../formula/operations.js";
import type { Evaluator, Points, Program } from "../formula/program.js";
import { pointCount } from "../problem/grid.js";
import type { Core } from "./core.js";

/** An `fgle_variable`, with its numbers in the place of their address. */
interface VariableData {
  numbers: Float64Array;
  axes: number;
  isComplex: boolean;
}

/** A program as a run of `fgle_instruction`s. */
export function encode(program: Program): Float64Array {
  const code = new Float64Array(2 * program.length);
  program.forEach(({ operation, immediate }, k) => code.set([operation, immediate], 2 * k));
  return code;
}

/** All of the `fgle_symbol`s. One that the points lack is 0. */
function variablesAt({ coordinates, t = 0, u, Du }: Points): VariableData[] {
  const single = (value: number): VariableData => ({ numbers: Float64Array.of(value), axes: 0, isComplex: false });
  const along = (axis: number): VariableData =>
    axis < coordinates.length ? { numbers: coordinates[axis], axes: 1 << axis, isComplex: false } : single(0);
  const field = (numbers?: Float64Array): VariableData =>
    numbers ? { numbers, axes: (1 << coordinates.length) - 1, isComplex: true } : single(0);
  const data = { x: along(0), y: along(1), z: along(2), t: single(t), u: field(u), Du: field(Du) };
  return VARIABLES.map((name) => data[name]);
}

/** The records of variables whose numbers lie one list after another from `address`. */
function recordsOf(variables: readonly VariableData[], address: number): Int32Array {
  return Int32Array.from(
    variables.flatMap(({ numbers, axes, isComplex }) => {
      const record = [address, axes, Number(isComplex)];
      address += numbers.byteLength;
      return record;
    }),
  );
}

/** Evaluates formulas in this instance of the module. That may grow its memory, so `out` must lie elsewhere. */
export function evaluatorIn(core: Core): Evaluator {
  return (program, points, out) => {
    const shape = points.indices.map((list) => list.length);
    const length = 2 * pointCount(shape);
    if (length === 0) return undefined;
    const code = encode(program);
    const variables = variablesAt(points);

    const culprit = core.withCopy([code, ...variables.map(({ numbers }) => numbers)], (instructions) => {
      const records = recordsOf(variables, instructions + code.byteLength);
      return core.withCopy([records, Int32Array.from(shape), ...points.indices], (address) =>
        core.withBuffer(8 * length, (values) => {
          const subgrid = address + records.byteLength;
          const result = core.call((m) =>
            m.fgle_evaluate(instructions, program.length, shape.length, subgrid, address, variables.length, values),
          );
          out.set(core.doubles(values, length));
          return result;
        }),
      );
    });
    return culprit === 0 ? undefined : culprit - 1;
  };
}
