/** Parsers for the values of options, shared by the commands. */
import { InvalidArgumentError, Option } from "commander";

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
