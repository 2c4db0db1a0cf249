/** Saves the result of a solve that may have taken all night, in another place if need be. */
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { MatSizeError } from "../formats/mat-write.js";
import type { Result } from "../solver/result.js";
import { writeResultFile, type WriteOptions } from "./result-file.js";

/**
 * Returns the file and its notices. The ranks of `adaptive`, and so whether a .mat file can hold them, are known only
 * now: if it cannot, the file is an .npz beside it.
 */
async function saveInAnyFormat(path: string, result: Result, options: WriteOptions): Promise<[string, string[]]> {
  try {
    return [path, await writeResultFile(path, result, options)];
  } catch (error) {
    const file = `${path}.npz`;
    if (!(error instanceof MatSizeError) || existsSync(file)) throw error;
    return [file, [`${error.message} The result is in ${file}.`, ...(await writeResultFile(file, result, options))]];
  }
}

/** If the disk has filled or the folder has gone, this throws an error that names a copy in the temporary folder. */
export async function saveOrRescue(path: string, result: Result, options: WriteOptions): Promise<[string, string[]]> {
  try {
    return await saveInAnyFormat(path, result, options);
  } catch (error) {
    let folder: string | undefined;
    let file: string;
    try {
      folder = mkdtempSync(join(tmpdir(), "fgle-rescued-"));
      [file] = await saveInAnyFormat(join(folder, basename(path)), result, options);
    } catch {
      if (folder) rmSync(folder, { recursive: true, force: true });
      throw error;
    }
    throw new Error(`${(error as Error).message} The result is in ${file} instead.`, { cause: error });
  }
}
