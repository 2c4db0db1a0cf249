/** NumPy's .npy format, versions 1 to 3, alone or in an .npz archive. Pickles are never loaded. */
import { pointCount } from "../problem/grid.js";
import { showName, showShape } from "../problem/wording.js";
import { chunksOf, Cursor, damaged, viewOf, type ByteSource } from "./bytes.js";
import { NPY_MAGIC } from "./npz-write.js";
import { isNumberType, readRuns, widthOf, type StoredArray } from "./stored-array.js";
import { readZip, type ZipMember } from "./zip-read.js";

const LONGEST_HEADER = 2 ** 16;

function readHeader(cursor: Cursor): { descr: string; shape: number[]; fortranOrder: boolean } {
  const start = cursor.read(8);
  const version = start[6];
  if (NPY_MAGIC.some((byte, k) => start[k] !== byte) || version < 1 || version > 3) {
    throw damaged(cursor.name, "an array does not start as a .npy file does");
  }
  const length = version === 1 ? viewOf(cursor.read(2)).getUint16(0, true) : viewOf(cursor.read(4)).getUint32(0, true);
  if (length > LONGEST_HEADER) throw damaged(cursor.name, `an array claims a header of ${length} bytes`);

  const header = new TextDecoder().decode(cursor.read(length)).replace(/\s/g, "").replaceAll('"', "'");
  const descr = /'descr':(?:'([^']*)'|\[)/.exec(header);
  const order = /'fortran_order':(True|False)/.exec(header);
  const shape = /'shape':\(((?:\d{1,30}L?,){0,64}(?:\d{1,30}L?)?)\)/.exec(header);
  if (!descr || !order || !shape) throw damaged(cursor.name, "the header of an array cannot be read");
  return { descr: descr[1] ?? "", shape: shape[1].match(/\d+/g)?.map(Number) ?? [], fortranOrder: order[1] === "True" };
}

function describe({ name, size, open }: ZipMember): StoredArray {
  const cursor = open();
  const { descr, shape, fortranOrder } = readHeader(cursor);
  const [, order, kind, digits] = /^([<>|=]?)([a-zA-Z])(\d*)$/.exec(descr) ?? [];
  const type = { c: `f${Number(digits) / 2}`, b: "u1", U: "u4" }[kind] ?? `${kind}${digits}`;
  if (!isNumberType(type)) {
    const known = { O: "Python objects", f: "long doubles", c: "long doubles" }[kind];
    return { name, shape, fortranOrder, content: known ?? "records, dates or bytes", runs: () => [] };
  }

  const count = pointCount(shape) * (kind === "c" ? 2 : kind === "U" ? Number(digits) : 1);
  const [needed, present] = [count * widthOf(type), size - cursor.position];
  if (needed !== present) {
    throw damaged(
      cursor.name,
      `${showName(name)} is ${showShape(shape)} and so needs ${needed} bytes, but has ${present}`,
    );
  }
  function* runs(): ReturnType<typeof readRuns> {
    const data = open();
    readHeader(data);
    if (isNumberType(type)) yield* readRuns(data, count, type, order === ">", kind === "c" ? "interleaved" : "real");
    data.finish();
  }
  return { name, shape, fortranOrder, content: kind === "U" ? "text" : "numbers", runs };
}

export function listNpy(source: ByteSource): StoredArray[] {
  const open = (): Cursor => new Cursor(source.name, chunksOf(source, 0, source.size));
  return [describe({ name: "array", size: source.size, open })];
}

export function listNpz(source: ByteSource): StoredArray[] {
  return readZip(source)
    .filter(({ name }) => name.endsWith(".npy") && !name.startsWith("__MACOSX/"))
    .map((member) => describe({ ...member, name: member.name.slice(0, -4) }));
}
