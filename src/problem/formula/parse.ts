import { InputError } from "../errors.js";
import { AXIS_NAMES } from "../grid.js";
import { LIMITS } from "../limits.js";
import { showName, suggestion } from "../wording.js";
import { adviceOn } from "./advice.js";
import type { Complex } from "./complex.js";
import { NOISE_KINDS, type NoiseKind } from "./noise.js";
import { FUNCTIONS, INFIX_LEVELS, POWER, PREFIX_OPERATORS, type Operation } from "./operations.js";
import { formulaError, NAME, tokenize, type Token } from "./tokens.js";

/** One step of a stack machine. A flat list, unlike a tree, lets a sum of any length run without recursion. */
export type Instruction =
  | { kind: "constant"; value: Complex }
  | { kind: "axis"; axis: number }
  | { kind: "noise"; noise: NoiseKind }
  | { kind: "operation"; operation: Operation; token: Token };

export interface Formula {
  program: Instruction[];
  /** The parameters that it mentions. */
  used: Set<string>;
}

const CONSTANTS = new Map<string, Complex>([
  ["i", [0, 1]],
  ["j", [0, 1]],
  ["pi", [Math.PI, 0]],
  ["π", [Math.PI, 0]],
  ["e", [Math.E, 0]],
]);
const RESERVED = [...AXIS_NAMES, "i", "pi", "π"];
const COMPARISON_LEVEL = INFIX_LEVELS.findIndex((level) => "<" in level);

export function checkParameterName(name: string): void {
  const refuse = (cause: string): InputError =>
    new InputError(`parameters.${showName(name)} cannot be used: ${cause}. Rename it.`, `parameters.${name}`);
  if (RESERVED.includes(name)) throw refuse(`${name} already has a meaning in a formula`);
  if (!new RegExp(`^${NAME}$`).test(name)) throw refuse("a name is a letter followed by letters, digits or _");
}

