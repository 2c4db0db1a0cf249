/** Writes through a temporary file beside the target, so that a failure never damages an older file. */
import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ByteSink } from "../formats/bytes.js";
import { InputError } from "../problem/errors.js";
import { systemReason } from "./files.js";

/** Writing to a link replaces the file that it points to, not the link. */
function targetOf(path: string): string {
  return fs.existsSync(path) ? fs.realpathSync(path) : path;
}

function temporaryPrefix(target: string): string {
  return `.${basename(target).slice(0, 60)}.fgle-`;
}

function createTemporary(target: string): { temporary: string; descriptor: number } {
  const temporary = join(dirname(target), `${temporaryPrefix(target)}${Math.random().toString(36).slice(2)}.tmp`);
  return { temporary, descriptor: fs.openSync(temporary, "wx") };
}

/** Throws an `InputError` if `writeAtomically` would fail at once. Call it before long work. */
export function checkWritable(path: string): void {
  try {
    const target = targetOf(path);
    const existing = fs.statSync(target, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /(^|[/\\])$/.test(path)) throw new Error("it is a folder");
    if (existing && !existing.isFile()) throw new Error("it is not an ordinary file");
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    if (!fs.existsSync(dirname(target))) throw new Error(`the folder ${dirname(target)} does not exist`);
    const { temporary, descriptor } = createTemporary(target);
    fs.closeSync(descriptor);
    fs.unlinkSync(temporary);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${systemReason(error)}.`);
  }
}

function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    const piece = bytes.subarray(done, done + 2 ** 30);
    done += fs.writeSync(descriptor, piece, 0, piece.length, position + done);
  }
}

/** Replaces `path` by `contents`: text, bytes, or a function that writes the file in pieces. */
export async function writeAtomically(
  path: string,
  contents: string | Uint8Array | ((sink: ByteSink) => Promise<unknown>),
): Promise<void> {
  checkWritable(path);
  const target = targetOf(path);
  const older = fs.statSync(target, { throwIfNoEntry: false });
  const { temporary, descriptor } = createTemporary(target);
  try {
    try {
      if (typeof contents === "function") await contents((bytes, position) => writeAll(descriptor, bytes, position));
      else fs.writeFileSync(descriptor, contents);
      if (older) {
        if (older.mode !== fs.fstatSync(descriptor).mode) fs.fchmodSync(descriptor, older.mode);
        // Without this, a power cut just after the rename could lose both the old data and the new.
        fs.fdatasyncSync(descriptor);
      }
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    const isSystemError = error instanceof Error && "errno" in error;
    throw isSystemError ? new Error(`Cannot write ${path}: ${systemReason(error)}.`, { cause: error }) : error;
  }
}

/** Removes a file, and the temporary files that killed writers of it left behind. */
export function removeWithLeftovers(path: string): void {
  const target = targetOf(path);
  if (!fs.existsSync(dirname(target))) return;
  const prefix = `.${basename(target)}.fgle-`;
  const leftovers = fs.readdirSync(dirname(target)).filter((name) => name.startsWith(prefix) && name.endsWith(".tmp"));
  for (const name of [basename(target), ...leftovers]) fs.rmSync(join(dirname(target), name), { force: true });
}

/** Removes the temporary files of all killed writers in a folder. Nothing may be writing there. */
export function removeLeftovers(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    if (/^\..+\.fgle-\w+\.tmp$/.test(name)) fs.rmSync(join(folder, name), { force: true });
  }
}

/** Whether two paths name one file, through links too. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => {
    const folder = targetOf(dirname(path));
    return targetOf(join(folder, basename(path)));
  });
  return first === second;
}
