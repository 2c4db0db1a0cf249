import * as z from "zod/mini";
import { InputError } from "../common/errors.js";
import { showValue } from "../common/wording.js";
import type { Evaluator } from "../formula/program.js";
import { Scope } from "../formula/scope.js";
import { checkAuto, FEWEST_INTERVALS, isAuto } from "./auto.js";
import { formulasOf } from "./formulas.js";
import { resolveInitial, splitInitial, type Supplied } from "./initial.js";
import { canonicalKeys, isTable, type Table } from "./keys.js";
import { isIsotropic, resolveMethod } from "./method-choice.js";
import { hasFormulaNumbers, workOutNumbers } from "./numbers.js";
import { checkObservableNames } from "./observe.js";
import { checkRanges } from "./ranges.js";
import { type CheckedProblem, PROBLEM, TERMS } from "./schema.js";
import { resolveTime } from "./times.js";
import type { Boundary, ResolvedProblem } from "./types.js";

type Grid = ResolvedProblem["grid"];
type Equation = ResolvedProblem["equation"];

/** A checked problem. The warnings say where it differs from what was asked. */
export interface Resolution {
  problem: ResolvedProblem;
  warnings: string[];
}

const PARAMETERS = z.object({ parameters: PROBLEM.shape.parameters });

/**
 * The parameters that had an effect, for the `parameters` of each resolved problem. Such a problem no longer shows which
 * ones its numbers came from, and they are not to be called idle when it is checked again on its way to a solve.
 */
const effective = new WeakMap<object, Set<string>>();

function perAxis<Value>(value: Value | Value[], axes: number, key: string): Value[] {
  if (!Array.isArray(value)) return new Array<Value>(axes).fill(value);
  if (value.length === axes) return value;
  const has = axes === 1 ? "one axis" : `${axes} axes`;
  throw new InputError(
    `${key} is ${showValue(value)}, but grid.domain has ${has}. Give one entry for each, or a single value.`,
    key,
  );
}

function resolveGrid(stated: CheckedProblem["grid"]): Grid {
  const { domain, intervals, boundary = "dirichlet" } = stated;
  const { accuracy = intervals === undefined ? "auto" : 2, refine = intervals === undefined } = stated;
  if (accuracy !== "auto" && intervals === undefined) {
    throw new InputError(
      `grid.intervals is missing: differences of order ${accuracy} need a grid. Give it, or remove grid.accuracy.`,
      "grid.intervals",
    );
  }
  if (accuracy !== "auto" && refine) {
    throw new InputError(
      'grid.refine applies only with grid.accuracy = "auto". Set that, or remove it.',
      "grid.refine",
    );
  }
  const counts = perAxis(intervals ?? FEWEST_INTERVALS[domain.length - 1], domain.length, "grid.intervals");
  domain.forEach(([low, high], axis) => {
    const key = `grid.domain[${axis}]`;
    if (low >= high) throw new InputError(`${key} is [${low}, ${high}], but low must be less than high.`, key);
    const spacing = (high - low) / counts[axis];
    if (spacing < 1e-100 || spacing < 1e-14 * Math.max(Math.abs(low), Math.abs(high))) {
      throw new InputError(`${key} is [${low}, ${high}], which is too narrow for ${counts[axis]} intervals.`, key);
    }
  });
  const kinds = perAxis<Boundary>(boundary, domain.length, "grid.boundary");
  if (accuracy === 4 && !kinds.includes("dirichlet")) {
    throw new InputError(
      "grid.accuracy is 4, but only a Dirichlet axis has differences: the others use Fourier derivatives. Remove grid.accuracy.",
      "grid.accuracy",
    );
  }
  const boundaries = new Set(kinds).size > 1 ? kinds : kinds[0];
  return {
    domain: domain as [number, number][],
    intervals: counts,
    boundary: boundaries,
    accuracy,
    ...(refine && { refine }),
  };
}

