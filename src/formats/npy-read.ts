/** NumPy's .npy format, versions 1 to 3, alone or in an .npz archive. Pickles are never loaded. */
import { InputError } from "../common/errors.js";
import { showName, showShape, showValue } from "../common/wording.js";
import { pointCount } from "../problem/grid.js";
import { chunksOf, Cursor, damaged, orRefusal, viewOf, type ByteSource } from "./bytes.js";
import { NPY_MAGIC } from "./npz-write.js";
import { isNumberType, readRuns, roomIn, widthOf, withRemark, type StoredArray } from "./stored-array.js";
import { readZip, type ZipMember } from "./zip-read.js";

const LONGEST_HEADER = 2 ** 16;

/** The letters and names that `numpy.dtype` takes for a kind and a width, as on 64-bit Linux. */
const TYPE_NAMES = {
  b1: "? bool bool_ bool8",
  i1: "b byte int8",
  i2: "h short int16",
  i4: "i intc int32",
  i8: "l q p int int_ intp long longlong int64",
  u1: "B ubyte uint8",
  u2: "H ushort uint16",
  u4: "I uintc uint32",
  u8: "L Q P uint uintp ulong ulonglong uint64",
  f2: "e half float16",
  f4: "f single float32",
  f8: "d double float float_ float64",
  f16: "g longdouble float128",
  c8: "F csingle singlecomplex complex64",
  c16: "D cdouble cfloat complex complex_ complex128",
  c32: "G clongdouble complex256",
  O: "object object_",
};

const OTHER_KINDS: Record<string, string | undefined> = {
  O: "Python objects",
  f: "long doubles",
  c: "long doubles",
  M: "dates",
  m: "spans of time",
  S: "bytes",
  V: "records",
};

function parseType(descr: string): { kind: string; size: number; bigEndian: boolean } {
  const name = descr.replace(/^[<>|=]/, "");
  const code = Object.entries(TYPE_NAMES).find(([, names]) => names.split(" ").includes(name))?.[0] ?? name;
  const [, kind = "", digits] = /^([a-zA-Z])(\d*)(\[\w+\])?$/.exec(code) ?? [];
  return { kind, size: Number(digits), bigEndian: descr.startsWith(">") };
}

function startsAsNpy(bytes: Uint8Array): boolean {
  return NPY_MAGIC.every((byte, k) => bytes[k] === byte);
}

function readHeader(cursor: Cursor): { descr: string; shape: number[]; fortranOrder: boolean } {
  const start = cursor.read(8);
  const version = start[6];
  if (!startsAsNpy(start) || version < 1 || version > 3) {
    throw damaged(cursor.name, "an array does not start as a .npy file does");
  }
  const length = version === 1 ? viewOf(cursor.read(2)).getUint16(0, true) : viewOf(cursor.read(4)).getUint32(0, true);
  if (length > LONGEST_HEADER) throw damaged(cursor.name, `an array claims a header of ${length} bytes`);

  const header = new TextDecoder().decode(cursor.read(length)).replace(/\s/g, "").replaceAll('"', "'");
  const descr = /'descr':(?:u?'([^']*)'|\[)/.exec(header);
  const order = /'fortran_order':(True|False)/.exec(header);
  const shape = /'shape':\(((?:\d{1,30}L?,){0,64}(?:\d{1,30}L?)?)\)/.exec(header);
  if (!descr || !order || !shape) throw damaged(cursor.name, "the header of an array cannot be read");
  return {
    descr: descr[1] ?? "V",
    shape: shape[1].match(/\d+/g)?.map(Number) ?? [],
    fortranOrder: order[1] === "True",
  };
}

/** `spare` counts the bytes after the array, which only a file of its own may have. */
function describe(
  { name, size, open, read }: Omit<ZipMember, "archiveStart">,
  isAlone = false,
): { array: StoredArray; spare: number } {
  const cursor = open();
  const { descr, shape, fortranOrder } = readHeader(cursor);
  const present = size - cursor.position;
  const { kind, size: width, bigEndian } = parseType(descr);
  const type = { c: `f${width / 2}`, U: "u4" }[kind] ?? `${kind}${width}`;
  if (!isNumberType(type)) {
    const content = OTHER_KINDS[kind] ?? `the unknown type ${showValue(descr)}`;
    const room = kind === "O" || kind === "V" ? roomIn(present) : undefined;
    return { array: { name, shape, fortranOrder, content, room, runs: () => [] }, spare: 0 };
  }

  const count = pointCount(shape) * (kind === "c" ? 2 : kind === "U" ? width : 1);
  const needed = count * widthOf(type);
  if (!(isAlone ? needed <= present : needed === present)) {
    throw damaged(
      cursor.name,
      `${showName(name)} is ${showShape(shape)} and so needs ${needed} bytes, but has ${present}`,
    );
  }
  function* runs(): ReturnType<typeof readRuns> {
    const data = open();
    readHeader(data);
    if (isNumberType(type)) yield* readRuns(data, count, type, bigEndian, kind === "c" ? "interleaved" : "real");
    if (!isAlone) data.finish();
  }
  const content = kind === "U" ? "text" : "numbers";
  const array: StoredArray = { name, shape, fortranOrder, content, runs };
  if (read && descr === "<c16" && !fortranOrder) {
    array.doubles = (first, length) => new Float64Array(read(cursor.position + 8 * first, 8 * length).buffer);
  }
  return { array, spare: present - needed };
}

export function listNpy(source: ByteSource): StoredArray[] {
  const open = (): Cursor => new Cursor(source.name, chunksOf(source, 0, source.size));
  const { array, spare } = describe({ name: "array", size: source.size, open }, true);
  if (spare === 0) return [array];
  const isAnother = startsAsNpy(source.read(source.size - spare, Math.min(spare, NPY_MAGIC.length)));
  const rest = isAnother ? "several arrays, saved one after another" : `${spare} more bytes after its array`;
  return [withRemark(array, `${source.name} holds ${rest}. The first array is taken, as by numpy.load.`)];
}

/**
 * NumPy goes by a member's first bytes, not its name. One that cannot be opened counts only if it is named as an array.
 */
function isArray({ name, open }: ZipMember): boolean {
  return name.endsWith(".npy") || orRefusal(() => startsAsNpy(open().read(NPY_MAGIC.length))) === true;
}

export function listNpz(source: ByteSource): StoredArray[] {
  const members = readZip(source).filter(({ name }) => !name.startsWith("__MACOSX/") && !name.endsWith("/"));
  const arrays = members.filter(isArray).map((member) => {
    const { array } = describe({ ...member, name: member.name.replace(/\.npy$/, "") });
    const remark = `${source.name} has other data before its last archive. That archive is read, as by numpy.load.`;
    return member.archiveStart > 0 ? withRemark(array, remark) : array;
  });
  if (arrays.length > 0 || members.length === 0) return arrays;
  throw new InputError(
    members.some(({ name }) => name === "xl/workbook.xml" || name === "content.xml")
      ? `${source.name} is a spreadsheet. Save it as CSV.`
      : `${source.name} is a zip archive that holds ${showValue(members.map(({ name }) => name))}, and no .npy file. Unpack it first.`,
  );
}
