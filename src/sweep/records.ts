/**
 * Each case has a result file and, beside it, a small record of how it went. No two cases share a file, so any number
 * of machines can work in one folder without locks.
 */
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { ResultFormat } from "../formats/result-write.js";
import { systemReason } from "../node/files.js";

export const CASES_FOLDER = "cases";

const RECORD = z.object({
  status: z.enum(["ok", "blow-up", "unstable", "tolerance", "not-finite", "invalid", "crashed"]),
  /** The size of the result file. A case that left none has no size, and is tried again. */
  bytes: z.optional(z.number()),
  norm: z.optional(z.number()),
  rank: z.optional(z.number()),
  errorEstimate: z.optional(z.number()),
  steps: z.optional(z.number()),
  seconds: z.optional(z.number()),
  nodes: z.optional(z.array(z.number())),
  peak: z.optional(z.number()),
  energy: z.optional(z.number()),
  exactError: z.optional(z.number()),
  observe: z.optional(z.record(z.string(), z.number())),
  error: z.optional(z.string()),
  warnings: z.optional(z.array(z.string())),
});

export type CaseRecord = z.infer<typeof RECORD>;

/** Where the files of one case are. */
export interface CaseFiles {
  folder: string;
  number: number;
  format: ResultFormat;
}

/** Relative to the folder, and the same on every system. */
export function caseFile(number: number, extension: ResultFormat | "json" | "checkpoint"): string {
  return `${CASES_FOLDER}/${String(number).padStart(6, "0")}.${extension}`;
}

/**
 * Write the record just before the result takes its name. Then a result that can be seen always has its record, and a
 * kill at any moment neither loses a finished case nor has it done again.
 */
export function writeRecord({ folder, number }: CaseFiles, record: CaseRecord): void {
  const path = join(folder, caseFile(number, "json"));
  const finite = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? undefined : value;
  try {
    writeFileSync(path, `${JSON.stringify(record, finite)}\n`);
  } catch (error) {
    throw new Error(`Cannot write ${path}: ${systemReason(error)}.`, { cause: error });
  }
}

/** Nothing if the record is absent or half written, or if its result is gone or cut short. */
export function readRecord({ folder, number, format }: CaseFiles): CaseRecord | undefined {
  const sizeOf = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.size;
  const path = join(folder, caseFile(number, "json"));
  try {
    if (!sizeOf(path)) return undefined;
    const { data } = RECORD.safeParse(JSON.parse(readFileSync(path, "utf8")), { jitless: true });
    return data?.bytes === undefined || data.bytes === sizeOf(join(folder, caseFile(number, format)))
      ? data
      : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw new Error(`Cannot read ${path}: ${systemReason(error)}.`, { cause: error });
  }
}

/** Whether the case has its result. One that blew up has: it would only blow up again. */
export function isDone(files: CaseFiles): boolean {
  return readRecord(files)?.bytes !== undefined;
}
