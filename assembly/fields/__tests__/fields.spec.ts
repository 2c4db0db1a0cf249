import {
  diagonal,
  expectClose,
  expectOrthonormal,
  flipped,
  frobenius,
  plus,
  random,
  scaled,
  valuesOf,
  view,
} from "../../__tests__/naive";
import { Matrix } from "../../linalg/matrix";
import { qr } from "../../linalg/qr";
import { pointCount, Shape, Tensor } from "../../linalg/tensor";
import { Archive, Pass, STATE_FORMAT } from "../../runtime/archive";
import { currentArena, mark, release, reserve } from "../../runtime/arena";
import { Cross } from "../cross";
import { Field } from "../field";
import { Lines } from "../lines";
import { estimatePeak, peakOfValues, peakPoint } from "../peak";
import { imaginaryShare, inRealBases } from "../real";
import { distance, Span } from "../span";
import { Store } from "../store";
import { Indices, Subgrid } from "../subgrid";
import { dropRounding, toFixedRank, truncate } from "../truncation";
import { flushToZero, relative } from "../underflow";

afterEach(() => currentArena().reset());

function randomField(shape: Shape, ranks: Shape): Field {
  const bases = new StaticArray<Matrix>(shape.length);
  for (let axis = 0; axis < shape.length; axis++) bases[axis] = qr(view(shape[axis], ranks[axis])).q;
  return new Field(new Tensor(ranks, random.matrix(ranks[0], <i32>pointCount(ranks) / ranks[0])), bases);
}

function onGrid(u: Field): Field {
  return Field.onGrid(new Tensor(u.shape(), valuesOf(u)));
}

function errorOf(u: Field, expected: Matrix): f64 {
  return frobenius(plus(valuesOf(u), scaled(expected, -1)));
}

/** A 40 × 30 field with the singular values 1, 0.1 … 1e-11. */
function graded(): Field {
  const values = new StaticArray<f64>(12);
  for (let k = 0; k < values.length; k++) values[k] = Math.pow(0.1, k);
  return new Field(Tensor.of(diagonal(values)), randomField([40, 30], [12, 12]).bases);
}

/** The norm of the singular values of `graded` from number `rank` on: the least error at that rank. */
function gradedTail(rank: i32): f64 {
  return Math.pow(0.1, rank) * Math.sqrt((1 - Math.pow(0.01, 12 - rank)) / 0.99);
}

/** The entries of a full grid at the points of a subgrid, as fibres `along` one axis. */
function pick(values: Matrix, shape: Shape, points: Subgrid, along: i32): Matrix {
  const size = points.shape;
  const fibres = Matrix.create(size[along], <i32>pointCount(size) / size[along]);
  for (let k = 0; k < (size.length == 3 ? size[2] : 1); k++) {
    for (let j = 0; j < size[1]; j++) {
      for (let i = 0; i < size[0]; i++) {
        const row = points.index(0, i);
        const column = points.index(1, j) + (size.length == 3 ? shape[1] * points.index(2, k) : 0);
        const fibre = along == 0 ? j + size[1] * k : i + size[0] * (along == 1 ? k : j);
        fibres.set(along == 0 ? i : along == 1 ? j : k, fibre, values.re(row, column), values.im(row, column));
      }
    }
  }
  return fibres;
}

describe("a field", () => {
  test("gives the same fibres from its factors as from the grid, along each axis", () => {
    const u = randomField([7, 6, 5], [3, 2, 4]);
    const points = new Subgrid(u.shape());
    points.select(0, [6, 0, 3]);
    points.select(2, [4, 1]);
    for (let along = 0; along < 3; along++) {
      const expected = pick(valuesOf(u), u.shape(), points, along);
      expectClose(u.fibres(points, along), expected);
      expectClose(onGrid(u).fibres(points, along), expected, 0);
    }
    expectClose(valuesOf(u.restrict(points)), pick(valuesOf(u), u.shape(), points, 0));
  });

  test("keeps its values when its bases are made orthonormal, and then has their norm", () => {
    const u = new Field(Tensor.of(view(3, 4)), [view(9, 3), view(8, 4)]);
    const expected = valuesOf(u);
    u.orthonormalize();
    for (let axis = 0; axis < 2; axis++) expectOrthonormal(u.bases[axis]);
    expectClose(u.expanded().core.entries, expected);
    expect(u.norm() / frobenius(expected)).toBeCloseTo(1, 14);
  });
});

