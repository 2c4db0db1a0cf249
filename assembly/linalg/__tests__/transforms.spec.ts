// The FFT and what is built on it, against the sums that define them.
import { expectClose, flipped, fromReal, realPart, scaled, surroundings, times, view } from "../../__tests__/naive";
import { currentArena, reserve } from "../../runtime/arena";
import { assign, isReal } from "../blas";
import { dftOf } from "../bluestein";
import { Convolution, Ring } from "../convolution";
import { fastLength, isSmooth } from "../fft";
import { packRows, runOfRows, unpackRows } from "../kernels/bundles";
import { Matrix } from "../matrix";
import { onLines, Operator } from "../operator";
import { Tensor } from "../tensor";

afterEach(() => currentArena().reset());

/** Of each row, at every so many waves. */
function naiveDft(x: Matrix, stride: i32 = 1): Matrix {
  const n = x.cols;
  const roots = Matrix.create(n, (n + stride - 1) / stride);
  for (let k = 0; k < roots.cols; k++) {
    for (let j = 0; j < n; j++) {
      const angle = (2 * Math.PI * ((j * k * stride) % n)) / n;
      roots.set(j, k, Math.cos(angle), -Math.sin(angle));
    }
  }
  return times(x, roots);
}

function expectDft(lines: i32, n: i32, stride: i32): void {
  const x = view(lines, n);
  const expected = naiveDft(x, stride);
  const dft = dftOf(n);
  const run = runOfRows(lines);
  const bundle = reserve(<u64>dft.slots * run);
  for (let back = 0; back < 2; back++) {
    // Nothing may count on what a bundle held before.
    memory.fill(bundle, 0xff, <usize>dft.slots * run);
    packRows(bundle, back ? dft.waves : dft.points, x);
    if (back) dft.backward(bundle, run);
    else dft.forward(bundle, run);
    const found = view(lines, n);
    const around = surroundings(found);
    unpackRows(found, bundle, back ? dft.points : dft.waves);
    expectClose(
      new Matrix(found.data, lines, expected.cols, found.step * stride, found.imag),
      expected,
      1e-14,
      n.toString(),
    );
    expect(surroundings(found)).toBe(around);
  }
  currentArena().reset();
}

function toeplitz(column: Matrix): Matrix {
  const dense = Matrix.create(column.rows, column.rows);
  for (let j = 0; j < dense.cols; j++)
    for (let i = 0; i < dense.rows; i++) dense.set(i, j, column.re(abs(i - j), 0), column.im(abs(i - j), 0));
  return dense;
}

/** On the columns of x, and on the rows of its transpose. Returns the latter. */
function expectMultiplies(operator: Operator, dense: Matrix, x: Matrix): Matrix {
  const expected = times(dense, x);
  const rows = view(x.cols, x.rows);
  assign(rows, flipped(x));
  const around = surroundings(x) + surroundings(rows);
  operator.apply(x);
  operator.applyToRows(rows);
  expectClose(x, expected);
  expectClose(flipped(rows), expected);
  expect(surroundings(x) + surroundings(rows)).toBe(around);
  return rows;
}

describe("the DFT", () => {
  test("of every length up to 130 is its sum, in both directions", () => {
    for (let n = 1; n <= 130; n++) expectDft(1 + (n % 5), n, 1 + n / 50);
  });

  test("is so for every radix twice over, for several large primes, and beyond the cache", () => {
    const lengths = [243, 256, 343, 360, 512, 529, 625, 700, 1001, 1009, 1024, 2048, 2205, 3125, 4096, 7429, 10800];
    for (let k = 0; k < lengths.length; k++) expectDft(1 + ((3 * k) % 8), lengths[k], (lengths[k] / 7) | 1);
  });

  test("of a column needs no bundle", () => {
    for (let n = 27; n <= 32; n++) {
      const x = view(n, 1);
      expectClose(dftOf(n).transform(x), flipped(naiveDft(flipped(x))));
    }
  });

  test("has fast lengths that are even products of 2, 3 and 5", () => {
    const pairs = [0, 2, 7, 8, 13, 16, 25, 30, 97, 100, 512, 512, 513, 540];
    for (let k = 0; k < pairs.length; k += 2) expect(fastLength(pairs[k])).toBe(pairs[k + 1]);
  });
});

describe("a convolution", () => {
  test("multiplies by its Toeplitz matrix, on the shortest ring that it can have, and on an odd one", () => {
    for (let n = 1; n <= 40; n++) {
      const column = view(n, 1);
      for (let parity = 0; parity < 2; parity++) {
        let length = max(2 * n - 2, 2) + parity;
        while (!isSmooth(length)) length += 2;
        expectMultiplies(Convolution.toeplitz(new Ring(length), column), toeplitz(column), view(n, 1 + (n % 9)));
      }
      currentArena().reset();
    }
  });

  test("takes more lines than one bundle or one piece holds", () => {
    const column = view(12, 1);
    for (let length = 360; length <= 375; length += 15) {
      expectMultiplies(Convolution.toeplitz(new Ring(length), column), toeplitz(column), view(12, 27));
    }
  });

  test("that is real takes real lines in pairs, and leaves them exactly real", () => {
    for (let lines = 1; lines <= 19; lines++) {
      const column = fromReal(realPart(view(9, 1)));
      const x = view(9, lines);
      assign(x, fromReal(realPart(x)));
      const rows = expectMultiplies(onLines(Convolution.toeplitz(new Ring(16), column), true), toeplitz(column), x);
      expect(isReal(x) && isReal(rows)).toBe(true);
    }
  });

  test("acts along all axes of a tensor at once, slice by slice or not", () => {
    for (let depth = 15; depth <= 16; depth++) {
      const tensor = new Tensor([5, 3, depth], scaled(view(5, 3 * depth)));
      const operators = new StaticArray<Operator>(3);
      let expected = tensor;
      for (let axis = 0; axis < 3; axis++) {
        const column = view(tensor.shape[axis], 1);
        operators[axis] = Convolution.toeplitz(new Ring(fastLength(2 * column.rows)), column);
        expected = expected.times(axis, toeplitz(column));
      }
      tensor.transformAll(operators);
      expectClose(tensor.entries, expected.entries);
    }
  });

  test("acts along each axis of a tensor, across the borders of its pieces", () => {
    const shapes: i32[] = [97, 3, 2, 2, 70, 5, 50, 2, 66];
    for (let k = 0; k < 9; k++) {
      const axis = k % 3;
      const first = k - axis;
      const entries = scaled(view(shapes[first], shapes[first + 1] * shapes[first + 2]));
      const tensor = new Tensor([shapes[first], shapes[first + 1], shapes[first + 2]], entries);
      const column = view(shapes[k], 1);
      const expected = times(toeplitz(column), tensor.unfold(axis));
      tensor.transform(axis, Convolution.toeplitz(new Ring(fastLength(2 * shapes[k])), column));
      expectClose(tensor.unfold(axis), expected);
      currentArena().reset();
    }
  });
});
