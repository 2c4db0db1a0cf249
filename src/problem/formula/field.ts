function grown(buffer: Float64Array, size: number): Float64Array {
  if (buffer.length >= size) return buffer;
  const larger = new Float64Array(size);
  larger.set(buffer);
  return larger;
}

/** Turns (outer, 1, inner) into (outer, count, inner) in place, from the back so that no source is overwritten. */
function repeat(data: Float64Array, outer: number, count: number, inner: number): void {
  for (let block = outer - 1; block >= 0; block--) {
    const start = block * count * inner;
    const end = start + count * inner;
    if (inner === 1 && count > 16) {
      data.fill(data[block], start, end);
    } else if (count * inner > 64) {
      data.copyWithin(start, block * inner, (block + 1) * inner);
      for (let done = inner; start + done < end; done *= 2) {
        data.copyWithin(start + done, start, Math.min(start + done, end - done));
      }
    } else {
      for (let to = end - inner; to >= start; to -= inner) {
        for (let k = 0; k < inner; k++) data[to + k] = data[block * inner + k];
      }
    }
  }
}

/**
 * The value of part of a formula on a subgrid, in C order. An axis that it does not depend on has size 1.
 * The buffers are reused, so they may be longer than `size`, and `im` means nothing unless `isComplex`.
 */
export class Field {
  re: Float64Array = new Float64Array(1);
  im: Float64Array = new Float64Array(1);
  isComplex = false;
  size = 1;
  readonly shape = [1, 1, 1];

  /** Makes this a real field whose values the caller then writes. */
  reset(shape: readonly number[]): void {
    for (let axis = 0; axis < 3; axis++) this.shape[axis] = shape[axis] ?? 1;
    this.size = this.shape[0] * this.shape[1] * this.shape[2];
    this.re = grown(this.re, this.size);
    this.isComplex = false;
  }

  makeComplex(): void {
    if (this.isComplex) return;
    this.im = grown(this.im, this.size).fill(0, 0, this.size);
    this.isComplex = true;
  }

  /** Repeats the values along every axis where `shape` is longer. */
  spread(shape: readonly number[]): void {
    let inner = 1;
    for (let axis = 2; axis >= 0; axis--) {
      const count = shape[axis] ?? 1;
      if (this.shape[axis] < count) {
        const outer = this.size / inner;
        this.size *= count;
        this.shape[axis] = count;
        repeat((this.re = grown(this.re, this.size)), outer, count, inner);
        if (this.isComplex) repeat((this.im = grown(this.im, this.size)), outer, count, inner);
      }
      inner *= this.shape[axis];
    }
  }
}
