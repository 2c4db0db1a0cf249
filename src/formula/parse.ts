/** From text to a program that still names its parameters. `scope.ts` puts their values in. */
import { InputError } from "../common/errors.js";
import { showName, suggestion } from "../common/wording.js";
import { adviceOn } from "./advice.js";
import { arity, FUNCTIONS, INFIX_LEVELS, isNoise, Op, PREFIX_OPERATORS, VARIABLES } from "./operations.js";
import type { Instruction } from "./program.js";
import { formulaError, NAME, type Source, type Token, tokenize } from "./tokens.js";

/** The place of a parameter in a program. */
export interface Mention {
  parameter: string;
  token: Token;
}

export type Parsed = readonly (Instruction | Mention)[];

/** What a name may mean, beyond what is built in. */
export interface Names {
  parameters: ReadonlySet<string>;
  /** Whether t, u and Du mean a parameter such as T or U, as any other name in the wrong case would. */
  parametersFirst?: boolean;
}

/** docs/problem-files.md lists these. */
const MAX_LENGTH = 200_000;
export const MAX_NESTING = 200;

const COORDINATES: readonly string[] = VARIABLES.slice(0, 3);
const CONSTANTS = new Map<string, [operation: Op, immediate: number]>([
  ["i", [Op.imaginary, 1]],
  ["j", [Op.imaginary, 1]],
  ["pi", [Op.number, Math.PI]],
  ["π", [Op.number, Math.PI]],
  ["e", [Op.number, Math.E]],
]);
const RESERVED = [...COORDINATES, "i", "pi", "π"];
const COMPARISON_LEVEL = INFIX_LEVELS.findIndex((level) => "<" in level);

export function checkParameterName(name: string): void {
  const refuse = (cause: string): InputError =>
    new InputError(`parameters.${showName(name)} cannot be used: ${cause}. Rename it.`, `parameters.${name}`);
  if (RESERVED.includes(name)) throw refuse(`${name} already has a meaning in a formula`);
  if (!new RegExp(`^${NAME}$`).test(name)) throw refuse("a name is a letter followed by letters, digits or _");
}

/** Recursive descent, with one method for each level of precedence. */
class Parser {
  readonly program: (Instruction | Mention)[] = [];
  private readonly tokens: Iterator<Token, never>;
  private token: Token;
  private depth = 0;

