// The controls as a set-up, in both directions. Each field is named by its key in the problem.
import { InputError } from "../../src/common/errors.js";
import { METHODS, type MethodName } from "../../src/problem/methods.js";
import { METHOD_OPTIONS } from "../../src/problem/method-choice.js";
import { byId, create } from "../dom.js";
import type { Setup } from "../setup.js";
import { moveSlider, rangeAround, type Slider, sliderField } from "./slider.js";

const EQUATION: Slider[] = [
  { name: "equation.orders[0]", symbol: "α", meaning: "order in x", range: [0.2, 2, 0.05] },
  { name: "equation.orders[1]", symbol: "β", meaning: "order in y", range: [0.2, 2, 0.05] },
  { name: "equation.nu", symbol: "ν", meaning: "diffusion", range: [0, 2, 0.05] },
  { name: "equation.eta", symbol: "η", meaning: "dispersion", range: [-3, 3, 0.05] },
  { name: "equation.kappa", symbol: "κ", meaning: "saturation", range: [0, 2, 0.05] },
  { name: "equation.xi", symbol: "ξ", meaning: "frequency shift", range: [-6, 6, 0.1] },
  { name: "equation.gamma", symbol: "γ", meaning: "gain", range: [-1, 4, 0.05] },
];
const COEFFICIENTS = ["nu", "eta", "kappa", "xi", "gamma"];
const RANK: Slider = { name: "method.rank", symbol: "r", meaning: "rank", range: [1, 24, 1] };
const DEFAULT_RANK = 8;
const AXES = [0, 1];

export const form = byId<HTMLFormElement>("problem");
export const input = (name: string): HTMLInputElement => form.elements.namedItem(name) as HTMLInputElement;

export function buildForm(): void {
  byId("equation").append(...EQUATION.map(sliderField));
  byId("rank-slider").append(sliderField(RANK));
  byId("method").append(...Object.keys(METHODS).map((name) => create("option", {}, name)));
}

const isComparing = (): boolean => byId<HTMLInputElement>("compare").checked;

/** Whether the chosen method and boundary have a use for a key. */
function applies(name: string): boolean {
  if (name === "grid.accuracy") return input("grid.boundary").value !== "periodic";
  const owner = Object.entries(METHOD_OPTIONS).find(([option]) => name === `method.${option}`)?.[1];
  return owner === undefined || owner === METHODS[input("method.name").value as MethodName].rank;
}

export function showFieldsThatApply(): void {
  const needsRival = isComparing() && METHODS[input("method.name").value as MethodName].rank === "full";
  for (const { name, parentElement } of form.querySelectorAll<HTMLInputElement>("[name]")) {
    parentElement!.hidden = !(applies(name) || (name === RANK.name && needsRival));
  }
}

function typed(name: string): number | undefined {
  const { value, validity } = input(name);
  if (validity.badInput) return NaN;
  return value === "" ? undefined : Number(value);
}

/** A problem may leave a coefficient out, but an empty box is one that is being typed in, and should start no run. */
export function checkCoefficients(): void {
  const empty = COEFFICIENTS.map((key) => `equation.${key}`).find((name) => typed(name) === undefined);
  if (empty) throw new InputError(`${empty} is missing: give a number, or 0 to leave its term out.`, empty);
}

export function readForm(): Setup<unknown> {
  const number = (name: string): number | undefined => (applies(name) ? typed(name) : undefined);
  const perAxis = (name: string): number[] => AXES.map((axis) => number(`${name}[${axis}]`) ?? NaN);
  const table = (section: string, keys: string[]): object =>
    Object.fromEntries(keys.map((key) => [key, number(`${section}.${key}`)]));
  const parameters = Array.from(byId("parameters").querySelectorAll("var"), (symbol) => symbol.textContent!);
  return {
    problem: {
      equation: { ...table("equation", COEFFICIENTS), orders: perAxis("equation.orders") },
      grid: {
        domain: AXES.map((axis) => perAxis(`grid.domain[${axis}]`)),
        intervals: perAxis("grid.intervals"),
        boundary: input("grid.boundary").value,
        accuracy: number("grid.accuracy"),
      },
      initial: { expression: input("initial.expression").value },
      parameters: table("parameters", parameters),
      time: table("time", ["end", "steps"]),
      method: { name: input("method.name").value, ...table("method", Object.keys(METHOD_OPTIONS)) },
    },
    view: byId<HTMLInputElement>("phase").checked ? "phase" : "modulus",
    compare: isComparing(),
    rank: typed(RANK.name),
  };
}

/** Every number and text in a value, by its key. */
function leaves(value: unknown, key = ""): [string, unknown][] {
  if (Array.isArray(value)) return value.flatMap((item, k) => leaves(item, `${key}[${k}]`));
  if (typeof value !== "object") return [[key, value]];
  return Object.entries(value!).flatMap(([name, item]) => leaves(item, key ? `${key}.${name}` : name));
}

export function writeForm({ problem, view, compare, rank }: Setup): void {
  byId("parameters").replaceChildren(
    ...Object.entries(problem.parameters).map(([symbol, value]) =>
      sliderField({ name: `parameters.${symbol}`, symbol, range: rangeAround(Number(value)) }),
    ),
  );
  const values = new Map([[RANK.name, rank ?? DEFAULT_RANK], ...leaves(problem)]);
  for (const box of form.querySelectorAll<HTMLInputElement>("[name]")) {
    box.value = String(values.get(box.name) ?? box.defaultValue);
    moveSlider(box);
  }
  byId<HTMLInputElement>(view).checked = true;
  byId<HTMLInputElement>("compare").checked = compare;
  showFieldsThatApply();
}
