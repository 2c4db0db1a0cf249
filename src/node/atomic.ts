/** Writes through a temporary file beside the target, so that a failure never damages an older file. */
import fs from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { InputError } from "../common/errors.js";
import type { ByteSink } from "../formats/bytes.js";
import { systemReason } from "./files.js";

/** As on Linux. A longer chain is taken for a loop. */
const MOST_LINKS = 40;
/** On Windows, a virus scanner or an indexer holds a new file for a moment. */
const RENAME_MILLISECONDS = 3000;
/** Whether a writer on another machine lives cannot be asked. One that has written nothing for this long counts as dead. */
const ABANDONED_MILLISECONDS = 7 * 24 * 3600 * 1000;

/** The file that a write to `path` reaches: through every link, whether or not that file exists yet. */
export function targetOf(path: string): string {
  for (let links = 0; links <= MOST_LINKS; links++) {
    if (!fs.existsSync(dirname(path))) return path;
    // Only the system can resolve a ".." that follows a link to a folder.
    const folder = fs.realpathSync.native(dirname(path));
    path = join(folder, basename(path));
    if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    const next = fs.readlinkSync(path);
    path = isAbsolute(next) ? next : `${folder}${sep}${next}`;
  }
  throw new Error("its links form a loop");
}

function temporaryPrefix(target: string): string {
  return `.${basename(target).slice(0, 60)}.fgle-`;
}

const thisMachine = (): string =>
  hostname()
    .replace(/[^a-z\d]/gi, "")
    .slice(0, 40);

/** A new name beside `target`. It tells which process writes the file. */
export function temporaryFor(target: string): string {
  const writer = `${thisMachine()}_${process.pid}_${Math.random().toString(36).slice(2)}`;
  return join(dirname(target), `${temporaryPrefix(target)}${writer}.tmp`);
}

/** Makes a temporary file beside `target` for as long as `look` takes. */
function withTemporary<T>(target: string, look: (temporary: string) => T): T {
  const temporary = temporaryFor(target);
  fs.closeSync(fs.openSync(temporary, "wx"));
  try {
    return look(temporary);
  } finally {
    removeTemporary(temporary);
  }
}

function removeTemporary(temporary: string): void {
  // Node tries again only if the removal is recursive.
  fs.rmSync(temporary, { force: true, recursive: true, maxRetries: 5 });
}

/** The library repeats the call for as long as the error is one that may pass. It loads only after a failure. */
async function rename(from: string, to: string): Promise<void> {
  try {
    fs.renameSync(from, to);
  } catch {
    await (await import("stubborn-fs")).default.retry.rename({ timeout: RENAME_MILLISECONDS })(from, to);
  }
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
    withTemporary(target, () => {});
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${systemReason(error)}.`);
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    const piece = bytes.subarray(done, done + 2 ** 30);
    done += fs.writeSync(descriptor, piece, 0, piece.length, position + done);
  }
}

/** An error of the system in plain words, and any other as it is. */
export function cannotWrite(path: string, error: unknown): unknown {
  const isSystemError = error instanceof Error && "errno" in error;
  return isSystemError ? new Error(`Cannot write ${path}: ${systemReason(error)}.`, { cause: error }) : error;
}

/**
 * Replaces `path` by `contents`: text, bytes, or a function that writes the file in pieces.
 * @param begun A file on the same disk that has some of the pieces already. It is renamed, or left after a failure.
 */
export async function writeAtomically(
  path: string,
  contents: string | Uint8Array | ((sink: ByteSink) => Promise<unknown>),
  begun?: string,
): Promise<void> {
  checkWritable(path);
  const target = targetOf(path);
  const older = fs.statSync(target, { throwIfNoEntry: false });
  const temporary = begun ?? temporaryFor(target);
  const descriptor = fs.openSync(temporary, begun ? "r+" : "wx");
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
    await rename(temporary, target);
  } catch (error) {
    if (!begun) removeTemporary(temporary);
    throw cannotWrite(path, error);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** Removes the temporary files in a folder whose writers have died. Other writers may be at work there. */
export function removeAbandoned(folder: string): void {
  try {
    for (const name of fs.readdirSync(folder)) {
      const [, machine, pid] = /^\..+\.fgle-([a-zA-Z\d]*)_(\d+)_\w*\.tmp$/.exec(name) ?? [];
      if (!pid) continue;
      const path = join(folder, name);
      const isDead =
        machine === thisMachine()
          ? !isRunning(Number(pid))
          : Date.now() - fs.statSync(path).mtimeMs > ABANDONED_MILLISECONDS;
      if (isDead) fs.rmSync(path, { force: true });
    }
  } catch {
    // The folder or the file may be another user's, and the run does not depend on this.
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

/** The device and the number of a file, if it exists and its disk numbers its files. */
function identityOf(path: string): string | undefined {
  if (!fs.existsSync(path)) return undefined;
  const { dev, ino } = fs.statSync(path, { bigint: true });
  return ino === 0n ? undefined : `${dev}:${ino}`;
}

/** Whether two paths name one file, present or to come: through links, or on a disk that ignores case. */
export function isSameFile(a: string, b: string): boolean {
  if (fs.existsSync(a) !== fs.existsSync(b)) return false;
  const identities = [a, b].map(identityOf);
  if (identities[0] && identities[1]) return identities[0] === identities[1];
  const [first, second] = [a, b].map(targetOf);
  if (first === second) return true;
  if (first.normalize().toLowerCase() !== second.normalize().toLowerCase()) return false;
  // Ask the disk: make a file with the one spelling, and look for it under the other.
  const stem = (target: string): string => join(dirname(target), temporaryPrefix(target));
  return withTemporary(first, (temporary) => fs.existsSync(stem(second) + temporary.slice(stem(first).length)));
}
