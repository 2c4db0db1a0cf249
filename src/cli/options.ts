/** The values that options take: their defaults and their parsers. */
import { InvalidArgumentError, Option } from "commander";

export const DEFAULTS = { example: "example2", port: 8642, checkpointSeconds: 60 };

export const PICTURES = [
  "profiles",
  "space-time",
  "modulus",
  "phase",
  "singular-values",
  "history",
  "series",
  "error",
  "animation",
] as const;

export function positiveInteger(text: string): number {
  const value = Number(text);
  if (!Number.isSafeInteger(value) || value < 1)
    throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return value;
}

export function seconds(text: string): number {
  const value = Number(text);
  if (text.trim() === "" || !Number.isFinite(value) || value < 0) {
    throw new InvalidArgumentError("It must be a number of seconds.");
  }
  return value;
}

/** Gathers an option that may be repeated. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** `--set`, whose values go to `loadProblem`. */
export function setOption(): Option {
  return new Option("--set <key=value>", "override a key of the problem; may be repeated").argParser(collect);
}

export function finiteNumber(text: string): number {
  const value = Number(text.replace("−", "-"));
  if (text.trim() === "" || !Number.isFinite(value)) throw new InvalidArgumentError(`"${text}" is not a number.`);
  return value;
}

/** Numbers between commas, with or without brackets. */
export function numberList(text: string): number[] {
  return text
    .replace(/^\s*\[(.*)\]\s*$/, "$1")
    .split(",")
    .map(finiteNumber);
}

/** Gathers an option that may be repeated or be a list between commas, and whose values are among `known`. */
export function someOf<T extends string>(known: readonly T[]): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => {
    const chosen = text.split(",").map((name) => name.trim() as T);
    if (!chosen.every((name) => known.includes(name)))
      throw new InvalidArgumentError(`Choose from ${known.join(", ")}.`);
    return known.filter((name) => earlier.includes(name) || chosen.includes(name));
  };
}

/** Gathers an option that may be repeated or be a list between commas, and whose names only the input can tell. */
export function nameList(text: string, earlier: string[] = []): string[] {
  const names = text.split(",").map((name) => name.trim());
  if (names.includes("")) throw new InvalidArgumentError("Write names with a comma between them.");
  return [...new Set([...earlier, ...names])];
}

export function jobsOption(): Option {
  return new Option("-j, --jobs <count>", "solves to run at once (default: one for each core)").argParser(
    positiveInteger,
  );
}

export function formatOption(): Option {
  return new Option("--format <format>", "the format of still pictures").choices(["png", "svg"]).default("png");
}

export function variation(text: string, earlier: [string, string][] = []): [string, string][] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write a key and its values, as in equation.gamma=0,0.5,1.");
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}

export function task(text: string): { index: number; stride: number } {
  const [index, stride] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index < stride)) throw new InvalidArgumentError("The script must run as a job array: submit it with sbatch.");
  return { index, stride };
}

export function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) {
    throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
  }
  return Number(text);
}
