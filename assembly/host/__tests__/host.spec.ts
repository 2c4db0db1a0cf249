import { CubicReaction } from "../../equation/reaction/cubic";
import { Field } from "../../fields/field";
import { Matrix } from "../../linalg/matrix";
import { Tensor } from "../../linalg/tensor";
import { currentArena } from "../../runtime/arena";
import { allocateBuffer, freeBuffer, isAccessible } from "../buffers";
import { Held, HeldField } from "../handles";
import { readSubgrid, readWhole, writeWhole } from "../memory";
import { Method } from "../methods";
import { Records } from "../records";
import { Settings } from "../settings";

afterEach(() => currentArena().reset());

function bufferOf<T>(values: T[]): usize {
  const buffer = allocateBuffer(sizeof<T>() * values.length);
  memory.copy(buffer, values.dataStart, sizeof<T>() * values.length);
  return buffer;
}

describe("a buffer", () => {
  test("is accessible from its first byte to its last, and no further", () => {
    const buffer = allocateBuffer(100);
    expect(isAccessible(buffer, 100)).toBe(true);
    expect(isAccessible(buffer + 99, 1)).toBe(true);
    expect(isAccessible(buffer + 99, 2)).toBe(false);
    expect(isAccessible(buffer - 1, 2)).toBe(false);
    expect(isAccessible(buffer, 4294967296.0 + 8)).toBe(false);
    freeBuffer(buffer);
  });

  test("can be freed once, by its own address, and the others stay", () => {
    const buffers = [allocateBuffer(16), allocateBuffer(16), allocateBuffer(16)];
    expect(freeBuffer(buffers[1] + 8)).toBe(false);
    expect(freeBuffer(buffers[1])).toBe(true);
    expect(freeBuffer(buffers[1])).toBe(false);
    expect(buffers.map<bool>((buffer) => isAccessible(buffer, 16))).toStrictEqual([true, false, true]);
  });
});

describe("a handle", () => {
  test("finds what it stands for until that is destroyed, whichever goes first", () => {
    for (let first = 0; first < 3; first++) {
      const held = [HeldField.create(), HeldField.create(), HeldField.create()];
      const handles = held.map<i32>((each) => each.handle);
      for (let turn = 0; turn < 3; turn++) {
        held[(first + turn) % 3].destroy();
        for (let k = 0; k < 3; k++) {
          const index = (first + k) % 3;
          expect(Held.find(handles[index]) == (k > turn ? held[index] : null)).toBe(true);
        }
      }
    }
  });

  test("is positive, and is not used twice", () => {
    const first = HeldField.create();
    const handle = first.handle;
    first.destroy();
    const second = HeldField.create();
    expect(handle).toBeGreaterThan(0);
    expect(second.handle).not.toBe(handle);
    expect(Held.find(0) == null && Held.find(-1) == null).toBe(true);
    second.destroy();
  });

  test("keeps its field when the scratch memory is used again", () => {
    const held = HeldField.create();
    held.store.put(Field.onGrid(Tensor.of(Matrix.identity(3, 3))));
    currentArena().reset();
    Matrix.zeros(30, 30);
    expect(Held.find(held.handle)!.field()!.core.entries.re(2, 2)).toBe(1);
    held.destroy();
  });
});

describe("the host's arrays", () => {
  test("are in C order with interleaved parts", () => {
    const array = allocateBuffer(16 * 24);
    for (let k = 0; k < 48; k++) store<f64>(array + 8 * k, k);
    const entries = Matrix.create(2, 12);
    expect(readWhole(entries, [2, 3, 4], array)).toBe(true);
    // u(1, 2, 1) is complex number (1 × 3 + 2) × 4 + 1.
    expect([entries.re(1, 2 + 3 * 1), entries.im(1, 2 + 3 * 1)]).toStrictEqual([42.0, 43]);
  });

  test("are written as they were read, and no further, for any count of rows", () => {
    for (let rows = 1; rows <= 19; rows++) {
      const shapes: StaticArray<i32>[] = [[rows], [rows, 6], [rows, 3, 2]];
      for (let k = 0; k < shapes.length; k++) {
        const entries = Tensor.create(shapes[k]).entries;
        const count = 2 * rows * entries.cols;
        const array = allocateBuffer(8 * count + 8);
        for (let at = 0; at < count; at++) store<f64>(array + 8 * at, at + 1);
        readWhole(entries, shapes[k], array);
        memory.fill(array, 0, 8 * count + 8);
        writeWhole(entries, shapes[k], array);
        for (let at = 0; at <= count; at++) expect(load<f64>(array + 8 * at)).toBe(at < count ? at + 1 : 0);
        freeBuffer(array);
      }
    }
  });

  test("must be finite", () => {
    expect(readWhole(Matrix.create(1, 2), [1, 2], bufferOf<f64>([1, 2, 3, NaN]))).toBe(false);
    expect(readWhole(Matrix.create(1, 2), [1, 2], bufferOf<f64>([Infinity, 2, 3, 4]))).toBe(false);
  });

  test("state a subgrid by counts and indices, which must lie in the grid and in the buffer", () => {
    const points = readSubgrid(bufferOf<i32>([2, 1, 0, 5, 3]), [6, 4])!;
    expect([points.index(0, 0), points.index(0, 1), points.index(1, 0)]).toStrictEqual([0, 5, 3]);
    expect(readSubgrid(bufferOf<i32>([2, 1, 0, 6, 3]), [6, 4]) == null).toBe(true);
    expect(readSubgrid(bufferOf<i32>([2, 1, -1, 5, 3]), [6, 4]) == null).toBe(true);
    expect(readSubgrid(bufferOf<i32>([2, 2, 0, 5, 3]), [6, 4]) == null).toBe(true);
    expect(readSubgrid(bufferOf<i32>([0, 1, 3]), [6, 4]) == null).toBe(true);
  });
});

