import { errorAgainst, finalState, observedOrder, type State } from "../compare.js";
import { forEachLimited } from "../concurrent.js";
import { jointProgress } from "../progress.js";
import { isRunFailure } from "../runner.js";
import { paperProblem, refined, showOrders, TOLERANCES, type Cell } from "./cells.js";
import type { Context } from "./context.js";
import { referenceFor } from "./reference.js";

/** A cell with our value. It has a `failure` instead if its run did not finish. */
export interface Reproduced extends Cell {
  error?: number;
  /** (ours − printed) / printed. */
  deviation?: number;
  /** The observed orders against the cell above, from our errors and from the printed ones. */
  rate?: number;
  printedRate?: number;
  failure?: string;
}

/** The paper measures every cell against a solution on this grid. */
const REFERENCE_INTERVALS = 512;

export function withinTolerance({ deviation, kind }: Reproduced): boolean {
  return deviation !== undefined && Math.abs(deviation) <= TOLERANCES[kind];
}

const referenceKey = (cell: Cell): string => `${cell.example} ${showOrders(cell.orders)}`;

async function referencesFor(cells: readonly Cell[], context: Context): Promise<Map<string, State>> {
  const needed = [...new Map(cells.map((cell) => [referenceKey(cell), cell])).values()];
  const references = new Map<string, State>();
  const report = jointProgress(
    needed.map(() => 1),
    (fraction) => context.onProgress?.(fraction, "references"),
  );
  await forEachLimited(needed.entries(), context.runner.jobs, async ([k, cell]) => {
    const reference = await referenceFor({ ...cell, N: REFERENCE_INTERVALS }, context, (part) => report(k, part));
    report(k, 1);
    references.set(referenceKey(cell), reference);
  });
  return references;
}

function addRates(cell: Reproduced, all: Reproduced[]): void {
  const key = refined(cell.table);
  const column = all.filter(
    (c) => c.table === cell.table && c.rank === cell.rank && referenceKey(c) === referenceKey(cell),
  );
  const above = column.findLast((other) => other[key] < cell[key]);
  if (!above) return;
  cell.rate = observedOrder(above.error, cell.error, cell[key] / above[key]);
  cell.printedRate = observedOrder(above.relerr, cell.relerr, cell[key] / above[key]);
}

/** Runs the paper's method for each cell. */
export async function reproduce(cells: readonly Cell[], context: Context): Promise<Reproduced[]> {
  const references = await referencesFor(cells, context);
  const reproduced = cells.map((cell): Reproduced => ({ ...cell }));
  let done = 0;
  await forEachLimited(reproduced, context.runner.jobs, async (cell) => {
    try {
      const result = await context.runner.solve(paperProblem(cell, cell.M, { name: "lowrank-lie", rank: cell.rank }));
      cell.error = await errorAgainst(finalState(result), references.get(referenceKey(cell))!);
      cell.deviation = cell.error / cell.relerr - 1;
    } catch (error) {
      if (!isRunFailure(error)) throw error;
      cell.failure = error.message;
    }
    context.onProgress?.(++done / cells.length, "cells");
  });
  for (const cell of reproduced) addRates(cell, reproduced);
  return reproduced;
}
