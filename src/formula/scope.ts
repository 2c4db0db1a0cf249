/** The parameters of a problem, and how they enter its formulas. */
import { InputError } from "../common/errors.js";
import { showList, showValue } from "../common/wording.js";
import { arity, isNoise, Op, type Variable, VARIABLES } from "./operations.js";
import { checkParameterName, MAX_NESTING, type Mention, type Names, parse, type Parsed, seedError } from "./parse.js";
import {
  type Evaluator,
  explainNotFinite,
  type Formula,
  type Instruction,
  isConstant,
  type Points,
} from "./program.js";
import { formulaError, type Source } from "./tokens.js";

/** These keep a program within what the core accepts. Every formula without shorthands is within them. */
const MAX_INSTRUCTIONS = 500_000;
const MAX_STACK = 4000;

/** An imaginary part this small beside the real one is rounding, as in exp(i * pi). */
const ROUNDING = 1e-14;

const ONE_POINT: Points = { coordinates: [Float64Array.of(0)], indices: [Int32Array.of(0)] };

/** What the formula under a key may read. */
export interface Context extends Pick<Names, "parametersFirst"> {
  variables: readonly Variable[];
  /** The variables that a parameter of the same name hides. Any other such pair is refused. */
  hidden?: readonly Variable[];
}

/** A formula whose parameters are all defined. */
interface Definition {
  parsed: Parsed;
  /** The count of instructions, once the shorthands are written out. */
  length: number;
  /** The longest chain of shorthands under it. */
  depth: number;
}

const isMention = (step: Parsed[number]): step is Mention => "parameter" in step;

/** Refuses what only shows once the shorthands are written out: a seed that varies, and too deep a stack. */
function checkStack(program: readonly Instruction[]): void {
  const varies: boolean[] = [];
  for (const { operation, token } of program) {
    const hasVaryingArgument = varies.splice(varies.length - arity(operation)).includes(true);
    if (isNoise(operation) && hasVaryingArgument) throw seedError(token);
    varies.push(hasVaryingArgument || isNoise(operation) || operation === Op.variable);
    if (varies.length > MAX_STACK) throw formulaError(token, "the shorthands around this are nested too deeply.");
  }
}

function checkVariables({ key, program }: Formula, { variables }: Context): void {
  const stray = program.find(
    (step) => step.operation === Op.variable && !variables.includes(VARIABLES[step.immediate]),
  );
  if (!stray) return;
  const { token, immediate } = stray;
  const axes = variables.filter((variable) => VARIABLES.indexOf(variable) < 3).length;
  if (immediate < 3 && axes > 0) {
    const [needed, present] = [["second", "third"][immediate - 1], ["one", "two"][axes - 1]];
    throw formulaError(token, `${token.text} needs a ${needed} axis, but grid.domain has ${present}.`);
  }
  const kind = variables.length > 0 ? `a formula in ${showList(variables)}` : "a number";
  const advice = immediate < 3 ? "" : ` If ${token.text} is a constant, give it a value under parameters.`;
  throw formulaError(token, `${token.text} cannot be used in ${key}, which is ${kind}.${advice}`);
}

/** A parameter is a real number, or else a shorthand: a formula that is written out wherever it is named. */
export class Scope {
  private readonly stated: Map<string, number | string>;
  private readonly names: Set<string>;
  private readonly defined = new Map<string, number | Definition>();
  /** The parameters that are being defined, each for the sake of the one before. */
  private readonly pending: string[] = [];
  /** The parameters that the formula under each key names. */
  private readonly mentions = new Map<string, Mention[]>();

  /** @param evaluate Works out numbers. Without it, every parameter that is a text stays a shorthand. */
  constructor(
    parameters: Record<string, number | string>,
    private readonly evaluate?: Evaluator,
  ) {
    this.stated = new Map(Object.entries(parameters));
    this.names = new Set(this.stated.keys());
    this.names.forEach(checkParameterName);
    for (const name of this.names) this.define(name);
  }

  /** The parameters, with each real constant as its number. */
  parameters(): Record<string, number | string> {
    return Object.fromEntries(
      [...this.stated].map(([name, stated]) => {
        const value = this.defined.get(name);
        return [name, typeof value === "number" ? value : stated];
      }),
    );
  }

  formula(source: Source, context: Context): Formula {
    const formula = this.expand(source.key, this.read(source, context), context);
    checkVariables(formula, context);
    return formula;
  }

