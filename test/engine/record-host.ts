// A host that states its problems as records, with programs that are written by hand.
import { expect } from "vitest";
import { C, RawModule } from "./raw-module.js";

export const number = (value) => [C.OP_NUMBER, value];
const symbol = (name) => [C.OP_VARIABLE, C[`SYMBOL_${name}`]];
export const op = (name, ...operands) => [...operands.flat(), C[`OP_${name}`], 0];
export const [X, Y, T, U, DU] = ["X", "Y", "T", "U", "DU"].map(symbol);

export const record = (tag, values) => [C[`TAG_${tag}`], [values].flat().length, ...[values].flat()];
export const pack = ({ AXES, ...others }) => [
  ...AXES.flatMap((axis) => record("AXIS", axis)),
  ...Object.entries(others).flatMap(([tag, values]) => record(tag, values)),
];

export class Host extends RawModule {
  createFrom(doubles) {
    return this.exports.fgle_create_from(this.put(doubles), doubles.length);
  }

  begin(problem, values) {
    const solver = this.createFrom(pack(problem));
    return [solver, this.exports.fgle_set_values(solver, this.put(values))];
  }

  solve(problem, values) {
    const [solver, status] = this.begin(problem, values);
    expect([status, this.exports.fgle_advance(solver, problem.END, 0)]).toEqual([C.OK, C.OK]);
    return solver;
  }

  observe(call, count, solver, program) {
    return this.read(count, (out) => this.exports[call](solver, this.put(program), program.length / 2, out));
  }

  place(solver) {
    return this.read(8, (out) => this.exports.fgle_locate(solver, out));
  }
}
