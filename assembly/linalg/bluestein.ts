import { mark, release } from "../runtime/arena";
import { conjugate } from "./blas";
import { wrapped } from "./convolution";
import { Dft } from "./dft";
import { fastLength, Fft, isSmooth, rootsOfUnity } from "./fft";
import { clearPoints, scaleRuns } from "./kernels/bundles";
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

/** The DFT of any length, as a convolution with a chirp (Bluestein 1970, doi:10.1109/TAU.1970.1162132). */
@final
class Bluestein extends Dft {
  /** In the order of a bundle: the chirp on the points and on the waves, and the eigenvalues of the convolution. */
  private readonly onPoints: Matrix;
  private readonly onWaves: Matrix;
  private readonly factors: Matrix;

  constructor(
    length: i32,
    private readonly fft: Fft,
  ) {
    super(length, fft.length);
    this.onPoints = Matrix.zeros(fft.length, 1);
    this.onWaves = Matrix.zeros(fft.length, 1);
    this.factors = Matrix.create(fft.length, 1);
    const top = mark();
    const chirp = chirpOf(length);
    for (let k = 0; k < length; k++) {
      this.points[k] = fft.points[k];
      this.waves[k] = fft.reversed[k];
      this.onPoints.set(fft.points[k], 0, chirp.re(k, 0), chirp.im(k, 0));
      this.onWaves.set(fft.reversed[k], 0, chirp.re(k, 0), chirp.im(k, 0));
    }
    this.reversePoints();
    const eigenvalues = fft.transform(wrapped(conjugate(chirp), fft.length));
    for (let k = 0; k < fft.length; k++) {
      this.factors.set(fft.waves[k], 0, eigenvalues.re(k, 0) / fft.length, eigenvalues.im(k, 0) / fft.length);
    }
    release(top);
  }

  forward(bundle: usize, run: usize): void {
    clearPoints(bundle, run, this.fft.points, this.length);
    this.convolve(bundle, run, this.onPoints, this.onWaves);
  }

  backward(bundle: usize, run: usize): void {
    clearPoints(bundle, run, this.fft.reversed, this.length);
    this.convolve(bundle, run, this.onWaves, this.onPoints);
  }

  private convolve(bundle: usize, run: usize, before: Matrix, after: Matrix): void {
    scaleRuns(bundle, run, before);
    this.fft.forward(bundle, run);
    scaleRuns(bundle, run, this.factors);
    this.fft.backward(bundle, run);
    scaleRuns(bundle, run, after);
  }
}

export function dftOf(length: i32): Dft {
  if (!ASC_NO_ASSERT) assert(length >= 1);
  const size = isSmooth(length) ? length : fastLength(2 * length - 2);
  const fft = new Fft(size, rootsOfUnity(size));
  return size == length ? <Dft>fft : <Dft>new Bluestein(length, fft);
}
