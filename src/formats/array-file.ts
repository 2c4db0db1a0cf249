/** Lists the arrays in a file. Its contents decide the format, not its name. */
import { InputError } from "../common/errors.js";
import { showName } from "../common/wording.js";
import type { ByteSource } from "./bytes.js";
import { listMat } from "./mat-read.js";
import { listNpy, listNpz } from "./npy-read.js";
import { listOctaveText } from "./octave-read.js";
import { withRemark, type StoredArray } from "./stored-array.js";
import { readTable } from "./table-read.js";
import { startsAsText } from "./text.js";

type Format = [start: RegExp, list: (source: ByteSource) => StoredArray[]];

/* eslint-disable no-control-regex */
const FORMATS: Format[] = [
  [/^\x93NUMPY/, listNpy],
  [/^PK[\x00-\x08]/, listNpz],
  [/^MATLAB \d\.\d MAT|^.{124}(\x00.IM|.\x00MI)/s, listMat],
  [/^(\xef\xbb\xbf)?([#%].*\r?\n)*[#%] (Created by Octave|name: .*\r?\n[#%] type: )/, listOctaveText],
];

const HOW_TO_SAVE = "In MATLAB or Octave, save it with -v7. In Python, use numpy.save.";

const OTHER_FORMATS: [start: RegExp, kind: string, advice?: string][] = [
  [/^\x89HDF/, "an HDF5 file"],
  [/^Octave-1-/, "in Octave's binary format"],
  [/^\x80[\x02-\x05]/, "a Python pickle"],
  [/^(\x1f\x8b|BZh|\xfd7zXZ)/, "compressed", "Unpack it first."],
];
/* eslint-enable no-control-regex */

/** Of several arrays with one name, NumPy and MATLAB load the last. */
function lastOfEachName(file: string, arrays: StoredArray[]): StoredArray[] {
  const byName = new Map<string, StoredArray>();
  for (const array of arrays) {
    const remark = `${file} holds ${showName(array.name)} more than once. The last is taken, as by NumPy and MATLAB.`;
    byName.set(array.name, byName.has(array.name) ? withRemark(array, remark) : array);
  }
  return [...byName.values()];
}

function startOf(source: ByteSource): Uint8Array {
  if (source.size === 0) throw new InputError(`${source.name} is empty.`);
  return source.read(0, Math.min(source.size, 512));
}

/** The arrays of a .npy, .npz or .mat file or of Octave's text, or `undefined` if the file is none of these. */
export function listVariables(source: ByteSource): StoredArray[] | undefined {
  const start = String.fromCharCode(...startOf(source));
  const list = FORMATS.find(([pattern]) => pattern.test(start))?.[1];
  if (list) return lastOfEachName(source.name, list(source));
  const [, kind, advice = HOW_TO_SAVE] = OTHER_FORMATS.find(([pattern]) => pattern.test(start)) ?? [];
  if (kind) throw new InputError(`${source.name} is ${kind}. ${advice}`);
  return undefined;
}

/** The same, or the one array of a table of numbers that is meant for a grid with so many axes. */
export function listArrays(source: ByteSource, axes: number): StoredArray[] {
  const variables = listVariables(source);
  if (variables) return variables;
  const table = startsAsText(startOf(source)) && readTable(source, axes);
  if (table) return [table];
  throw new InputError(
    `${source.name} is not a .npy, .npz or Level 5 .mat file, nor a table of numbers. ${HOW_TO_SAVE}`,
  );
}
