// A problem as the host states it. `fgle.h` gives the layouts.
import { Formula } from "../formula/formula";
import { isAccessible } from "./buffers";
import { MAX_AXES } from "./memory";

export const enum Tag {
  Method = 1,
  Axis,
  Accuracy,
  Nu,
  Eta,
  Kappa,
  Xi,
  Gamma,
  End,
  Steps,
  Rank,
  Substeps,
  Tolerance,
  Start,
  Operator,
  Potential,
  Reaction,
  Source,
}

/** The values of an axis's record. */
export const enum AxisKey {
  Low,
  High,
  Intervals,
  Order,
  Boundary,
  Count,
}

/** `fgle_settings` has the method, the count of axes and their boundary; the tags from accuracy to tolerance; and the axes. */
const SHORT_FORM_AXES = 3 + Tag.Tolerance - Tag.Accuracy + 1;
const SHORT_FORM_LENGTH = SHORT_FORM_AXES + AxisKey.Boundary * MAX_AXES;
/** Products of three numbers must not overflow. */
const LARGEST_NUMBER: f64 = 1e100;

function isModerate(value: f64): bool {
  return abs(value) <= LARGEST_NUMBER;
}

export function isWhole(value: f64, least: f64, most: f64): bool {
  return value >= least && value <= most && value == Math.floor(value);
}

/** The records of a problem, in their right form but not yet checked for their meaning. */
@final
export class Records {
  axes: i32 = 0;
  private readonly numbers: StaticArray<f64> = new StaticArray<f64>(Tag.Potential).fill(0);
  private readonly axisNumbers: StaticArray<f64> = new StaticArray<f64>(MAX_AXES * AxisKey.Count).fill(0);
  private readonly programs: StaticArray<Formula | null> = new StaticArray<Formula | null>(
    Tag.Source - Tag.Potential + 1,
  );

  /** Null if the `length` doubles at `address` are not records. */
  static read(address: usize, length: i32): Records | null {
    if (length < 0 || !isAccessible(address, 8.0 * length)) return null;
    const records = new Records();
    records.numbers[Tag.Accuracy] = 2;
    for (let left = length, seen = 0; left > 0;) {
      if (left < 2 || !isWhole(load<f64>(address), Tag.Method, Tag.Source)) return null;
      if (!isWhole(load<f64>(address, 8), 1, left - 2)) return null;
      const tag = <Tag>load<f64>(address);
      const count = <i32>load<f64>(address, 8);
      if ((tag != Tag.Axis && seen & (1 << tag)) || !records.take(tag, address + 16, count)) return null;
      seen |= 1 << tag;
      left -= count + 2;
      address += 8 * <usize>(count + 2);
    }
    return records;
  }

  private take(tag: Tag, values: usize, count: i32): bool {
    if (tag >= Tag.Potential) {
      this.programs[tag - Tag.Potential] = count & 1 ? null : Formula.decode(values, count / 2);
      return this.program(tag) != null;
    }
    for (let k = 0; k < count; k++) if (!isModerate(load<f64>(values + 8 * <usize>k))) return false;
    if (tag != Tag.Axis) {
      this.numbers[tag] = load<f64>(values);
      return count == 1;
    }
    if (count != AxisKey.Count || this.axes == MAX_AXES) return false;
    for (let key = 0; key < count; key++)
      this.axisNumbers[this.axes * count + key] = load<f64>(values + 8 * <usize>key);
    this.axes++;
    return true;
  }

  /** From an `fgle_settings`. Null if it is not one. */
  static readShortForm(address: usize, count: i32): Records | null {
    if (count != SHORT_FORM_LENGTH || !isAccessible(address, 8 * count)) return null;
    const values = new StaticArray<f64>(count);
    for (let k = 0; k < count; k++) if (!isModerate((values[k] = load<f64>(address + 8 * <usize>k)))) return null;
    if (!isWhole(values[1], 2, MAX_AXES) || !isWhole(values[2], 0, 1) || values[3] == 0) return null;
    const records = new Records();
    records.numbers[Tag.Method] = values[0];
    records.axes = <i32>values[1];
    for (let tag = Tag.Accuracy; tag <= Tag.Tolerance; tag++) records.numbers[tag] = values[3 + tag - Tag.Accuracy];
    for (let axis = 0; axis < MAX_AXES; axis++) {
      for (let key = 0; key < AxisKey.Count; key++) {
        const value = key == AxisKey.Boundary ? values[2] : values[SHORT_FORM_AXES + key * MAX_AXES + axis];
        records.axisNumbers[axis * AxisKey.Count + key] = value;
      }
    }
    return records;
  }

  number(tag: Tag): f64 {
    return this.numbers[tag];
  }

  ofAxis(axis: i32, key: AxisKey): f64 {
    return this.axisNumbers[axis * AxisKey.Count + key];
  }

  program(tag: Tag): Formula | null {
    return this.programs[tag - Tag.Potential];
  }

  /**
   * The numbers by which a saved state knows its problem. For one that has a short form, they are that form, which is what
   * stored states hold. Any other has −1 for its boundary, and more numbers at the end.
   */
  identity(): StaticArray<f64> {
    const boundary = this.ofAxis(0, AxisKey.Boundary);
    let isShort = this.axes > 1 && boundary <= 1 && this.number(Tag.Start) == 0 && this.number(Tag.Operator) == 0;
    let length = SHORT_FORM_LENGTH + MAX_AXES + 2;
    for (let axis = 1; axis < this.axes; axis++) isShort = isShort && this.ofAxis(axis, AxisKey.Boundary) == boundary;
    for (let k = 0; k < this.programs.length; k++) {
      const program = this.programs[k];
      isShort = isShort && program == null;
      length += 1 + (program == null ? 0 : 2 * program.length);
    }

    const identity = new StaticArray<f64>(isShort ? SHORT_FORM_LENGTH : length);
    let next = 0;
    identity[next++] = this.number(Tag.Method);
    identity[next++] = this.axes;
    identity[next++] = isShort ? boundary : -1;
    for (let tag = Tag.Accuracy; tag <= Tag.Tolerance; tag++) identity[next++] = this.number(tag);
    const keys = isShort ? AxisKey.Boundary : AxisKey.Count;
    for (let key = 0; key < keys; key++) {
      for (let axis = 0; axis < MAX_AXES; axis++) identity[next++] = this.ofAxis(axis, key);
    }
    if (isShort) return identity;
    identity[next++] = this.number(Tag.Start);
    identity[next++] = this.number(Tag.Operator);
    for (let tag = Tag.Potential; tag <= Tag.Source; tag++) {
      const program = this.program(tag);
      const instructions = program == null ? 0 : program.length;
      identity[next++] = instructions;
      for (let k = 0; k < instructions; k++) {
        identity[next++] = program!.operation(k);
        identity[next++] = program!.immediate(k);
      }
    }
    return identity;
  }
}
