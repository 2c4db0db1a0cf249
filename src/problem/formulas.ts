/** The formulas of a problem as programs, and the variables that each may read. */
import { InputError } from "../common/errors.js";
import type { Variable } from "../formula/operations.js";
import { type Formula, reads, withValue } from "../formula/program.js";
import { Scope } from "../formula/scope.js";
import { AXIS_NAMES } from "./grid.js";
import { isFormula } from "./initial.js";
import { TERMS } from "./schema.js";
import type { ResolvedProblem, Terms } from "./types.js";

export interface Formulas extends Terms<Formula> {
  /** It has `time.start` in the place of t. It reads u only if the initial values also have an array. */
  initial?: Formula;
  exact?: Formula;
  observe: Map<string, Formula>;
}

const compiled = new WeakMap<ResolvedProblem, Formulas>();

function initialFormula(problem: ResolvedProblem, scope: Scope, variables: Variable[]): Formula | undefined {
  const { initial, equation, exact, time } = problem;
  const text = "expression" in initial ? initial.expression : undefined;
  if (text === undefined) return undefined;
  const hasArray = !isFormula(initial);
  // Where no other key has a t or a u, stored problems mean a parameter by those names, even one named T or U.
  // `observe` does not count: a study leaves it out, and must still start from the same values.
  const isAlone = [time.start, exact, ...TERMS.map((term) => equation[term])].every((key) => key === undefined);
  const key = "initial.expression";
  const formula = scope.formula(
    { key, text },
    { variables: hasArray ? [...variables, "u"] : variables, hidden: ["t"], parametersFirst: isAlone && !hasArray },
  );
  if (!hasArray || reads(formula.program, "u")) return formula;
  const array = "file" in initial ? "initial.file" : "initial.data";
  throw new InputError(
    `${key} does not use u, which is the array of ${array}. Use u in it, or keep only one of them.`,
    key,
  );
}

function compile(problem: ResolvedProblem, scope: Scope): Formulas {
  const { equation, grid, initial, observe = {}, time } = problem;
  const variables: Variable[] = [...AXIS_NAMES.slice(0, grid.domain.length), "t"];
  const formula = (key: string, text: string | undefined, ...more: Variable[]): Formula | undefined =>
    text === undefined ? undefined : scope.formula({ key, text }, { variables: [...variables, ...more] });
  const exact = formula("exact", problem.exact);
  const startsFromExact = exact && isFormula(initial) && initial.expression === problem.exact;
  const start = startsFromExact ? exact : initialFormula(problem, scope, variables);
  return {
    initial: start && { ...start, program: withValue(start.program, "t", time.start ?? 0) },
    potential: formula("equation.potential", equation.potential),
    reaction: formula("equation.reaction", equation.reaction, "u"),
    source: formula("equation.source", equation.source),
    exact,
    observe: new Map(
      Object.entries(observe).map(([name, text]) => [name, formula(`observe.${name}`, text, "u", "Du")!]),
    ),
  };
}

/** Parses them once for each problem. Throws an `InputError` that points at the column of any fault. */
export function formulasOf(problem: ResolvedProblem, scope?: Scope): Formulas {
  if (!compiled.has(problem)) compiled.set(problem, compile(problem, scope ?? new Scope(problem.parameters)));
  return compiled.get(problem)!;
}
