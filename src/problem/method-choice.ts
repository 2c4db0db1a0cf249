/** Checks the `method` of a problem against its other keys. */
import { InputError } from "../common/errors.js";
import { showList, showShape } from "../common/wording.js";
import { gridShape } from "./grid.js";
import { type Feature, METHODS, type MethodName } from "./methods.js";
import { type CheckedProblem, DEFAULT_TOLERANCE, METHOD_NAMES, TERMS } from "./schema.js";
import type { ResolvedProblem } from "./types.js";

type Model = Pick<ResolvedProblem, "equation" | "grid" | "time">;

/** The kind of method that each optional key of `method` belongs to. */
export const METHOD_OPTIONS = { rank: "fixed", substeps: "fixed", tolerance: "adaptive" } as const;

/** Whether D differs from the sum along the axes. With one axis, or at order 2, the two operators agree. */
export function isIsotropic({ operator, orders }: ResolvedProblem["equation"]): boolean {
  return operator === "isotropic" && orders.length > 1 && orders[0] !== 2;
}

function methodsWhere(test: (method: (typeof METHODS)[MethodName]) => boolean): string {
  const names = METHOD_NAMES.filter((name) => test(METHODS[name]));
  return showList(names, "or");
}

function featuresOf(equation: Model["equation"]): Feature[] {
  const terms = TERMS.filter((term) => equation[term] !== undefined);
  return isIsotropic(equation) ? [...terms, "isotropic"] : terms;
}

/** The methods that take a problem's axes and terms. */
export function methodsFor({ equation, grid }: Model): MethodName[] {
  return METHOD_NAMES.filter((name) => {
    const { axes, features } = METHODS[name];
    return axes.includes(grid.domain.length) && featuresOf(equation).every((one) => features.includes(one));
  });
}

function checkTakes(name: MethodName, model: Model): void {
  const [axes, needs] = [model.grid.domain.length, featuresOf(model.equation)];
  const able = showList(methodsFor(model), "or");
  if (!METHODS[name].axes.includes(axes)) {
    throw new InputError(`method.name is ${name}, which has no ${axes}D form. Use ${able}.`, "method.name");
  }
  const lacking = needs.find((feature) => !METHODS[name].features.includes(feature));
  if (lacking === undefined) return;
  const [key, what] = lacking === "isotropic" ? ["operator", "isotropic operator"] : [lacking, lacking];
  throw new InputError(`equation.${key}: ${name} takes no ${what}. Set method.name to ${able}.`, `equation.${key}`);
}

export function resolveMethod(method: CheckedProblem["method"] = {}, model: Model): ResolvedProblem["method"] {
  const { name = "adaptive", rank, substeps, tolerance = DEFAULT_TOLERANCE } = method;
  const kind = METHODS[name].rank;
  const shape = gridShape(model.grid);
  checkTakes(name, model);
  for (const [option, owner] of Object.entries(METHOD_OPTIONS)) {
    if (owner === kind || method[option as keyof typeof METHOD_OPTIONS] === undefined) continue;
    const owners = methodsWhere((other) => other.rank === owner);
    const key = `method.${option}`;
    throw new InputError(`${key} does not apply to ${name}. Remove it, or set method.name to ${owners}.`, key);
  }
  // Any other method is refused later for an automatic grid, with that cause.
  if (kind === "adaptive" || model.grid.accuracy === "auto") return { name, tolerance };
  if (model.time.steps === undefined) {
    throw new InputError(
      `time.steps is missing: ${name} takes fixed steps. Give time.steps or time.step, or use the adaptive method.`,
      "time.steps",
    );
  }
  if (kind === "full") return { name };
  if (rank === undefined) {
    throw new InputError(`method.rank is missing: ${name} needs a rank. The adaptive method finds one.`, "method.rank");
  }
  if (rank > Math.min(...shape)) {
    throw new InputError(
      `method.rank is ${rank}, but a grid of ${showShape(shape)} unknowns allows at most ${Math.min(...shape)}.`,
      "method.rank",
    );
  }
  return substeps === undefined ? { name, rank } : { name, rank, substeps };
}
