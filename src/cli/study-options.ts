/** Options that the commands for studies and pictures share. */
import { InvalidArgumentError, Option } from "commander";
import { positiveInteger } from "./options.js";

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

export function jobsOption(): Option {
  return new Option("-j, --jobs <count>", "solves to run at once (default: one for each core)").argParser(
    positiveInteger,
  );
}

export function formatOption(): Option {
  return new Option("--format <format>", "the format of still pictures").choices(["png", "svg"]).default("png");
}
