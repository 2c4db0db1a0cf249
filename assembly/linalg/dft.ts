import { conjugate, copy, multiplyEntries } from "./blas";
import { Convolution } from "./convolution";
import { fastLength, Fft, isFastLength } from "./fft";
import { Matrix } from "./matrix";

/** exp(−iπk² / length) */
function chirpOf(length: i32): Matrix {
  const chirp = Matrix.create(length, 1);
  for (let k = 0; k < length; k++) {
    const angle = (Math.PI * <f64>((<i64>k * k) % (2 * length))) / length;
    chirp.set(k, 0, Math.cos(angle), -Math.sin(angle));
  }
  return chirp;
}

/** The DFT of any length. One that is not fast is a convolution with a chirp (Bluestein 1970, doi:10.1109/TAU.1970.1162132). */
@final
export class Dft {
  private readonly fft: Fft;
  private readonly chirp: Matrix | null;
  private readonly convolution: Convolution | null;

  constructor(readonly length: i32) {
    if (!ASC_NO_ASSERT) assert(length >= 1);
    const fft = new Fft(isFastLength(length) ? length : fastLength(2 * length));
    const chirp: Matrix | null = isFastLength(length) ? null : chirpOf(length);
    this.fft = fft;
    this.chirp = chirp;
    this.convolution = chirp == null ? null : Convolution.toeplitz(fft, conjugate(copy(chirp)));
  }

  /** Of one column, in new storage. */
  transform(column: Matrix): Matrix {
    if (!ASC_NO_ASSERT) assert(column.hasShape(this.length, 1));
    const chirp = this.chirp;
    if (chirp == null) return this.fft.transform(column);
    const result = copy(column);
    multiplyEntries(result, chirp);
    this.convolution!.apply(result);
    multiplyEntries(result, chirp);
    return result;
  }
}