describe("a subgrid", () => {
  test("is cut into slabs that keep its indices, and the last takes what is left", () => {
    const points = new Subgrid([9, 9]);
    points.select(1, [8, 2, 5, 3, 7]);
    const slab = points.slab(1, 3, 4);
    expect([slab.shape[0], slab.shape[1], slab.index(1, 0), slab.index(1, 1)]).toStrictEqual([9, 2, 3, 7]);
  });

  test("with more than 2³² points still counts its fibres and sizes its slabs", () => {
    expect(new Subgrid([1 << 24, 1 << 24]).fibreCount(0)).toBe(1 << 24);
    expect(new Subgrid([4096, 4096, 4096]).fibreCount(1)).toBe(1 << 24);
    expect(new Subgrid([65536, 65536]).slabWidth(1)).toBe(4);
    expect(new Subgrid([65536, 65536, 65536]).slabWidth(2)).toBe(1);
  });

  throws("refuses to count more than 2³¹ fibres", () => {
    new Subgrid([65536, 65536, 65536]).fibreCount(0);
  });
});

/** The values that the last `approximate` was asked for. */
let samples: f64 = 0;

/** Starts from the first point of the grid alone. */
function approximate(values: Matrix, shape: Shape, tolerance: f64, limit: i32, scan: Subgrid | null = null): Cross {
  const start = new StaticArray<Indices>(shape.length);
  for (let axis = 0; axis < shape.length; axis++) start[axis] = [0];
  const cross = new Cross(shape, start, tolerance, limit, 1, scan);
  for (samples = 0; !cross.done;) {
    samples += pointCount(cross.request.shape);
    cross.supply(pick(values, shape, cross.request, cross.along));
  }
  return cross;
}

function expectRecovered(shape: Shape, ranks: Shape): void {
  const values = valuesOf(randomField(shape, ranks));
  const cross = approximate(values, shape, 1e-12, 30);
  expectClose(valuesOf(cross.result), values, 1e-12);
  expect(cross.exceeded).toBe(false);
  // Three columns are spare.
  for (let axis = 0; axis < shape.length; axis++) {
    expect(cross.result.core.shape[axis]).toBeLessThanOrEqual(ranks[axis] + 3);
  }
}

describe("cross approximation", () => {
  test("recovers a matrix of rank 5 from a fraction of its entries", () => {
    expectRecovered([300, 200], [5, 5]);
    expect(samples).toBeLessThan((300 * 200) / 4);
  });

  test("recovers a tensor of ranks 2, 4 and 3", () => expectRecovered([30, 24, 27], [2, 4, 3]));

  test("recovers grids that are no larger than their rank", () => {
    expectRecovered([1, 1], [1, 1]);
    expectRecovered([3, 8], [3, 3]);
    expectRecovered([2, 3, 2], [2, 3, 2]);
  });

  test("meets its tolerance on the Hilbert matrix, in real factors", () => {
    const hilbert = Matrix.create(90, 70);
    for (let j = 0; j < 70; j++) for (let i = 0; i < 90; i++) hilbert.set(i, j, 1.0 / (i + j + 1), 0);
    for (let tolerance = 1e-3; tolerance > 1e-12; tolerance /= 1e4) {
      const found = valuesOf(approximate(hilbert, [90, 70], tolerance, 30).result);
      expectClose(found, hilbert, tolerance);
      expectClose(flipped(found, true), flipped(found), 0);
    }
  });

  test("says when the rank limit is too low, and estimates its error within a factor of 3", () => {
    const values = valuesOf(graded());
    const cross = approximate(values, [40, 30], 1e-10, 4);
    expect(cross.exceeded).toBe(true);
    expect(cross.result.core.shape[0]).toBe(4);
    expect(abs(Math.log(cross.error / errorOf(cross.result, values)))).toBeLessThan(Math.log(3));
  });

  test("finds a single wrong entry if it scans every point", () => {
    const values = valuesOf(randomField([120, 110], [2, 2]));
    values.set(77, 41, 1, 0);
    expectClose(valuesOf(approximate(values, [120, 110], 1e-12, 30, new Subgrid([120, 110])).result), values, 1e-12);
  });
});

