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

  /** Answers the request of a solver that is sampling, with `f` of the coordinates. Returns the status. */
  answer(solver, axes, f) {
    const { exports: m } = this;
    const length = m.fgle_request(solver, 0, 0);
    const words = this.read(length, (out) => m.fgle_request(solver, out, length), Int32Array);
    let [points, next] = [[[]], axes];
    for (let axis = 0; axis < axes; axis++) {
      const count = m.fgle_coordinates(solver, axis, 0, 0);
      const all = this.read(count, (out) => m.fgle_coordinates(solver, axis, out, count));
      const indices = words.slice(next, (next += words[axis]));
      points = points.flatMap((point) => indices.map((index) => [...point, all[index]]));
    }
    return m.fgle_supply(solver, this.put(points.flatMap((point) => [f(...point), 0])));
  }

  /** A solver that has taken its initial values from `f`, and the last status. */
  beginSampled(problem, f) {
    const solver = this.createFrom(pack(problem));
    let status = this.exports.fgle_begin_sampling(solver, 0);
    while (status === C.MORE) status = this.answer(solver, problem.AXES.length, f);
    return [solver, status];
  }

  onGrid(solver, state, intervals) {
    return this.exports.fgle_on_grid(solver, state, this.put(intervals, Int32Array));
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
    return this.read(11, (out) => this.exports.fgle_locate(solver, out));
  }
}