  /** The value of a formula of parameters and constants. The scope needs an evaluator for this. */
  number(source: Source): number {
    const { key, text } = source;
    const formula = this.formula(source, { variables: [] });
    const noise = formula.program.find(({ operation }) => isNoise(operation));
    if (noise) throw formulaError(noise.token, `noise has a value at each point, but ${key} is one number.`);
    const [re, im] = this.valueOf(formula, text);
    if (Math.abs(im) <= ROUNDING * Math.abs(re)) return re;
    const advice = "Take real(...), imag(...) or abs(...) of it.";
    throw new InputError(`${key} is ${showValue(text)}, which is complex, but it must be real. ${advice}`, key);
  }

  /** The parameters that the formulas so far depend on, and those that any formula names, be it an idle parameter's. */
  usage(): { needed: Set<string>; named: Set<string> } {
    const namedBy = (keys: string[]): string[] =>
      keys.flatMap((key) => this.mentions.get(key) ?? []).map(({ parameter }) => parameter);
    const keys = [...this.mentions.keys()];
    const needed = new Set(namedBy(keys.filter((key) => !key.startsWith("parameters."))));
    for (const name of needed) for (const inner of namedBy([`parameters.${name}`])) needed.add(inner);
    return { needed, named: new Set(namedBy(keys)) };
  }

  private read(source: Source, { parametersFirst }: Partial<Context> = {}): Definition {
    const parsed = parse(source, { parameters: this.names, parametersFirst });
    const mentions = parsed.filter(isMention);
    this.mentions.set(source.key, mentions);
    let [length, depth] = [parsed.length, 0];
    for (const { parameter, token } of mentions) {
      if (this.pending.includes(parameter)) {
        const circle = [...this.pending.slice(this.pending.indexOf(parameter)), parameter].join(" → ");
        throw formulaError(token, `${parameter} is defined in a circle: ${circle}. Give one of these a value.`);
      }
      const inner = this.pending.length < MAX_NESTING ? this.define(parameter) : undefined;
      if (typeof inner === "number") continue;
      if (!inner || inner.depth >= MAX_NESTING) {
        throw formulaError(token, `parameters are defined through one another more than ${MAX_NESTING} deep.`);
      }
      [length, depth] = [length + inner.length - 1, Math.max(depth, inner.depth + 1)];
      if (length > MAX_INSTRUCTIONS) {
        const cause = `with its shorthands written out, the formula has more than ${MAX_INSTRUCTIONS} operations.`;
        throw formulaError(token, `${cause} Each use of a shorthand is a copy of it.`);
      }
    }
    return { parsed, length, depth };
  }

  private define(name: string): number | Definition {
    const stated = this.stated.get(name)!;
    const value = this.defined.get(name) ?? (typeof stated === "number" ? stated : this.defineBy(name, stated));
    this.defined.set(name, value);
    return value;
  }

  private defineBy(name: string, text: string): number | Definition {
    const key = `parameters.${name}`;
    this.pending.push(name);
    const definition = this.read({ key, text });
    this.pending.pop();
    if (!this.evaluate) return definition;
    const formula = this.expand(key, definition, { variables: [] });
    if (!isConstant(formula.program)) return definition;
    const [re, im] = this.valueOf(formula, text);
    return im === 0 ? re : definition;
  }

  /** A parameter that has become a number counts too: whoever wrote u in it may have meant the variable. */
  private refuseClashes(key: string, variables: string[]): void {
    const keys = new Set([key]);
    for (const each of keys) {
      for (const { parameter, token } of this.mentions.get(each) ?? []) {
        keys.add(`parameters.${parameter}`);
        if (!variables.includes(parameter)) continue;
        const cause = `${parameter} is a variable of ${key}, and also the name of parameters.${parameter}.`;
        throw formulaError(token, `${cause} Rename the parameter.`);
      }
    }
  }

  private expand(key: string, definition: Definition, { variables, hidden = [] }: Context): Formula {
    const clashing = variables.filter((variable) => !hidden.includes(variable) && this.names.has(variable));
    if (clashing.length > 0) this.refuseClashes(key, clashing);
    const program: Instruction[] = [];
    const write = ({ parsed }: Definition): void => {
      for (const step of parsed) {
        if (!isMention(step)) {
          program.push(step);
          continue;
        }
        const { parameter, token } = step;
        const value = this.defined.get(parameter)!;
        if (typeof value === "number") program.push({ operation: Op.number, immediate: value, token });
        else write(value);
      }
    };
    write(definition);
    checkStack(program);
    return { key, program };
  }

  private valueOf(formula: Formula, text: string): [re: number, im: number] {
    const value = new Float64Array(2);
    // Adding 0 turns −0, which JSON cannot hold, into 0.
    if (this.evaluate!(formula.program, ONE_POINT, value) === undefined) return [value[0] + 0, value[1]];
    const cause = explainNotFinite(formula, ONE_POINT, this.evaluate!).replace(/ there$/, "");
    throw new InputError(`${formula.key} is ${showValue(text)}, which is not finite: ${cause}.`, formula.key);
  }
}
