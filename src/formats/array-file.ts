import { InputError } from "../problem/errors.js";
import type { ByteSource } from "./bytes.js";
import { listMat } from "./mat-read.js";
import { listNpy, listNpz } from "./npy-read.js";
import type { StoredArray } from "./stored-array.js";

const HOW_TO_SAVE = "In MATLAB or Octave, save it with -v7. In Python, use numpy.save.";

/**
 * The arrays in a .npy, .npz or .mat file, from their headers alone. The contents decide the format, not the name.
 * @param advice What to say if it is none of these.
 */
export function listArrays(source: ByteSource, advice = HOW_TO_SAVE): StoredArray[] {
  const start = String.fromCharCode(...source.read(0, Math.min(source.size, 128)));
  if (start.startsWith("\x93NUMPY")) return listNpy(source);
  if (start.startsWith("PK")) return listNpz(source);
  if (start.startsWith("MATLAB") || ["IM", "MI"].includes(start.slice(126))) return listMat(source);
  if (source.size === 0) throw new InputError(`${source.name} is empty.`);
  const kind = start.startsWith("\x89HDF")
    ? "an HDF5 file"
    : /^(# Created by Octave|Octave-1-)/.test(start)
      ? "in Octave's own format"
      : "not a .npy, .npz or Level 5 .mat file";
  throw new InputError(`${source.name} is ${kind}. ${advice}`);
}
