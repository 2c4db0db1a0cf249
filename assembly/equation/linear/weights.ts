import { gamma } from "../../linalg/special";

/**
 * The fractional centred differences g₀ … g_{count−1}, with −h^μ D = Toeplitz(g) (Ortigueira 2006,
 * doi:10.1155/IJMMS/2006/48391). They have second order (Çelik and Duman 2012, doi:10.1016/j.jcp.2011.11.008).
 * Those of fourth order are their Richardson extrapolation, (4 D_h − D_2h) / 3.
 */
export function rieszWeights(order: f64, accuracy: i32, count: i32): StaticArray<f64> {
  const g = new StaticArray<f64>(count);
  const half = gamma(1 + order / 2);
  g[0] = order == 2 ? 2 : gamma(1 + order) / (half * half);
  // The closed form overflows near k = 170, so use the recurrence.
  for (let k = 1; k < count; k++) g[k] = g[k - 1] * (1 - (order + 1) / (order / 2 + k));
  if (accuracy == 4) {
    const coarse = Math.pow(2, -order);
    for (let k = count - 1; k >= 0; k--) g[k] = (4 * g[k] - (k & 1 ? 0 : coarse * g[k >> 1])) / 3;
  }
  return g;
}