  constructor(
    source: Source,
    private readonly names: Names,
  ) {
    this.tokens = tokenize(source);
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

  /** The fault of a token that follows a complete operand. */
  private unexpected(): InputError {
    if (this.sees(")")) return formulaError(this.token, "this bracket was never opened.");
    if (this.sees(","))
      return formulaError(this.token, "a comma only separates arguments. Write decimals with a point.");
    const advice =
      (/^(and|or|if)$/.test(this.token.text) && adviceOn(this.token.text)) || " Write products with *, as in 2*x.";
    return formulaError(this.token, `an operator is missing here.${advice}`);
  }

  private emit(token: Token, operation: Op, immediate = 0): void {
    this.program.push({ operation, immediate, token });
  }

  private infix(level: number): void {
    if (level === INFIX_LEVELS.length) return this.prefix();
    const operators = INFIX_LEVELS[level];
    this.infix(level + 1);
    for (let count = 0; this.token.kind === "symbol" && this.token.text in operators; count++) {
      if (level === COMPARISON_LEVEL && count > 0) {
        throw formulaError(this.token, "MATLAB and Python read a < b < c differently. Write (a < b) & (b < c).");
      }
      const token = this.advance();
      this.infix(level + 1);
      this.emit(token, operators[token.text]);
    }
  }

  /** Signs and powers. `^` binds tighter than a sign on its left, and groups to the right. */
  private prefix(): void {
    if (this.depth++ > MAX_NESTING) {
      throw formulaError(this.token, `the formula is nested more than ${MAX_NESTING} deep.`);
    }
    const isSign = PREFIX_OPERATORS.has(this.token.text);
    if (!isSign) this.operand();
    if (isSign || this.sees("^")) {
      const token = this.advance();
      this.prefix();
      const operation = isSign ? PREFIX_OPERATORS.get(token.text) : Op.power;
      if (operation !== undefined) this.emit(token, operation);
    }
    this.depth--;
  }

  private operand(): void {
    const token = this.token;
    if (token.kind === "end") throw formulaError(token, "the formula ends where a value should follow.");
    if (token.kind === "symbol" && token.text !== "(") {
      const hint = token.text === "|" ? " For a modulus, use abs()." : "";
      throw formulaError(token, `a value should come before ${token.text}.${hint}`);
    }
    this.advance();
    if (token.kind === "symbol") {
      this.infix(0);
      this.close(token);
    } else if (token.kind === "name") {
      if (this.sees("(")) this.call(token);
      else this.variable(token);
    } else {
      const value = Number(token.text);
      if (value === Infinity) throw formulaError(token, "this number is too large.");
      this.emit(token, token.kind === "imaginary" ? Op.imaginary : Op.number, value);
    }
  }

  private close(opening: Token): void {
    if (this.token.kind === "end") throw formulaError(opening, "this bracket is never closed.");
    if (!this.sees(")")) throw this.unexpected();
    this.advance();
  }

  /** An exact match wins. Another case is accepted where only one name could be meant. */
  private variable(token: Token): void {
    const { parameters, parametersFirst } = this.names;
    if (parameters.has(token.text)) return void this.program.push({ parameter: token.text, token });
    const name = builtInName(token);
    const variable = variableNumber(name);
    const isExact = VARIABLES[variable] === token.text && !parametersFirst;
    if (isExact || COORDINATES.includes(name)) return this.emit(token, Op.variable, variable);
    const constant = CONSTANTS.get(name);
    if (constant) return this.emit(token, ...constant);

    const alike = [...parameters].filter((candidate) => candidate.toLowerCase() === token.text.toLowerCase());
    if (alike.length === 1) return void this.program.push({ parameter: alike[0], token });
    // T and U are too often meant as constants to pass for t and u.
    if (VARIABLES[variable] === token.text || (name === "du" && alike.length === 0)) {
      return this.emit(token, Op.variable, variable);
    }
    // A bare rand gets the advice on seeds.
    if (FUNCTIONS.has(name) && !adviceOn(name)) throw formulaError(token, `${name} is a function. Write ${name}(...).`);
    const advice =
      (variable >= 0 && ` Write ${VARIABLES[variable]} for the variable, or give it a value under parameters.`) ||
      adviceOn(name) ||
      suggestion(name, [...parameters, ...RESERVED]) ||
      " Give it a value under parameters.";
    throw formulaError(token, `${showName(token.text)} is not defined.${advice}`);
  }

  private call(token: Token): void {
    const name = builtInName(token);
    const operation = FUNCTIONS.get(name);
    if (operation === undefined) {
      const isValue = this.names.parameters.has(token.text) || CONSTANTS.has(name) || variableNumber(name) >= 0;
      const advice = isValue ? " Write products with *." : adviceOn(name) || suggestion(name, FUNCTIONS.keys());
      throw formulaError(token, `${showName(token.text)} is not a known function.${advice}`);
    }

    const opening = this.advance();
    let count = 0;
    while (count === 0 ? !this.sees(")") : this.sees(",")) {
      if (count++ > 0) this.advance();
      this.infix(0);
    }
    this.close(opening);

    if (isNoise(operation) && count !== 1) throw seedError(token);
    const wanted = arity(operation);
    if (count !== wanted) {
      throw formulaError(token, `${name} takes ${wanted} argument${wanted > 1 ? "s" : ""}, not ${count}.`);
    }
    this.emit(token, operation);
  }
}

/** A name without its case and any `np.` before it. */
function builtInName({ text }: Token): string {
  return text.slice(text.indexOf(".") + 1).toLowerCase();
}

/** −1 if no variable has this name in lower case. */
function variableNumber(name: string): number {
  return VARIABLES.findIndex((variable) => variable.toLowerCase() === name);
}

export function seedError(token: Token): InputError {
  const name = builtInName(token);
  return formulaError(token, `${name} takes one fixed number, its seed: ${name}(1).`);
}

/** Throws an `InputError` that points at the column of any fault. */
export function parse(source: Source, names: Names): Parsed {
  const { key, text } = source;
  if (text.length > MAX_LENGTH) {
    const advice = key === "initial.expression" ? "Use initial.file." : "Name its parts under parameters.";
    throw new InputError(`${key} has ${text.length} characters, but the limit is ${MAX_LENGTH}. ${advice}`, key);
  }
  return new Parser(source, names).program;
}
