import { mark, release, reserve } from "../runtime/arena";
import { ELEMENT, packColumn, stockhamPass } from "./kernels/butterflies";
import { Matrix } from "./matrix";

function radixFor(length: i32): i32 {
  return length % 4 == 0 ? 4 : length % 2 == 0 ? 2 : length % 3 == 0 ? 3 : 5;
}

/** Whether `length` is even and has no prime factor above 5. */
export function isFastLength(length: i32): bool {
  if (length & 1) return false;
  while (length % radixFor(length) == 0) length /= radixFor(length);
  return length == 1;
}

export function fastLength(atLeast: i32): i32 {
  let length = max(atLeast, 2);
  while (!isFastLength(length)) length++;
  return length;
}

/**
 * The DFT, Σ x[j] exp(−2πi jk / length), by Stockham's self-sorting FFT in mixed radices (Temperton 1983,
 * doi:10.1016/0021-9991(83)90013-X). It needs a fast length; see `dft.ts` for any other.
 */
@final
export class Fft {
  /** exp(−2πi k / length), as one column. */
  readonly roots: Matrix;
  private readonly twiddles: usize;

  constructor(readonly length: i32) {
    if (!ASC_NO_ASSERT) assert(length >= 2 && isFastLength(length));
    const roots = Matrix.create(length, 1);
    for (let k = 0; 2 * k < length; k++) {
      const angle = (2 * Math.PI * k) / length;
      roots.set(k, 0, Math.cos(angle), -Math.sin(angle));
      roots.set(k + length / 2, 0, -roots.re(k, 0), -roots.im(k, 0));
    }
    this.roots = roots;
    let next = reserve(8 * <u64>length);
    this.twiddles = next;
    for (let span = length / 2; span > 1; span /= radixFor(span)) {
      for (let group = 0; group < span / radixFor(span); group++) {
        for (let k = 1; k < radixFor(span); k++, next += 16) {
          store<f64>(next, roots.re(group * k * (length / span), 0));
          store<f64>(next, roots.im(group * k * (length / span), 0), 8);
        }
      }
    }
  }

  /** Room for one packed column. The odd size keeps two buffers out of each other's cache sets. */
  buffer(): usize {
    return reserve(<u64>(this.length / 2) * ELEMENT + 320);
  }

  /** Transforms the even and the odd entries of a packed column. Returns the buffer that holds the result. */
  transformLanes(data: usize, spare: usize): usize {
    let twiddles = this.twiddles;
    let run = ELEMENT;
    for (let span = this.length / 2; span > 1;) {
      const radix = radixFor(span);
      span /= radix;
      stockhamPass(spare, data, radix, span, run, twiddles);
      twiddles += <usize>(span * (radix - 1)) * 16;
      run *= <usize>radix;
      const written = spare;
      spare = data;
      data = written;
    }
    return data;
  }

  /** The DFT of one column, which is padded with zeros. */
  transform(column: Matrix): Matrix {
    if (!ASC_NO_ASSERT) assert(column.rows <= this.length && column.cols == 1);
    const result = Matrix.create(this.length, 1);
    const top = mark();
    const half = this.length / 2;
    const packed = this.buffer();
    packColumn(packed, half, column, 0);
    let lanes = this.transformLanes(packed, this.buffer());
    for (let k = 0; k < half; k++, lanes += ELEMENT) {
      const re = this.roots.re(k, 0) * load<f64>(lanes, 8) - this.roots.im(k, 0) * load<f64>(lanes, 24);
      const im = this.roots.re(k, 0) * load<f64>(lanes, 24) + this.roots.im(k, 0) * load<f64>(lanes, 8);
      result.set(k, 0, load<f64>(lanes) + re, load<f64>(lanes, 16) + im);
      result.set(k + half, 0, load<f64>(lanes) - re, load<f64>(lanes, 16) - im);
    }
    release(top);
    return result;
  }
}
