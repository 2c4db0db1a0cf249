import { expectClose, expectOrthonormal, frobenius, plus, scaled, valuesOf } from "../../__tests__/naive";
import { Shape, Tensor } from "../../linalg/tensor";
import { currentArena } from "../../runtime/arena";
import { Field } from "../field";
import { FieldQueue } from "../queue";
import { sketch, sketchGain } from "../sketch";
import { truncate } from "../truncation";

const CAPACITY = 3;
const ALLOWED: f64 = 1e-9;

afterEach(() => currentArena().reset());

/** A tilted bump that has moved on by `time`. */
function bump(shape: Shape, time: f64): Field {
  const values = Tensor.create(shape);
  const entries = values.entries;
  for (let j = 0; j < entries.cols; j++) {
    const y = shape.length > 1 ? <f64>(j % shape[1]) / shape[1] : 0;
    const z = shape.length > 2 ? <f64>(j / shape[1]) / shape[2] : 0;
    for (let i = 0; i < entries.rows; i++) {
      const x = <f64>i / shape[0] - time;
      const size = Math.exp(-60 * x * x - 3 * y * y - z * z + x * y);
      entries.set(i, j, size * Math.cos(y + z * time), size * Math.sin(y + z * time));
    }
  }
  return Field.onGrid(values);
}

function expectLatestKept(shape: Shape, asFactors: bool): void {
  const queue = new FieldQueue(CAPACITY);
  for (let k = 0; k < 20; k++) {
    const u = bump(shape, 0.05 * k);
    queue.push(asFactors ? truncate(u, 1e-14).field : u, ALLOWED);
    expect(queue.losses[queue.length - 1]).toBeLessThanOrEqual(ALLOWED);
    if (k < CAPACITY - 1) continue;
    const sum = queue.sum([1, 0, -2]);
    expectClose(valuesOf(sum), plus(valuesOf(bump(shape, 0.05 * (k - 2))), scaled(valuesOf(u), -2)), 10 * ALLOWED);
    for (let axis = 0; axis < sum.bases.length; axis++) expectOrthonormal(sum.bases[axis]);
  }
  // Three bumps need far fewer columns than all twenty.
  if (shape.length > 1) expect(queue.sum([1, 1, 1]).core.shape[0]).toBeLessThan(21);
}

describe("a queue of fields", () => {
  test("sums the latest, whether they come in factors or on the grid", () => {
    expectLatestKept([40], false);
    expectLatestKept([41, 30], false);
    expectLatestKept([41, 30], true);
    expectLatestKept([40, 9, 7], false);
    expectLatestKept([40, 9, 7], true);
  });
});

describe("a sketch", () => {
  test("is the same for factors and the grid, and shows the norm", () => {
    const u = bump([41, 30], 0.4);
    expectClose(sketch(truncate(u, 1e-14).field, 16), sketch(u, 16), 1e-12);
    expect(abs(Math.log2(frobenius(sketch(u, 16)) / sketchGain(2, 16) / u.norm()))).toBeLessThan(1);
  });
});
