/** Octave's text format, which its `save` writes by default: for each variable, lines of `# key: value`, then data. */
import { InputError } from "../common/errors.js";
import { showName, showShape, showValue } from "../common/wording.js";
import { pointCount } from "../problem/grid.js";
import { LIMITS } from "../problem/limits.js";
import { damaged, type ByteSource } from "./bytes.js";
import { NumberList, parseNumber, wordsOf } from "./number-text.js";
import type { StoredArray } from "./stored-array.js";
import { linesOf } from "./text.js";

const NUMERIC = /^((float )?(complex )?(scalar|(diagonal )?matrix)|u?int\d+ (scalar|matrix)|bool( matrix)?|.*range)$/;

/** A variable, or a member of one: these follow their container, and look like any other variable. */
interface Entry {
  name: string;
  type: string;
  keys: Map<string, number>;
  /** Given after `ndims`. The data is then in Fortran order, and otherwise by rows. */
  sizes?: number[];
  numbers: NumberList;
  text: string;
}

function* entriesOf(source: ByteSource): Generator<Entry> {
  let entry: Entry | undefined;
  let textLeft = 0;
  for (const [number, line] of linesOf(source)) {
    const [, key, value] = (textLeft <= 0 && /^[#%] (\w+): (.*)/.exec(line.trimEnd())) || [];
    if (key === "name") {
      if (entry) yield entry;
      entry = { name: value, type: "", keys: new Map(), numbers: new NumberList(source.name), text: "" };
    } else if (!entry) continue;
    else if (key === "type") entry.type = value.replace(/^global /, "");
    else if (key) {
      entry.keys.set(key, Number(value));
      if (key === "length" && entry.type.endsWith("string")) textLeft = Number(value);
    } else if (textLeft > 0) {
      entry.text += line;
      textLeft -= new TextEncoder().encode(line).length + 1;
    } else if (entry.keys.has("ndims") && !entry.sizes) entry.sizes = wordsOf(line).map(Number);
    else if (NUMERIC.test(entry.type) && !/^[#%]/.test(line)) {
      for (const word of wordsOf(line)) {
        const parsed = parseNumber(word);
        if (!parsed) throw new InputError(`${source.name}, line ${number}: ${showValue(word)} is not a number.`);
        entry.numbers.push(parsed);
      }
    }
  }
  if (entry) yield entry;
}

function shapeOf({ sizes, keys }: Entry): number[] {
  return sizes ?? [keys.get("rows") ?? 1, keys.get("columns") ?? 1];
}

/** The number of entries that belong directly to this one. */
function memberCount(entry: Entry): number {
  if (entry.type === "cell") return pointCount(shapeOf(entry));
  return entry.type.endsWith("string") ? 0 : (entry.keys.get("length") ?? 0);
}

function numericArray(file: string, entry: Entry): StoredArray {
  const { name, type, numbers } = entry;
  const shape = shapeOf(entry);
  const [isRange, isDiagonal] = [type.endsWith("range"), type.includes("diagonal")];
  const needed = isRange ? 3 : isDiagonal ? Math.min(...shape) : pointCount(shape);
  if (!shape.every((size) => Number.isInteger(size) && size >= 0) || numbers.count < needed) {
    throw damaged(file, `${showName(name)} is ${showShape(shape)}, but has ${numbers.count} numbers`);
  }
  const array = { name, shape, content: "numbers", fortranOrder: !!entry.sizes };
  if (isDiagonal) return { ...array, content: "a diagonal matrix", room: pointCount(shape), runs: () => [] };
  if (isRange) {
    const [base, , limit, , step] = Array.from(numbers.runs()[0].numbers);
    const length = Math.floor((limit - base) / step + 1 + 1e-9);
    const values = (): Float64Array => new Float64Array(length).map((_, k) => base + k * step);
    return length > 0 && length <= LIMITS.arrayPoints
      ? { ...array, shape: [1, length], runs: () => [{ part: "real", numbers: values() }] }
      : { ...array, content: "a range", runs: () => [] };
  }
  if (numbers.count > needed) throw damaged(file, `${showName(name)} has more data than its shape calls for`);
  return { ...array, runs: () => numbers.runs() };
}

function arrayOf(file: string, entry: Entry): StoredArray {
  const { name, type, text } = entry;
  if (NUMERIC.test(type)) return numericArray(file, entry);
  const array = { name, shape: shapeOf(entry), fortranOrder: true, runs: () => [] };
  if (type.endsWith("string")) {
    const codes = (): number[] => Array.from(text, (character) => character.charCodeAt(0));
    return { ...array, shape: [1, text.length], content: "text", runs: () => [{ part: "real", numbers: codes() }] };
  }
  if (type.startsWith("sparse")) return { ...array, content: "a sparse matrix", room: pointCount(array.shape) };
  return { ...array, content: type === "cell" ? "a cell array" : type.endsWith("struct") ? "a struct" : "an object" };
}

export function listOctaveText(source: ByteSource): StoredArray[] {
  const arrays: StoredArray[] = [];
  let membersLeft = 0;
  for (const entry of entriesOf(source)) {
    if (membersLeft > 0) {
      const container = arrays[arrays.length - 1];
      container.room = (container.room ?? 0) + pointCount(shapeOf(entry));
      membersLeft--;
    } else if (arrays.push(arrayOf(source.name, entry)) > LIMITS.fileArrays) {
      throw new InputError(`${source.name} has more than ${LIMITS.fileArrays} variables.`);
    }
    membersLeft += memberCount(entry);
  }
  return arrays;
}
