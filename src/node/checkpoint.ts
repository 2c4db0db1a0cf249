/**
 * A checkpoint file is: the signature; the version and the length of a JSON header, as 32-bit integers; the header;
 * little-endian doubles; and the SHA-256 of all of that. The arrays of a long film are in a `Spool` beside it.
 */
import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { InputError } from "../common/errors.js";
import { chunksOf, pack, piecesOf, viewOf, type ByteSource } from "../formats/bytes.js";
import type { Written } from "../formats/zip-write.js";
import { pointCount } from "../problem/grid.js";
import { isFormula, storedValues } from "../problem/initial.js";
import type { ComplexArray, ResolvedProblem } from "../problem/types.js";
import type { Recording } from "../solver/recorder.js";
import type { Snapshot } from "../solver/result.js";
import type { RunState } from "../solver/solve.js";
import { removeWithLeftovers, writeAtomically } from "./atomic.js";
import { withSource } from "./files.js";
import { snapshotsBeside } from "./result-room.js";
import type { Spool } from "./spool.js";

const SIGNATURE = new TextEncoder().encode("fgle checkpoint\n");
/** Raise this whenever the file or the core's state changes its layout. The core reads each earlier one. */
const VERSION = 3;
const PREAMBLE_BYTES = SIGNATURE.length + 8;
const HASH_BYTES = 32;

/** A hash for each section of a problem, so that a refusal can say which one differs. */
export type Fingerprint = Record<string, string>;

interface Header {
  fingerprint: Fingerprint;
  coreLength: number;
  /** The shapes of each snapshot's arrays. Its time, norm and estimate come before them, as doubles. */
  snapshots: { values?: number[]; factors?: number[][]; error?: number }[];
  /** The first arrays of the snapshots, which are in the file beside this one. */
  beside?: Written;
  /** Only for a problem with samples. The series follow the snapshots, each of this length. */
  recording?: { names: string[]; length: number; warnings: Recording["warnings"] };
}

/** An array file counts by its contents, not its name. */
export function fingerprintOf({ initial, parameters, ...sections }: ResolvedProblem): Fingerprint {
  const stored = storedValues(initial);
  if (!stored && !isFormula(initial)) {
    throw new InputError("A checkpoint needs initial values from a formula or an array.", "initial");
  }
  const digest = (description: unknown, arrays: ArrayLike<number>[] = []): string => {
    const hash = createHash("sha256").update(JSON.stringify(description));
    for (const data of arrays) {
      for (const piece of piecesOf(data instanceof Float64Array ? data : Float64Array.from(data))) hash.update(piece);
    }
    return hash.digest("hex");
  };
  const arrays = !stored ? [] : "core" in stored ? [stored.core, ...stored.bases] : [stored];
  const formula = "expression" in initial && initial.expression !== undefined ? [initial.expression] : [];
  const stated = stored ? [...arrays.map(({ shape }) => shape), ...formula] : formula[0];
  return {
    ...Object.fromEntries(
      Object.entries({ ...sections, parameters }).map(([name, section]) => [
        name,
        digest(typeof section === "string" ? section : Object.entries(section).sort()),
      ]),
    ),
    initial: digest(
      stated,
      arrays.map(({ data }) => data),
    ),
  };
}

export async function saveCheckpoint(
  path: string,
  fingerprint: Fingerprint,
  { core, snapshots, recording }: RunState,
  spool?: Spool,
): Promise<void> {
  const beside = spool?.secure();
  const arrays: { data: Float64Array }[] = [{ data: core }];
  let skipped = 0;
  const store = (array: ComplexArray): number[] => {
    if (skipped < (beside?.length ?? 0)) skipped += 16 * pointCount(array.shape);
    else arrays.push(array);
    return array.shape;
  };
  const header: Header = {
    fingerprint,
    beside,
    coreLength: core.length,
    snapshots: snapshots.map(({ time, norm, errorEstimate, error, values, factors }) => {
      arrays.push({ data: Float64Array.of(time, norm, errorEstimate ?? NaN) });
      return {
        values: values && store(values),
        factors: factors && [factors.core, ...factors.bases].map(store),
        error,
      };
    }),
  };
  if (recording) {
    const { series, warnings } = recording;
    header.recording = { names: Object.keys(series), length: series.t.length, warnings };
    arrays.push(...Object.values(series).map((data) => ({ data })));
  }
  const text = new TextEncoder().encode(JSON.stringify(header));
  function* pieces(): Generator<Uint8Array> {
    yield pack(SIGNATURE, [4, VERSION], [4, text.length], text);
    for (const { data } of arrays) yield* piecesOf(data);
  }
  await writeAtomically(path, async (sink) => {
    const hash = createHash("sha256");
    let position = 0;
    for (const piece of pieces()) {
      hash.update(piece);
      await sink(piece, position);
      position += piece.length;
    }
    await sink(hash.digest(), position);
  });
}