/** Recursive descent, with one method for each level of precedence. */
class Parser implements Formula {
  readonly program: Instruction[] = [];
  readonly used = new Set<string>();
  private readonly tokens: Iterator<Token, never>;
  private token: Token;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly axes: number,
    private readonly parameters: Map<string, number>,
  ) {
    this.tokens = tokenize(text);
    this.token = this.tokens.next().value;
    this.infix(0);
    if (this.token.kind !== "end") throw this.unexpected();
  }

  private advance(): Token {
    const current = this.token;
    this.token = this.tokens.next().value;
    return current;
  }

  private sees(symbol: string): boolean {
    return this.token.kind === "symbol" && this.token.text === symbol;
  }

  private error(token: Token, cause: string): InputError {
    return formulaError(this.text, token.at, cause);
  }

  /** The fault of a token that follows a complete operand. */
  private unexpected(): InputError {
    if (this.sees(")")) return this.error(this.token, "this bracket was never opened.");
    if (this.sees(",")) return this.error(this.token, "a comma only separates arguments. Write decimals with a point.");
    const advice =
      (/^(and|or|if)$/.test(this.token.text) && adviceOn(this.token.text)) || " Write products with *, as in 2*x.";
    return this.error(this.token, `an operator is missing here.${advice}`);
  }

  private emit(operation: Operation, token: Token): void {
    this.program.push({ kind: "operation", operation, token });
  }

  private infix(level: number): void {
    if (level === INFIX_LEVELS.length) return this.prefix();
    const operators = INFIX_LEVELS[level];
    this.infix(level + 1);
    for (let count = 0; this.token.kind === "symbol" && this.token.text in operators; count++) {
      if (level === COMPARISON_LEVEL && count > 0) {
        throw this.error(this.token, "MATLAB and Python read a < b < c differently. Write (a < b) & (b < c).");
      }
      const token = this.advance();
      this.infix(level + 1);
      this.emit(operators[token.text], token);
    }
  }

  /** Signs and powers. `^` binds tighter than a sign on its left, and groups to the right. */
  private prefix(): void {
    if (this.depth++ > LIMITS.formulaNesting) {
      throw this.error(this.token, `the formula is nested more than ${LIMITS.formulaNesting} deep.`);
    }
    const sign = PREFIX_OPERATORS.get(this.token.text);
    if (!sign) this.operand();
    if (sign || this.sees("^")) {
      const token = this.advance();
      this.prefix();
      this.emit(sign ?? POWER, token);
    }
    this.depth--;
  }

  private operand(): void {
    const token = this.token;
    if (token.kind === "end") throw this.error(token, "the formula ends where a value should follow.");
    if (token.kind === "symbol" && token.text !== "(") {
      const hint = token.text === "|" ? " For a modulus, use abs()." : "";
      throw this.error(token, `a value should come before ${token.text}.${hint}`);
    }
    this.advance();
    if (token.kind === "symbol") {
      this.infix(0);
      this.close(token);
    } else if (token.kind === "name") {
      if (this.sees("(")) this.call(token);
      else this.program.push(this.variable(token));
    } else {
      const value = Number(token.text);
      if (value === Infinity) throw this.error(token, "this number is too large.");
      this.program.push({ kind: "constant", value: token.kind === "imaginary" ? [0, value] : [value, 0] });
    }
  }

  private close(opening: Token): void {
    if (this.token.kind === "end") throw this.error(opening, "this bracket is never closed.");
    if (!this.sees(")")) throw this.unexpected();
    this.advance();
  }

  private parameter(name: string): Instruction {
    this.used.add(name);
    return { kind: "constant", value: [this.parameters.get(name) as number, 0] };
  }

  /** An exact match wins. Another case is accepted where only one name could be meant. */
  private variable(token: Token): Instruction {
    if (this.parameters.has(token.text)) return this.parameter(token.text);
    const name = builtInName(token);
    const axis = (AXIS_NAMES as readonly string[]).indexOf(name);
    if (axis >= this.axes) throw this.error(token, `${token.text} needs a third axis, but grid.domain has two.`);
    if (axis >= 0) return { kind: "axis", axis };
    const value = CONSTANTS.get(name);
    if (value) return { kind: "constant", value };

    const names = [...this.parameters.keys()];
    const alike = names.filter((candidate) => candidate.toLowerCase() === token.text.toLowerCase());
    if (alike.length === 1) return this.parameter(alike[0]);
    if (FUNCTIONS.has(name)) throw this.error(token, `${name} is a function. Write ${name}(...).`);
    const advice = adviceOn(name) || suggestion(name, [...names, ...RESERVED]) || " Give it a value under parameters.";
    throw this.error(token, `${showName(token.text)} is not defined.${advice}`);
  }

  private call(token: Token): void {
    const name = builtInName(token);
    const operation = FUNCTIONS.get(name);
    const noise = NOISE_KINDS.find((kind) => kind === name);
    if (!operation && !noise) {
      const isValue = this.parameters.has(token.text) || CONSTANTS.has(name) || RESERVED.includes(name);
      const advice = isValue
        ? " Write products with *."
        : adviceOn(name) || suggestion(name, [...FUNCTIONS.keys(), ...NOISE_KINDS]);
      throw this.error(token, `${showName(token.text)} is not a known function.${advice}`);
    }

    const start = this.program.length;
    const opening = this.advance();
    let count = 0;
    while (count === 0 ? !this.sees(")") : this.sees(",")) {
      if (count++ > 0) this.advance();
      this.infix(0);
    }
    this.close(opening);

    if (noise) {
      const varies = this.program.slice(start).some(({ kind }) => kind === "axis" || kind === "noise");
      if (count !== 1 || varies) throw this.error(token, `${name} takes one fixed number, its seed: ${name}(1).`);
      this.program.push({ kind: "noise", noise });
    } else if (operation) {
      const wanted = `${operation.arity} argument${operation.arity > 1 ? "s" : ""}`;
      if (count !== operation.arity) throw this.error(token, `${name} takes ${wanted}, not ${count}.`);
      this.emit(operation, token);
    }
  }
}

/** A name without its case and any `np.` before it. */
function builtInName({ text }: Token): string {
  return text.slice(text.indexOf(".") + 1).toLowerCase();
}

/** Throws an `InputError` that points at the column of any fault. */
export function parseFormula(text: string, axes: number, parameters: Record<string, number>): Formula {
  if (text.length > LIMITS.formulaLength) {
    throw new InputError(
      `initial.expression has ${text.length} characters, but the limit is ${LIMITS.formulaLength}. Use initial.file.`,
      "initial.expression",
    );
  }
  const { program, used } = new Parser(text, axes, new Map(Object.entries(parameters)));
  return { program, used };
}
