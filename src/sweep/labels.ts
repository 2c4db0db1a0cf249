/** The values of a varied key, as a picture writes them. */
import { shortened } from "../figures/svg.js";
import { typeset } from "../figures/ticks.js";
import { isTable } from "../problem/keys.js";

const MOST_CHARACTERS = 32;

/** Whole numbers, and short ones that were most likely typed, keep every digit. */
function numberLabel(value: number, digits: number): string {
  return typeset(value, Number.isInteger(value) || Number(value.toPrecision(4)) === value ? 17 : digits);
}

function labelOf(value: unknown, digits: number): string {
  if (typeof value === "number") return numberLabel(value, digits);
  if (Array.isArray(value)) return `[${value.map((entry) => labelOf(entry, digits)).join(", ")}]`;
  if (!isTable(value)) return String(value);
  return Object.entries(value)
    .map(([key, entry]) => (typeof entry === "string" ? entry : `${key} ${labelOf(entry, digits)}`))
    .join(", ");
}

/** Short labels that still tell the values apart: by more digits, or else by their places in the list. */
export function labelsOf(values: readonly unknown[]): string[] {
  const withDigits = (digits: number): string[] =>
    values.map((value) => shortened(labelOf(value, digits), MOST_CHARACTERS));
  for (const digits of [3, 4, 6, 10, 15, 17]) {
    const labels = withDigits(digits);
    if (new Set(labels).size === labels.length) return labels;
  }
  return withDigits(3).map((label, k) => `${k + 1}: ${label}`);
}