function refusal(source: ByteSource, cause: string): InputError {
  return new InputError(
    `${source.name} ${cause}. It is left as it is. To start afresh, delete it or name another file.`,
  );
}

/** Returns the header and the position after it, once the whole file is known to be intact. */
function readHeader(source: ByteSource): [Header, number] {
  const preamble = source.read(0, Math.min(source.size, PREAMBLE_BYTES));
  if (SIGNATURE.some((byte, k) => preamble[k] !== byte)) throw refusal(source, "is damaged, or is not a checkpoint");
  const end = source.size - HASH_BYTES;
  const hash = createHash("sha256");
  for (const chunk of chunksOf(source, 0, Math.max(end, 0))) hash.update(chunk);
  if (end < PREAMBLE_BYTES || !hash.digest().equals(source.read(end, HASH_BYTES))) {
    throw refusal(source, "is damaged: its checksum does not match");
  }
  const [version, length] = [0, 4].map((at) => viewOf(preamble).getUint32(SIGNATURE.length + at, true));
  if (version < 1 || version > VERSION) {
    throw refusal(source, `has checkpoint version ${version}, but this fgle reads versions 1 to ${VERSION}`);
  }
  return [JSON.parse(new TextDecoder().decode(source.read(PREAMBLE_BYTES, length))), PREAMBLE_BYTES + length];
}

/** Throws an `InputError` if the file is damaged or belongs to another problem. */
export function loadCheckpoint(path: string, fingerprint: Fingerprint, spool?: Spool): RunState {
  return withSource(path, (source) => {
    const [header, start] = readHeader(source);
    const sections = Object.keys({ ...fingerprint, ...header.fingerprint });
    const changed = sections.filter((section) => header.fingerprint[section] !== fingerprint[section]);
    if (changed.length > 0) throw refusal(source, `belongs to another problem, which differs in ${changed.join(", ")}`);
    const { beside } = header;
    if (beside && !spool?.reopen(beside)) {
      throw refusal(source, `has its snapshots in ${snapshotsBeside(path)}, which is missing or damaged`);
    }

    let position = start;
    const numbers = (count: number): Float64Array => {
      const data = new Float64Array(count);
      for (const piece of piecesOf(data)) {
        piece.set(source.read(position, piece.length));
        position += piece.length;
      }
      return data;
    };
    let skipped = 0;
    const array = (shape: number[]): ComplexArray => {
      if (skipped >= (beside?.length ?? 0)) return { shape, data: numbers(2 * pointCount(shape)) };
      skipped += 16 * pointCount(shape);
      return spool!.add(shape);
    };
    const core = numbers(header.coreLength);
    const snapshots = header.snapshots.map(({ values, factors, error }) => {
      const [time, norm, errorEstimate] = numbers(3);
      const snapshot: Snapshot = { time, norm };
      if (values) snapshot.values = array(values);
      if (factors) snapshot.factors = { core: array(factors[0]), bases: factors.slice(1).map(array) };
      if (!Number.isNaN(errorEstimate)) snapshot.errorEstimate = errorEstimate;
      if (error !== undefined) snapshot.error = error;
      return snapshot;
    });
    if (!header.recording) return { core, snapshots };
    const { names, length, warnings } = header.recording;
    const series = Object.fromEntries(names.map((name) => [name, numbers(length)])) as Recording["series"];
    return { core, snapshots, recording: { series, warnings } };
  });
}

export function removeCheckpoint(path: string): void {
  const beside = snapshotsBeside(path);
  removeWithLeftovers(path);
  rmSync(beside, { force: true });
}
