/** An array in a file, whatever the file's format, number type and order. */
import { InputError } from "../common/errors.js";
import { showName, showShape } from "../common/wording.js";
import { pointCount } from "../problem/grid.js";
import { LIMITS } from "../problem/limits.js";
import type { ComplexArray } from "../problem/types.js";
import { CHUNK_BYTES, type Cursor } from "./bytes.js";

export interface Run {
  part: "real" | "imaginary" | "interleaved";
  numbers: ArrayLike<number>;
}

export interface StoredArray {
  name: string;
  shape: number[];
  /** `"numbers"`, `"text"`, or what else it is, such as `"a struct"`. */
  content: string;
  /** Of a container that is not read, such as a struct: the most values that it could hold. */
  room?: number;
  /** What to tell whoever takes this array, as a sentence: that it is the last of two with its name, for example. */
  remark?: string;
  /** Of a table: the lines that may name its columns, and whether its first row is 0, 1, …, as pandas would head them. */
  heading?: { names: string[][]; mayBeFirstRow: boolean };
  /** The first index runs fastest. */
  fortranOrder: boolean;
  /** The numbers, or character codes, in the file's order. Nothing is read until this is called. */
  runs(): Iterable<Run>;
  /** Of complex doubles that lie in the file as in memory: any run of them, with no check of a checksum. */
  doubles?(first: number, count: number): Float64Array;
}

export function withRemark(array: StoredArray, remark: string): StoredArray {
  return { ...array, remark: array.remark ? `${array.remark} ${remark}` : remark };
}

/** The `room` of a container of this size, if it holds singles or doubles behind the shortest of headers. */
export function roomIn(bytes: number): number {
  return (bytes - 128) / 4;
}

export function squeezed(shape: readonly number[]): number[] {
  return shape.filter((size) => size !== 1);
}

/** Whether it has the extent of a function on so many axes, unlike a number, a pair such as [low, high], or text. */
export function isField({ shape, content }: StoredArray, axes: number): boolean {
  return content === "numbers" && (axes === 1 || squeezed(shape).length > 1) && pointCount(shape) > 2;
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const finite = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return (bits & 0x8000 ? -1 : 1) * (exponent < 31 ? finite : fraction ? NaN : Infinity);
}

/** By NumPy's codes: a kind, and a width in bytes. */
const DECODERS = {
  b1: (buffer) => new Uint8Array(buffer).map(Math.sign),
  f2: (buffer) => Float64Array.from(new Uint16Array(buffer), fromHalf),
  f4: (buffer) => new Float32Array(buffer),
  f8: (buffer) => new Float64Array(buffer),
  i1: (buffer) => new Int8Array(buffer),
  i2: (buffer) => new Int16Array(buffer),
  i4: (buffer) => new Int32Array(buffer),
  i8: (buffer) => Float64Array.from(new BigInt64Array(buffer), Number),
  u1: (buffer) => new Uint8Array(buffer),
  u2: (buffer) => new Uint16Array(buffer),
  u4: (buffer) => new Uint32Array(buffer),
  u8: (buffer) => Float64Array.from(new BigUint64Array(buffer), Number),
} satisfies Record<string, (buffer: ArrayBuffer) => ArrayLike<number>>;

export type NumberType = keyof typeof DECODERS;

export function isNumberType(code: string): code is NumberType {
  return Object.hasOwn(DECODERS, code);
}

export function widthOf(type: NumberType): number {
  return Number(type[1]);
}

/** Reads `count` numbers in pieces. */
export function* readRuns(
  cursor: Cursor,
  count: number,
  type: NumberType,
  bigEndian: boolean,
  part: Run["part"],
): Generator<Run> {
  const width = widthOf(type);
  for (let left = count * width; left > 0; left -= CHUNK_BYTES) {
    const bytes = cursor.read(Math.min(left, CHUNK_BYTES));
    // Reversing the bytes and then the numbers swaps the bytes of each number.
    const numbers = DECODERS[type]((bigEndian ? bytes.reverse() : bytes).buffer);
    yield { part, numbers: bigEndian ? numbers.reverse() : numbers };
  }
}

/** Reads `array[first], array[first + 1], …` as complex arrays in C order, and keeps no other part of it. */
export function readSlabs(array: StoredArray, first = 0): ComplexArray[] {
  const [count, ...shape] = array.shape;
  const size = pointCount(shape);
  if (size > LIMITS.arrayPoints) {
    throw new InputError(
      `${showName(array.name)} is ${showShape(shape)}, but the limit is ${LIMITS.arrayPoints} points.`,
    );
  }
  const slabs = Array.from({ length: count - first }, () => ({ shape: [...shape], data: new Float64Array(2 * size) }));
  if (array.doubles) {
    let passed = 0;
    for (const run of array.runs()) {
      for (let rest = run.numbers as Float64Array; rest.length > 0;) {
        const piece = rest.subarray(0, 2 * size - (passed % (2 * size)));
        slabs[Math.floor(passed / (2 * size)) - first]?.data.set(piece, passed % (2 * size));
        [passed, rest] = [passed + piece.length, rest.subarray(piece.length)];
      }
    }
    return slabs;
  }

  // An odometer over the axes, fastest first, follows the place of each number as a slab and an offset in it.
  const axes = array.shape.map((length, axis) => ({
    length,
    index: 0,
    slabStep: axis === 0 ? 1 : 0,
    offsetStep: axis === 0 ? 0 : 2 * pointCount(array.shape.slice(axis + 1)),
  }));
  if (!array.fortranOrder) axes.reverse();
  let [slab, offset] = [-first, 0];
  for (const { part, numbers } of array.runs()) {
    const width = part === "interleaved" ? 2 : 1;
    const shift = part === "imaginary" ? 1 : 0;
    for (let k = 0; k < numbers.length; k += width) {
      if (slab >= 0) {
        slabs[slab].data[offset + shift] = numbers[k];
        if (width === 2) slabs[slab].data[offset + 1] = numbers[k + 1];
      }
      for (let turning = 0; turning < axes.length; turning++) {
        const axis = axes[turning];
        const move = ++axis.index < axis.length ? 1 : 1 - axis.length;
        slab += move * axis.slabStep;
        offset += move * axis.offsetStep;
        if (move === 1) break;
        axis.index = 0;
      }
    }
  }
  return slabs;
}

export function readArray(array: StoredArray): ComplexArray {
  return readSlabs({ ...array, shape: [1, ...array.shape] })[0];
}

/** The real parts, in C order. */
export function readReals(array: StoredArray): Float64Array {
  const { data } = readArray(array);
  return new Float64Array(data.length / 2).map((_, k) => data[2 * k]);
}
