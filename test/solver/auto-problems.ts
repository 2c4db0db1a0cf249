/** Small problems that find their own nodes. */

const MODES = [
  { domain: [0, Math.PI], boundary: "dirichlet", order: 2, formula: "sin(x)", at: Math.sin, rate: 1 },
  {
    domain: [0, Math.PI],
    boundary: "neumann",
    order: 1.5,
    formula: "cos(2*y)",
    at: (y) => Math.cos(2 * y),
    rate: 2 ** 1.5,
  },
  { domain: [0, 2 * Math.PI], boundary: "periodic", order: 0.7, formula: "cos(z)", at: Math.cos, rate: 1 },
];

/** One mode of a heat equation, with another boundary on each axis. `solution(t)` is a function of the point. */
export function decayingMode(axes, grid = {}) {
  const modes = MODES.slice(0, axes);
  const rate = modes.reduce((sum, mode) => sum + mode.rate, 0);
  return {
    problem: {
      equation: { nu: 1, orders: modes.map(({ order }) => order) },
      grid: { domain: modes.map(({ domain }) => domain), boundary: modes.map(({ boundary }) => boundary), ...grid },
      initial: modes.map(({ formula }) => formula).join(" * "),
      time: { end: 0.5, snapshots: 2 },
    },
    solution:
      (t) =>
      (...point) => [point.reduce((product, x, axis) => product * modes[axis].at(x), Math.exp(-rate * t)), 0],
    norm: (t) => Math.exp(-rate * t) * Math.sqrt(modes.reduce((size, { domain }) => (size * domain[1]) / 2, 1)),
  };
}

/** A pulse between walls, with no closed form. */
export const PULSE = {
  equation: { nu: 1, eta: 0.5, kappa: 1, xi: -1, gamma: 1, orders: 1.5 },
  grid: { domain: [-6, 6] },
  initial: "exp(-x^2)",
  time: { end: 0.5 },
};

/** A wave whose phase winds up, so that it comes to need far more nodes than it starts with. */
export const WINDING = {
  equation: { eta: 0.01, xi: 10, orders: 1.5 },
  grid: { domain: [-Math.PI, Math.PI], boundary: "periodic" },
  initial: "1 + 0.5 * cos(x)",
  time: { end: 0.5, snapshots: [0, 0.02, 0.25], samples: 4 },
  method: { tolerance: 1e-4 },
};