function checkOperator(equation: Equation, grid: Grid): void {
  if (equation.operator === "isotropic" && new Set(equation.orders).size > 1) {
    throw new InputError(
      `equation.orders is ${showValue(equation.orders)}, but the isotropic operator has one order. Give one number, or set equation.operator = "axes".`,
      "equation.orders",
    );
  }
  if (isIsotropic(equation) && [grid.boundary].flat().includes("dirichlet")) {
    throw new InputError(
      'equation.operator is "isotropic", which below order 2 is not available between Dirichlet walls. Set grid.boundary to "periodic" or "neumann", or equation.operator to "axes".',
      "equation.operator",
    );
  }
}

function resolveEquation(stated: CheckedProblem["equation"], grid: Grid): Equation {
  const { nu = 0, eta = 0, kappa = 0, xi = 0, gamma = 0 } = stated;
  const orders = perAxis(stated.orders, grid.domain.length, "equation.orders");
  const equation: Equation = { nu, eta, kappa, xi, gamma, orders };
  if (stated.operator === "isotropic") equation.operator = "isotropic";
  for (const term of TERMS) if (stated[term] !== undefined) equation[term] = String(stated[term]);
  checkOperator(equation, grid);
  return equation;
}

/** The problem as a file could state it, with each key in its one spelling, and what a program supplied beside that. */
function canonicalForm(input: unknown): { stated: Table; supplied?: Supplied } {
  if (!isTable(input)) {
    throw new InputError(`A problem must be a table with equation, grid, initial and time, not ${showValue(input)}.`);
  }
  const { stated: initial, supplied } = splitInitial(input.initial);
  const stated = canonicalKeys({ ...input, initial });
  const { grid, observe } = stated;
  if (isTable(grid) && Array.isArray(grid.domain) && grid.domain.length > 0 && !grid.domain.some(Array.isArray)) {
    grid.domain = [grid.domain];
  }
  if (isTable(observe)) checkObservableNames(Object.keys(observe));
  return { stated, supplied };
}

function idleParameters(problem: ResolvedProblem, scope: Scope, earlier: Iterable<string> = []): string[] {
  const { needed, named } = scope.usage();
  const used = new Set([...needed, ...earlier]);
  effective.set(problem.parameters, used);
  const idle = Object.keys(problem.parameters).filter((name) => !used.has(name));
  return idle.map((name) => {
    const cause = named.has(name) ? "only parameters that have none use it" : "no formula uses it";
    const advice = name === "exact" ? " To measure the error against it, put it above the first [section]." : "";
    return `parameters.${name} has no effect: ${cause}.${advice}`;
  });
}

/** Whether `resolveProblem` needs an evaluator for this problem. */
export function needsEvaluator(input: unknown): boolean {
  return hasFormulaNumbers(canonicalForm(input).stated);
}

/**
 * Checks a problem and fills in its defaults.
 * @param evaluate Works out the numbers that are given as formulas, which are refused without it. A problem that was
 * resolved before has none. For any other, `prepareProblem` in `solver/prepare.ts` supplies it.
 */
export function resolveProblem(input: unknown, evaluate?: Evaluator): Resolution {
  const { stated, supplied } = canonicalForm(input);
  const scope = new Scope(checkRanges(PARAMETERS, stated).parameters ?? {}, evaluate);
  const checked = checkRanges(PROBLEM, evaluate ? workOutNumbers(stated, scope) : stated, stated);
  const observed = Object.entries(checked.observe ?? {}).map(([name, formula]) => [name, String(formula)]);

  const warnings: string[] = [];
  const grid = resolveGrid(checked.grid);
  const equation = resolveEquation(checked.equation, grid);
  const initial = resolveInitial(checked, supplied, grid);
  const time = resolveTime(checked.time, observed.length > 0, warnings);
  const problem: ResolvedProblem = {
    equation,
    grid,
    initial,
    ...(checked.exact !== undefined && { exact: String(checked.exact) }),
    ...(observed.length > 0 && { observe: Object.fromEntries(observed) }),
    parameters: scope.parameters(),
    time,
    method: resolveMethod(checked.method, { equation, grid, time }),
  };
  formulasOf(problem, scope);
  if (isAuto(problem)) checkAuto(problem, checked.grid);
  const idle = idleParameters(problem, scope, effective.get((input as Table).parameters as object));
  return { problem, warnings: [...idle, ...warnings] };
}