describe("truncation", () => {
  test("keeps to its tolerance with at most one column more than the singular values need, and reports its loss", () => {
    const u = graded();
    for (let rank = 1; rank <= 9; rank += 4) {
      const found = truncate(rank == 5 ? onGrid(u) : u, 3 * gradedTail(rank));
      const error = errorOf(found.field, valuesOf(u));
      expect(error).toBeLessThanOrEqual(3 * gradedTail(rank) * gradedTail(0));
      expect(found.loss / error).toBeCloseTo(1, 4);
      expect(found.field.core.shape[0]).toBeLessThanOrEqual(rank + 1);
      expectOrthonormal(found.field.bases[1]);
    }
  });

  test("does the same for a grid that is large enough to be reduced first", () => {
    const u = onGrid(new Field(graded().core, randomField([341, 200], [12, 12]).bases));
    const found = truncate(u, 3 * gradedTail(5), 100, 2);
    const error = errorOf(found.field, u.core.entries);
    expect(error).toBeLessThanOrEqual(3 * gradedTail(5) * gradedTail(0));
    expect(found.loss / error).toBeCloseTo(1, 4);
    expect(found.field.core.shape[0] == 7 || found.field.core.shape[0] == 8).toBe(true);
    expectOrthonormal(found.field.bases[0]);
    const cube = onGrid(randomField([40, 44, 41], [2, 4, 3]));
    const factors = truncate(cube, 1e-13, 5, 2).field;
    expect(factors.core.shape).toStrictEqual([4, 5, 5]);
    expectClose(valuesOf(factors), cube.core.entries);
  });

  test("finds the ranks of a tensor, adds the spare columns, and stops at the limit", () => {
    const u = onGrid(randomField([9, 8, 7], [2, 4, 3]));
    const found = truncate(u, 1e-13).field;
    expect(found.core.shape).toStrictEqual([2, 4, 3]);
    expectClose(valuesOf(found), u.core.entries);
    expect(truncate(u, 1e-13, 5, 2).field.core.shape).toStrictEqual([4, 5, 5]);
  });

  test("to a fixed rank has the least error that the singular values allow", () => {
    const u = graded();
    for (let rank = 1; rank <= 7; rank += 3) {
      const found = toFixedRank(onGrid(u), rank, 30, false);
      expect(errorOf(found.field, valuesOf(u)) / gradedTail(rank)).toBeCloseTo(1, 6);
      expect(found.loss / gradedTail(rank)).toBeCloseTo(1, 6);
    }
  });

  test("to a rank above the field's fills up the bases and changes no value", () => {
    const u = randomField([12, 10], [2, 2]);
    const found = toFixedRank(u, 6, 30, false).field;
    expect(found.core.shape).toStrictEqual([6, 6]);
    for (let axis = 0; axis < 2; axis++) expectOrthonormal(found.bases[axis]);
    expectClose(valuesOf(found), valuesOf(u));
  });

  test("drops the entries of a core that are below its rounding, and no others", () => {
    const u = new Field(Tensor.of(diagonal([1, 1e-15, 3e-17, 4e-17])), randomField([5, 5], [4, 4]).bases);
    expect(dropRounding(u) / 5e-17).toBeCloseTo(1, 14);
    expectClose(u.core.entries, diagonal([1, 1e-15, 0, 0]), 0);
  });
});

describe("a span", () => {
  test("adds fields with different bases, in factors unless one is on the grid", () => {
    const a = randomField([9, 8, 7], [2, 3, 2]);
    const b = randomField([9, 8, 7], [3, 1, 3]);
    const expected = plus(scaled(valuesOf(a), 2), scaled(valuesOf(b), -0.5));
    const factored = new Span([a, b], 1e-15).sum([2, -0.5]);
    expectClose(valuesOf(factored), expected);
    expect(factored.core.shape).toStrictEqual([5, 4, 5]);
    const mixed = new Span([a, onGrid(b)], 1e-15).sum([2, -0.5]);
    expectClose(mixed.core.entries, expected);
  });

  test("measures a distance of 1e-12, which a difference of squared norms would lose", () => {
    const u = graded();
    const near = u.copy();
    near.core.entries.set(3, 7, 0, 1e-12);
    expect(distance(u, near, 1e-16) / 1e-12).toBeCloseTo(1, 2);
  });
});

