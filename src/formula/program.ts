/** A formula as data: a program for the stack machine in the core. */
import { arity, isNoise, needsReals, Op, type Variable, VARIABLES } from "./operations.js";
import { describePosition, type Token } from "./tokens.js";

export interface Instruction {
  operation: Op;
  /** The number, or the index of the variable, that it pushes. It is 0 for an operation with arguments. */
  immediate: number;
  /** Where the text has it, which may be that of a shorthand. */
  token: Token;
}

/** In postfix order. A flat list, unlike a tree, lets a sum of any length run without recursion. */
export type Program = readonly Instruction[];

/** A program, and the key of the problem that states it. */
export interface Formula {
  key: string;
  program: Program;
}

/** The points where these positions on each axis cross. */
export interface Points {
  /** The values of x, y and z. */
  coordinates: readonly Float64Array[];
  /** The grid index of each position, which is all that noise depends on. */
  indices: readonly Int32Array[];
  /** For a program that reads them: the time, and a complex number at each point, laid out as the values are. */
  t?: number;
  u?: Float64Array;
  Du?: Float64Array;
}

/**
 * Writes a program's values to `out`, interleaved and in C order. If one is not finite, it returns the position in the
 * program of the instruction to blame. The engine supplies this function.
 */
export type Evaluator = (program: Program, points: Points, out: Float64Array) => number | undefined;

export function hasNoise(program: Program): boolean {
  return program.some(({ operation }) => isNoise(operation));
}

export function isConstant(program: Program): boolean {
  return !hasNoise(program) && program.every(({ operation }) => operation !== Op.variable);
}

export function reads(program: Program, variable: Variable): boolean {
  return program.some(({ operation, immediate }) => operation === Op.variable && VARIABLES[immediate] === variable);
}

/** A program with a number in the place of a variable. */
export function withValue(program: Program, variable: Variable, value: number): Program {
  return program.map((step) => (reads([step], variable) ? { ...step, operation: Op.number, immediate: value } : step));
}

/** The programs that compute the arguments of the instruction at a position. */
function argumentsOf(program: Program, position: number): Program[] {
  const found: Program[] = [];
  for (let end = position; found.length < arity(program[position].operation); end -= found[0].length) {
    let start = end;
    for (let missing = 1; missing > 0; missing += arity(program[start].operation) - 1) start--;
    found.unshift(program.slice(start, end));
  }
  return found;
}

/**
 * Names the operation that makes the value at a single point not finite.
 * @param culprit Its position in the program, if that is known.
 */
export function explainNotFinite(
  { key, program }: Formula,
  point: Points,
  evaluate: Evaluator,
  culprit = evaluate(program, point, new Float64Array(2)),
): string {
  if (culprit === undefined || !(culprit in program)) return "a part of the formula overflows there";
  const isComplex = (argument: Program): boolean => {
    const value = new Float64Array(2);
    evaluate(argument, point, value);
    return value[1] !== 0;
  };
  const { operation, token } = program[culprit];
  const lacksReals = needsReals(operation) && argumentsOf(program, culprit).some(isComplex);
  const fault = lacksReals ? "needs real arguments" : "has no finite value";
  const home = token.source.key === key ? "" : ` of ${token.source.key}`;
  return `the ${token.text} at ${describePosition(token)}${home} ${fault} there`;
}
