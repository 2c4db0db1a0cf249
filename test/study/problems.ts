/** A small problem with no symmetry, whose data is tiny at the walls. */
export function lopsided(method, changes = {}) {
  return {
    equation: { nu: 0.4, eta: 0.7, kappa: 0.8, xi: -1.1, gamma: 0.5, orders: [1.4, 1.8] },
    grid: {
      domain: [
        [-7, 8],
        [-6, 6],
      ],
      intervals: [40, 32],
    },
    initial: "exp(-0.5 * (x - 0.4)^2 - 0.6 * y^2 + 0.2 * x * y + 0.5i * x)",
    time: { end: 0.5, steps: 64 },
    method,
    ...changes,
  };
}

/** u = 2 / sqrt(1 − 8t) everywhere, which reaches infinity at t = 1/8. */
export const BLOW_UP = {
  equation: { nu: 1, eta: 0, kappa: -1, xi: 0, gamma: 0, orders: 1.5 },
  grid: {
    domain: [
      [0, 1],
      [0, 1],
    ],
    intervals: 8,
    boundary: "periodic",
  },
  initial: "2",
  time: { end: 1, steps: 16 },
  method: { name: "full-strang" },
};
