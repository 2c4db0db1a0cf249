// D u, without the factor ν + iη.
import { BeyondLimit, Compression } from "../../fields/compression";
import { Field } from "../../fields/field";
import { Span } from "../../fields/span";
import { Convolution, Ring } from "../../linalg/convolution";
import { fastLength } from "../../linalg/fft";
import { Matrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { RingOperators } from "./exact";
import { Multiplied, Spectrum } from "./isotropic";
import { LinearPart } from "./linear-part";
import { Riesz } from "./riesz";
import { rieszWeights } from "./weights";

/** The relative error of the factors of an isotropic D u. */
const ISOTROPIC_ACCURACY: f64 = 1e-12;

export function rieszDerivative(riesz: Riesz): Operator {
  if (riesz.axis.isDirichlet) {
    const weights = rieszWeights(riesz.order, riesz.accuracy, riesz.size);
    const column = Matrix.create(riesz.size, 1);
    for (let k = 0; k < riesz.size; k++) column.set(k, 0, -riesz.scale * weights[k], 0);
    return Convolution.toeplitz(new Ring(fastLength(2 * riesz.size)), column);
  }
  const ring = riesz.ringSize;
  const eigenvalues = Matrix.create(ring, 1);
  for (let k = 0; k < ring; k++) {
    eigenvalues.set(k, 0, -riesz.scale * riesz.symbol((2 * Math.PI * min(k, ring - k)) / ring), 0);
  }
  return new RingOperators(riesz).of(eigenvalues);
}

export function isotropicDerivative(linear: LinearPart, u: Field): Field {
  const spectrum = new Spectrum(linear);
  const amplitudes = u.copy();
  spectrum.analyse(amplitudes);
  const compression = new Compression(u.axes == 2 ? 512 : 128, BeyondLimit.Truncate).begin(ISOTROPIC_ACCURACY);
  return new Multiplied(spectrum, amplitudes, -1, 0, false).toField(compression);
}

/** For an axis with equal intervals. */
export function derivativeAlong(axis: i32, riesz: Riesz, u: Field): Field {
  const result = u.copy();
  result.transform(axis, rieszDerivative(riesz));
  return result.orthonormalize();
}

function derivativeAlongAxes(linear: LinearPart, u: Field): Field {
  const terms = new StaticArray<Field>(u.axes);
  for (let axis = 0; axis < u.axes; axis++) terms[axis] = derivativeAlong(axis, linear.terms[axis], u);
  return new Span(terms, f64.EPSILON).sum(new StaticArray<f64>(u.axes).fill(1));
}

/** In new storage. */
export function derivative(linear: LinearPart, u: Field): Field {
  return linear.isIsotropic ? isotropicDerivative(linear, u) : derivativeAlongAxes(linear, u);
}
