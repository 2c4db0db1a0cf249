/**
 * Holds the snapshots of a run: in memory while they are few, and then in a file. That file has them where an .npz
 * has `u`, so on the full grid it becomes the result, and nothing is written twice.
 */
import fs from "node:fs";
import { arrayInFile } from "../formats/blocks.js";
import { chunksOf, piecesOf, type ByteSource } from "../formats/bytes.js";
import { crc32 } from "../formats/checksums.js";
import { LEADING_POSITION } from "../formats/npz-write.js";
import { resultFormat } from "../formats/result-write.js";
import type { Written } from "../formats/zip-write.js";
import { pointCount } from "../problem/grid.js";
import type { ComplexArray, ResolvedProblem } from "../problem/types.js";
import type { Snapshot } from "../solver/result.js";
import { withArrays } from "../solver/snapshot.js";
import { cannotWrite, targetOf, temporaryFor, writeAll } from "./atomic.js";
import { sourceOf } from "./files.js";
import { heldBytes, memoryBytes, snapshotsBeside } from "./result-room.js";

interface Entry {
  /** Of its bytes, among those of all the arrays. */
  offset: number;
  /** Until they are in the file. */
  numbers?: Float64Array;
}

export interface SpoolOptions {
  /** The snapshots then lie beside this checkpoint, for as long as it exists. */
  checkpoint?: string;
  /** Is called once there is a file to clear away. */
  onFile?(): void;
}

export class Spool {
  private file?: { path: string; descriptor: number };
  private readonly entries = new Map<ComplexArray, Entry>();
  private readonly waiting: Entry[] = [];
  private written: Written = { length: 0, crc: 0 };
  private length = 0;
  private readonly heldBytes: number;

  /** @param out The result's file. */
  constructor(
    private readonly out: string,
    problem: ResolvedProblem,
    private readonly options: SpoolOptions = {},
  ) {
    this.heldBytes = heldBytes(problem, resultFormat(out));
  }

  /** The same snapshot, with arrays that can be read until `close`. The latest one stays in memory. */
  readonly keep = (snapshot: Snapshot): Snapshot => {
    try {
      if (this.file || this.length > this.heldBytes) this.flush();
    } catch (error) {
      // The run is worth more than the memory. The disk may have room again later, or another disk may.
      if (this.length - this.written.length > memoryBytes() / 2) throw cannotWrite(this.out, error);
    }
    return withArrays(snapshot, (array) => (this.entries.has(array) ? array : this.add(array.shape, array.data)));
  };

  /** The next array. Without `numbers`, it is in the file that was reopened. */
  add(shape: number[], numbers?: Float64Array): ComplexArray {
    const entry: Entry = { offset: this.length, numbers };
    this.length += 16 * pointCount(shape);
    if (numbers) this.waiting.push(entry);
    const array = arrayInFile(
      shape,
      (first, count) =>
        entry.numbers?.subarray(first, first + count) ??
        new Float64Array(this.source().read(LEADING_POSITION + entry.offset + 8 * first, 8 * count).buffer),
    );
    this.entries.set(array, entry);
    return array;
  }

  /** For a checkpoint: how much of the arrays is safe in the file beside it, if any. */
  secure(): Written | undefined {
    if (this.written.length === 0 || !this.hasItsName()) return undefined;
    try {
      fs.fdatasyncSync(this.file!.descriptor);
    } catch (error) {
      throw cannotWrite(this.file!.path, error);
    }
    return this.written;
  }

  /** Takes up the file beside the checkpoint. Returns false if that does not begin with what `secure` told of. */
  reopen(written: Written): boolean {
    const path = snapshotsBeside(this.options.checkpoint!);
    if ((fs.statSync(path, { throwIfNoEntry: false })?.size ?? 0) < LEADING_POSITION + written.length) return false;
    this.open(path, "r+");
    this.written = written;
    let crc = 0;
    for (const chunk of chunksOf(this.source(), LEADING_POSITION, written.length)) crc = crc32(chunk, crc);
    return crc === written.crc;
  }

  /** The file, if it holds the values of just these snapshots. It is then an .npz that lacks all but the data of `u`. */
  asResult(snapshots: readonly Snapshot[]): { path: string; written: Written } | undefined {
    const arrays = [...this.entries.keys()];
    const isSame = arrays.length === snapshots.length && arrays.every((array, k) => array === snapshots[k].values);
    if (!isSame || !this.hasItsName()) return undefined;
    this.flush();
    // A run that was killed may have gone further.
    fs.ftruncateSync(this.file!.descriptor, LEADING_POSITION + this.length);
    return { path: this.file!.path, written: this.written };
  }

  /** Leaves it empty, as it began. */
  readonly close = (): void => {
    this.entries.clear();
    [this.waiting.length, this.length, this.written] = [0, 0, { length: 0, crc: 0 }];
    if (!this.file) return;
    const { checkpoint } = this.options;
    const isSpare = this.hasItsName() && (checkpoint === undefined || !fs.existsSync(checkpoint));
    fs.closeSync(this.file.descriptor);
    if (isSpare) fs.rmSync(this.file.path, { force: true });
    this.file = undefined;
    process.off("exit", this.close);
  };

  private flush(): void {
    if (!this.file) this.create();
    for (; this.waiting.length > 0; this.waiting.shift()!.numbers = undefined) {
      let { length, crc } = this.written;
      for (const piece of piecesOf(this.waiting[0].numbers!)) {
        writeAll(this.file!.descriptor, piece, LEADING_POSITION + length);
        [length, crc] = [length + piece.length, crc32(piece, crc)];
      }
      this.written = { length, crc };
    }
  }

  private create(): void {
    const { checkpoint } = this.options;
    const path = checkpoint === undefined ? temporaryFor(targetOf(this.out)) : snapshotsBeside(checkpoint);
    fs.rmSync(path, { force: true });
    this.open(path, "wx+");
  }

  private open(path: string, flags: string): void {
    this.file = { path, descriptor: fs.openSync(path, flags) };
    process.on("exit", this.close);
    this.options.onFile?.();
  }

  private source(): ByteSource {
    return sourceOf(this.file!.path, this.file!.descriptor, LEADING_POSITION + this.written.length);
  }

  /** A file that was removed or replaced can still be read, but it is no longer at its path. */
  private hasItsName(): boolean {
    if (!this.file || !fs.existsSync(this.file.path)) return false;
    return fs.statSync(this.file.path).ino === fs.fstatSync(this.file.descriptor).ino;
  }
}