/** Positions in `fgle_settings` of `fgle.h`. */
const enum At {
  Method = 0,
  Axes = 1,
  Periodic = 2,
  Accuracy = 3,
  Nu = 4,
  Kappa = 6,
  End = 9,
  Steps = 10,
  Rank = 11,
  Substeps = 12,
  Tolerance = 13,
  High = 17,
  Intervals = 20,
  Order = 23,
}

/** Valid settings of `lowrank-strang`, with `changes` in which positions and values take turns. */
function settings(changes: f64[]): Settings | null {
  // prettier-ignore
  const values: f64[] = [
    Method.LowRankStrang, 2, 0, 2, 0.1, 0.2, 0.3, 0.4, 0.5, 2, 50, 4, 3, 0,
    -1, 0, 0, 3, 5, 1, 8, 10, 4, 1.5, 1.2, 2,
  ];
  for (let k = 0; k < changes.length; k += 2) values[<i32>changes[k]] = changes[k + 1];
  return Settings.check(Records.readShortForm(bufferOf<f64>(values), values.length));
}

function accepts(changes: f64[]): bool {
  return settings(changes) != null;
}

function acceptsWithoutRank(method: Method, changes: f64[]): bool {
  const base: f64[] = [At.Method, method, At.Rank, 0, At.Substeps, 0];
  return accepts(base.concat(changes));
}

/** The value `good` at this position is accepted, and each of the `bad` ones is not. */
function expectLimit(position: At, good: f64, bad: f64[]): void {
  expect(accepts([position, good])).toBe(true, `${good} at ${position}`);
  for (let k = 0; k < bad.length; k++) expect(accepts([position, bad[k]])).toBe(false, `${bad[k]} at ${position}`);
}

describe("settings", () => {
  test("each reach their place in the problem", () => {
    const problem = settings([])!.problem();
    expect([problem.end, problem.steps, problem.rank, problem.substeps]).toStrictEqual([2.0, 50, 4, 3]);
    expect(problem.equation.shape).toStrictEqual([7, 9]);
    const x = problem.equation.linear.terms[0];
    const y = problem.equation.linear.terms[1];
    expect([x.axis.length, y.axis.length, x.order, y.order, y.nu, y.eta]).toStrictEqual([4.0, 5, 1.5, 1.2, 0.1, 0.2]);
    const reaction = problem.equation.reaction as CubicReaction;
    expect([reaction.kappa, reaction.xi, reaction.gamma]).toStrictEqual([0.3, 0.4, 0.5]);
  });

  test("are 26 doubles within one buffer", () => {
    const values = settings([])!.records.identity().slice<f64[]>();
    expect(Records.readShortForm(bufferOf<f64>(values), 26) != null).toBe(true);
    expect(Records.readShortForm(bufferOf<f64>(values), 25) == null).toBe(true);
    expect(Records.readShortForm(bufferOf<f64>(values.slice(0, 25)), 26) == null).toBe(true);
  });

  test("are refused with a NaN anywhere", () => {
    for (let position = 0; position < 26; position++) expect(accepts([position, NaN])).toBe(false, `${position}`);
  });

  test("are refused just beyond each limit", () => {
    expectLimit(At.Method, 0, [-1, 0.5, 6]);
    expectLimit(At.Periodic, 1, [2, 0.5]);
    expectLimit(At.Accuracy, 4, [3, 6]);
    expectLimit(At.Nu, 0, [-1e-9]);
    expectLimit(At.Kappa, -1e100, [-2e100, Infinity]);
    expectLimit(At.End, 1e-100, [0, -1]);
    expectLimit(At.Steps, i32.MAX_VALUE, [0, 1.5, 2147483648.0]);
    expectLimit(At.Rank, 7, [0, 8]);
    expectLimit(At.Substeps, 0, [-1]);
    expectLimit(At.Tolerance, 0, [1e-6]);
    expectLimit(At.High, -0.5, [-1, -2]);
    expectLimit(At.Intervals + 1, 16777216, [1, 10.5, 16777217]);
    expectLimit(At.Order + 1, 2, [0, 2.001]);
  });

  test("have three axes only with the full splittings and adaptive", () => {
    expect(acceptsWithoutRank(Method.FullLie, [At.Axes, 3])).toBe(true);
    expect(acceptsWithoutRank(Method.FullStrang, [At.Axes, 3])).toBe(true);
    expect(acceptsWithoutRank(Method.Adaptive, [At.Axes, 3, At.Tolerance, 1e-6])).toBe(true);
    expect(acceptsWithoutRank(Method.Lbdf2, [])).toBe(true);
    expect(acceptsWithoutRank(Method.Lbdf2, [At.Axes, 3])).toBe(false);
    expect(accepts([At.Axes, 3, At.Rank, 2])).toBe(false);
  });

  test("of adaptive need a tolerance, and may leave the steps open", () => {
    expect(acceptsWithoutRank(Method.Adaptive, [At.Tolerance, 1e-15, At.Steps, 0])).toBe(true);
    expect(acceptsWithoutRank(Method.Adaptive, [])).toBe(false);
    expect(acceptsWithoutRank(Method.Adaptive, [At.Tolerance, 1])).toBe(false);
  });

  test("have fourth-order differences only between walls, and ‖A‖ T above 1e15 only on a ring", () => {
    expect(accepts([At.Accuracy, 4, At.Periodic, 1])).toBe(false);
    expect(accepts([At.Nu, 1e15])).toBe(false);
    expect(accepts([At.Nu, 1e15, At.Periodic, 1])).toBe(true);
  });
});
