import { InputError } from "../errors.js";
import { Field } from "./field.js";
import { fillNoise } from "./noise.js";
import { parseFormula, type Instruction } from "./parse.js";
import { describePosition } from "./tokens.js";

/** Evaluates a formula on subgrids. Each part of it is computed only along the axes that it depends on. */
export class Evaluator {
  private readonly program: Instruction[];
  /** The stack. Its fields keep their buffers from one call to the next. */
  private readonly fields: Field[] = [];
  private height = 0;

  constructor(
    private readonly text: string,
    parameters: Record<string, number>,
    private readonly coordinates: readonly Float64Array[],
  ) {
    this.program = parseFormula(text, coordinates.length, parameters).program;
  }

  /** Writes the values on `indices[0] × indices[1] × …` to `out`, interleaved and in C order. */
  evaluate(indices: readonly Int32Array[], out: Float64Array): void {
    if (indices.some((list) => list.length === 0)) return;
    this.height = 0;
    for (const instruction of this.program) this.execute(instruction, indices);
    const result = this.fields[0];
    result.spread(indices.map((list) => list.length));
    const { re, im, size, isComplex } = result;
    for (let k = 0; k < size; k++) {
      out[2 * k] = re[k];
      out[2 * k + 1] = isComplex ? im[k] : 0;
    }
  }

  /** Names the operation that makes the value at a grid point not finite. */
  explain(point: readonly number[]): string {
    const indices = point.map((index) => Int32Array.of(index));
    const causes: (string | undefined)[] = [];
    this.height = 0;
    for (const instruction of this.program) {
      const arity =
        instruction.kind === "operation" ? instruction.operation.arity : Number(instruction.kind === "noise");
      const args = this.fields.slice(this.height - arity, this.height);
      const hadImaginary = args.some(({ isComplex, im }) => isComplex && im[0] !== 0);
      let cause = causes.splice(this.height - arity).find(Boolean);
      this.execute(instruction, indices);
      const { re, im, isComplex } = this.fields[this.height - 1];
      if (Number.isFinite(re[0]) && (!isComplex || Number.isFinite(im[0]))) {
        cause = undefined;
      } else if (instruction.kind === "operation") {
        const { token, operation } = instruction;
        const fault = operation.realOnly && hadImaginary ? "needs real arguments" : "has no finite value";
        cause ??= `the ${token.text} at ${describePosition(this.text, token.at)} ${fault} there`;
      }
      causes.push(cause);
    }
    return causes[0] ?? "a part of the formula overflows there";
  }

  private push(shape: readonly number[]): Field {
    const field = (this.fields[this.height++] ??= new Field());
    field.reset(shape);
    return field;
  }

  private execute(instruction: Instruction, indices: readonly Int32Array[]): void {
    switch (instruction.kind) {
      case "constant": {
        const field = this.push([]);
        [field.re[0], field.im[0]] = instruction.value;
        field.isComplex = field.im[0] !== 0;
        return;
      }
      case "axis": {
        const [list, points] = [indices[instruction.axis], this.coordinates[instruction.axis]];
        const { re } = this.push(indices.map((_, axis) => (axis === instruction.axis ? list.length : 1)));
        for (let k = 0; k < list.length; k++) re[k] = points[list[k]];
        return;
      }
      case "noise":
        return fillNoise(this.fields[this.height - 1], instruction.noise, indices);
      case "operation": {
        const args = this.fields.slice(this.height - instruction.operation.arity, this.height);
        for (const other of args) args[0].spread(other.shape);
        for (const other of args) other.spread(args[0].shape);
        instruction.operation.apply(...args);
        this.height -= args.length - 1;
      }
    }
  }
}

/** The real number that a text such as "2*pi" or "1/64" stands for, if it stands for one. */
export function constantValue(text: string): number | undefined {
  const [origin, out] = [Float64Array.of(0), new Float64Array(2)];
  try {
    if (parseFormula(text, 2, {}).program.some(({ kind }) => kind === "axis" || kind === "noise")) return undefined;
    new Evaluator(text, {}, [origin, origin]).evaluate([Int32Array.of(0), Int32Array.of(0)], out);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  return Number.isFinite(out[0]) && out[1] === 0 ? out[0] : undefined;
}