/** Saves one store and loads another, which expects a grid of this shape. Returns whether the state was sound. */
function reload(from: Store, to: Store, shape: Shape): bool {
  const counter = new Archive(Pass.Count);
  from.transfer(counter, from.field.shape());
  const length = counter.numbers + counter.entries;
  const data = reserve(8 * <u64>length);
  from.transfer(new Archive(Pass.Write, STATE_FORMAT, length, counter.numbers, data, 0, length), from.field.shape());
  const reader = new Archive(Pass.Read, STATE_FORMAT, length, counter.numbers, data, 0, length);
  to.transfer(reader, shape);
  return !reader.damaged;
}

function storeOf(u: Field): Store {
  const store = new Store();
  store.put(u);
  return store;
}

describe("a store", () => {
  test("keeps its field when the scratch memory is used again, and when it is given its own field", () => {
    const u = randomField([9, 8], [3, 2]);
    const expected = valuesOf(u);
    const top = mark();
    const store = storeOf(u.copy());
    release(top);
    random.matrix(30, 30);
    store.put(store.field);
    expectClose(valuesOf(store.field), expected, 0);
  });

  test("trades its field and the memory for it with another", () => {
    const u = randomField([9, 8], [3, 2]);
    const first = storeOf(u);
    const second = storeOf(graded());
    first.swap(second);
    expect(first.field.shape()).toStrictEqual([40, 30]);
    first.put(randomField([9, 8], [3, 2]));
    expectClose(valuesOf(second.field), valuesOf(u), 0);
  });

  test("saves and loads factors and full grids bit for bit", () => {
    const u = randomField([6, 5, 4], [2, 3, 1]);
    const forms = [u, onGrid(u)];
    for (let k = 0; k < forms.length; k++) {
      const loaded = new Store();
      expect(reload(storeOf(forms[k]), loaded, u.shape())).toBe(true);
      expect(loaded.field.factored).toBe(k == 0);
      expectClose(valuesOf(loaded.field), valuesOf(u), 0);
    }
  });

  test("refuses a saved grid of another size, and a rank above the size", () => {
    const u = randomField([6, 5], [4, 4]);
    expect(reload(storeOf(onGrid(u)), new Store(), [7, 5])).toBe(false);
    expect(reload(storeOf(u), new Store(), [3, 5])).toBe(false);
  });
});

/** 2i exp(−|x − centre|² / 20) on a 15 × 12 × 9 grid, in bases that are not normalized. */
function bump(centre: Indices): Field {
  const bases = new StaticArray<Matrix>(3);
  for (let axis = 0; axis < 3; axis++) {
    bases[axis] = Matrix.create(15 - 3 * axis, 1);
    for (let i = 0; i < bases[axis].rows; i++) bases[axis].set(i, 0, Math.exp(-Math.pow(i - centre[axis], 2) / 20), 0);
  }
  return new Field(new Tensor([1, 1, 1], scaled(diagonal([2]), 0, 1)), bases).orthonormalize();
}

