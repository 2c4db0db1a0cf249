/** The numbers of a case, by the names of their columns in the summary. */
import type { SweepCase } from "./outcome.js";

export interface Quantity {
  label: string;
  value(row: SweepCase): number | undefined;
  /** It counts something. */
  whole?: boolean;
  /** It may be conserved, and so differ between cases only in its last digits. */
  mayBeConserved?: boolean;
  /** Why solved cases may lack it. */
  absence?: string;
}

const NOT_FINITE = "no solved case has a finite one";

/** Every sweep has these. */
export const USUAL: Record<string, Quantity> = {
  norm: { label: "final norm", value: (row) => row.norm },
  rank: { label: "final rank", value: (row) => row.rank, whole: true },
  error_estimate: {
    label: "error estimate",
    value: (row) => row.errorEstimate,
    absence: "only the adaptive method gives one",
  },
  steps: { label: "steps", value: (row) => row.steps, whole: true },
  seconds: { label: "seconds", value: (row) => row.seconds, absence: "every case went on from a checkpoint" },
};

/** A sweep has these if a case records series. */
export const SAMPLED: Record<string, Quantity> = {
  peak: { label: "final peak", value: (row) => row.peak, mayBeConserved: true, absence: NOT_FINITE },
  energy: { label: "final energy", value: (row) => row.energy, mayBeConserved: true, absence: NOT_FINITE },
};

/** A sweep has this if a case has `exact`. */
export const EXACT: Record<string, Quantity> = {
  exact_error: { label: "error against exact", value: (row) => row.exactError, absence: NOT_FINITE },
};

/** A sweep has this if a case finds its own nodes. */
export const AUTO: Record<string, Quantity> = {
  nodes: {
    label: "most nodes along an axis",
    value: ({ nodes }) => nodes && Math.max(...nodes),
    whole: true,
    absence: 'no solved case has grid.accuracy = "auto"',
  },
};

/** Stands before each name under `observe`. No other column starts like this, and no key of a problem does. */
export const OBSERVED = "observe_";

export function quantityOf(column: string): Quantity {
  if (!column.startsWith(OBSERVED)) return { ...USUAL, ...AUTO, ...SAMPLED, ...EXACT }[column];
  const name = column.slice(OBSERVED.length);
  return {
    label: `final ${name}`,
    value: ({ observe = {} }) => (Object.hasOwn(observe, name) ? observe[name] : undefined),
    mayBeConserved: true,
    absence: NOT_FINITE,
  };
}