describe("the peak", () => {
  test("of a bump is at its centre, in factors and on the grid", () => {
    const u = bump([11, 0, 5]);
    const forms = [u, onGrid(u)];
    for (let k = 0; k < forms.length; k++) {
      expect(peakPoint(forms[k])).toStrictEqual([11, 0, 5]);
      expect(estimatePeak(forms[k])).toBeCloseTo(4, 13);
    }
  });

  test("of a field of high rank is at a spike that has a small share of its norm", () => {
    const values = valuesOf(new Field(graded().core, randomField([300, 200], [12, 12]).bases));
    values.set(123, 45, 0.3, 0);
    const u = truncate(Field.onGrid(Tensor.of(values)), 1e-13).field;
    expect(u.core.shape[0]).toBe(13);
    expect(peakPoint(u)).toStrictEqual([123, 45]);
  });

  test("of a grid with one entry that is not 0 is that entry", () => {
    const spike = Matrix.zeros(5, 4 * 3);
    spike.set(3, 1 + 4 * 2, 0, -1);
    expect(peakPoint(Field.onGrid(new Tensor([5, 4, 3], spike)))).toStrictEqual([3, 1, 2]);
  });

  test("is found where squares underflow, and is 0 only for zeros", () => {
    const tiny = scaled(valuesOf(bump([3, 7, 8])), 1e-200);
    expect(peakPoint(Field.onGrid(new Tensor([15, 12, 9], tiny)))).toStrictEqual([3, 7, 8]);
    expect(peakOfValues(tiny)).toBeGreaterThan(0);
    expect(peakOfValues(Matrix.zeros(3, 3))).toBe(0);
  });
});

describe("real and imaginary parts", () => {
  test("real bases hold the same field in twice the columns", () => {
    const u = randomField([12, 11], [3, 3]);
    const found = inRealBases(u);
    expectClose(valuesOf(found), valuesOf(u));
    expect(found.core.shape).toStrictEqual([6, 6]);
    for (let axis = 0; axis < 2; axis++) expectClose(flipped(found.bases[axis], true), flipped(found.bases[axis]), 0);
  });

  test("a real matrix that is turned by θ has the imaginary share |sin θ|", () => {
    const turned = scaled(random.realMatrix(5, 4), Math.cos(0.4), Math.sin(0.4));
    expect(imaginaryShare(turned, 1, 0)).toBeCloseTo(Math.sin(0.4), 14);
    expect(imaginaryShare(turned, Math.cos(0.4), -Math.sin(0.4))).toBeLessThan(1e-15);
    expect(imaginaryShare(Matrix.zeros(2, 2), 1, 0)).toBe(0);
  });
});

describe("the roughness of lines", () => {
  test("is sin(θ/2)^order for a wave, along each periodic axis", () => {
    const angles = [(2 * Math.PI * 3) / 16, Math.PI];
    const wave = Matrix.create(16, 10);
    for (let j = 0; j < 10; j++) {
      for (let i = 0; i < 16; i++) {
        wave.set(i, j, Math.cos(angles[0] * i + angles[1] * j), Math.sin(angles[0] * i + angles[1] * j));
      }
    }
    const lines = new Lines(Field.onGrid(Tensor.of(wave)));
    for (let axis = 0; axis < 2; axis++) {
      for (let order = 1; order <= 16; order *= 4) {
        expect(lines.roughness(axis, true, order)).toBeCloseTo(Math.pow(Math.sin(angles[axis] / 2), order), 13);
      }
    }
  });

  test("sees the jump at the end of a ramp only on a periodic axis", () => {
    const ramp = Matrix.create(9, 3);
    for (let j = 0; j < 3; j++) for (let i = 0; i < 9; i++) ramp.set(i, j, i, 0);
    const lines = new Lines(Field.onGrid(Tensor.of(ramp)));
    expect(lines.roughness(0, false, 2)).toBe(0);
    // Two second differences are ±9/4, and Σ i² is 204.
    expect(lines.roughness(0, true, 2)).toBeCloseTo((9.0 / 4) * Math.sqrt(2.0 / 204), 14);
  });
});

function isFlushed(size: f64, earlier: f64): bool {
  const u = Field.onGrid(Tensor.of(diagonal([size])));
  flushToZero(u, size, earlier);
  return u.core.entries.re(0, 0) == 0;
}

describe("underflow", () => {
  test("a field becomes 0 only if it is at the end of the range of doubles and is falling", () => {
    expect(isFlushed(1e-307, 1e-300)).toBe(true);
    expect(isFlushed(1e-307, 1e-307)).toBe(false);
    expect(isFlushed(1e-290, 1)).toBe(false);
  });

  test("a relative error is finite, and 0 where nothing is left to compare", () => {
    expect(relative(1, 4)).toBe(0.25);
    expect(isFinite(relative(1, 0))).toBe(true);
    expect(relative(0, 0)).toBe(0);
    expect(relative(1e-310, 1e-312)).toBe(0);
  });
});
