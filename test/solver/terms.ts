// Problems with a potential, a reaction, a source, the isotropic operator or Neumann walls, each hard in its own way.

const GL = { nu: 0.3, eta: 0.5, kappa: 0.8, xi: -1.1, gamma: 0.5, orders: 1.6 };
const NLS = { eta: 0.5, orders: 2 };
const BUMP = "1.3 * exp(-0.5 * (x - 0.4)^2 - 0.6 * y^2 + 0.3 * x * y + 0.5i * x)";
const LINE_BUMP = "1.3 * exp(-0.5 * (x - 0.4)^2 + 0.5i * x)";
const QUINTIC = "-(0.4 + 0.3i) * abs(u)^4 * u";

/** A side of the box is its half width, or its two ends. `stops` are for the reference: where a term jumps or has a pulse. */
function term(equation, box, boundary, initial, end, { stops = [], start = 0 } = {}) {
  const domain = box.map((side) => (Array.isArray(side) ? side : [-side, side]));
  return { problem: { equation, grid: { domain, boundary }, initial, time: { start, end } }, stops };
}

const pulse = (centre, width) => ({ stops: [-7, -2, 2, 7].map((widths) => centre + widths * width) });

// prettier-ignore
export const TERMS_2D = {
  "a trap": term({ ...NLS, xi: 2, potential: "(x^2 + 1.5 * y^2) / 2" }, [9, 8], "periodic", BUMP, 0.6),
  "a narrow obstacle": term({ ...GL, potential: "6 * exp(-12 * ((x - 1)^2 + (y + 0.5)^2))" }, [9, 8], "dirichlet", BUMP, 0.6),
  "a distant spot of gain": term({ nu: 0.2, kappa: 1, xi: 1, orders: 1.5, potential: "14i * exp(-(x - 7)^2 - (y + 6)^2)" },
    [11, 10], "dirichlet", "exp(-(x + 5)^2 - (y - 4)^2)", 0.8),
  "a moving potential": term({ ...NLS, xi: 1, potential: "4 * exp(-(x - 2 * cos(3 * t))^2 - (y - 2 * sin(3 * t))^2)" },
    [9, 8], "periodic", BUMP, 0.6),
  "a quintic term": term({ ...GL, kappa: -0.8, reaction: QUINTIC }, [9, 8], "dirichlet", BUMP, 0.8),
  "a reaction in u, x and t": term({ ...GL, reaction: "0.6 * cos(2 * t) * exp(-0.1 * x * y) * conj(u) - 0.3 * u^2" },
    [6, 5], "neumann", BUMP, 0.3),
  "a source far from the solution": term({ ...GL, source: "2 * exp(-2i * t) * exp(-3 * (x - 7)^2 - 3 * (y + 6)^2)" },
    [10, 9], "dirichlet", "exp(-(x + 5)^2 - (y - 4)^2)", 0.8),
  "a source at the walls, and a start at zero": term({ ...GL, source: "t^2 * (1 + 0.1 * x * y) + sin(3 * t) * sech(x - y)" },
    [8, 7], "dirichlet", "0", 0.8),
  "a moving source": term({ ...GL, source: "exp(-(x - 4 * t)^2 - (y + 2 * t)^2 + i * t)" }, [10, 9], "periodic", "0", 0.6),
  "the isotropic operator": term({ ...GL, operator: "isotropic", orders: 1.3 }, [9, 8], "periodic", BUMP, 0.8),
  "a boundary for each axis": term({ ...GL, orders: [1.4, 1.8] }, [7, [0, 9]], ["dirichlet", "neumann"], BUMP, 0.6),
  "all terms": term({ ...GL, operator: "isotropic", potential: "(0.1 - 0.02i) * (x^2 + y^2) * (1 + t)", reaction: QUINTIC,
    source: "sin(4 * t) * exp(-(x + 3)^2 - (y - 2)^2)" }, [9, [0, 9]], ["periodic", "neumann"], BUMP, 1.5, { start: 1 }),
};

// prettier-ignore
export const TERMS_1D = {
  "a steep trap": term({ ...NLS, xi: 1, potential: "200 * x^2" }, [5], "periodic", "exp(-10 * (x - 0.3)^2)", 1),
  "a wall of potential": term({ ...NLS, potential: "x^10" }, [2.5], "periodic", "exp(-4 * x^2 + 2i * x)", 0.5),
  "a linear lattice": term({ ...NLS, potential: "3 * cos(4 * x)" }, [[0, 8 * Math.PI]], "periodic", "1 + 0.5 * exp(i * x)", Math.PI),
  "a lattice in resonance with the steps": term({ eta: 1, orders: 2, potential: "0.05 * cos(8 * x)" },
    [[0, 32 * Math.PI]], "periodic", "1", 2 * Math.PI),
  "a well as deep as whole turns": term({ nu: 0.05, orders: 2, potential: "128 * pi * (abs(x) < 1.01)" }, [8], "neumann", LINE_BUMP, 1),
  "an absorbing layer": term({ ...NLS, xi: -1, potential: "-30i * (tanh(2 * (abs(x) - 8)) + 1)" }, [12], "periodic", "sech(x) * exp(4i * x)", 2),
  "a quench": term({ ...NLS, xi: 1, potential: "where(t < 0.37, 0.5, 3) * x^2" }, [10], "periodic", LINE_BUMP, 1, { stops: [0.37] }),
  "a short pulse in the potential": term({ ...NLS, potential: "x^2 / 2 + 300 * exp(-((t - 1.234) / 0.001)^2) * sin(x)" },
    [10], "periodic", LINE_BUMP, 2, pulse(1.234, 0.001)),
  "a short pulse in the source": term({ ...GL, source: "1e4 * exp(-((t - 0.37) / 1e-5)^2 - (x - 3)^2)" },
    [10], "dirichlet", LINE_BUMP, 2, pulse(0.37, 1e-5)),
  "a pulse into nothing": term({ ...GL, source: "50 * exp(-((t - 0.1) / 0.01)^2) * sech(x)" }, [10], "dirichlet", "0", 2, pulse(0.1, 0.01)),
  "a square pulse": term({ ...GL, source: "500 * (abs(t - 0.7) < 0.001) * exp(-x^2)" }, [10], "neumann", LINE_BUMP, 2, { stops: [0.699, 0.701] }),
  "a wave as a source, at the walls": term({ nu: 1, kappa: 1, gamma: 1, orders: 1.7, source: "3 * sin(2 * x - 5 * t)" }, [4], "dirichlet", "0", 1),
  "a source without damping": term({ ...NLS, xi: -1, source: "exp(-i * t) * cos(x)" }, [[0, 8 * Math.PI]], "periodic", "0", 3),
  "a source in an absorbing layer": term({ nu: 0.1, orders: 2, potential: "-200i * (1 + tanh(x - 4))", source: "exp(-(x - 7)^2)" },
    [10], "neumann", LINE_BUMP, 1),
  "a saturable term": term({ ...NLS, reaction: "4i * abs(u)^2 * u / (1 + abs(u)^2)" }, [16], "periodic", "2 * sech(x)", 2),
  "a quadratic modulus": term({ eta: 1, orders: 1, reaction: "i * abs(u) * u" }, [20], "periodic", "2.4 / (1 + x^2)", 2),
  "a front": term({ nu: 0.1, orders: 1.8, reaction: "5 * u * (1 - u) * (u - 0.3)" }, [10], "neumann", "exp(-x^2 / 4)", 3),
  "a reaction that is switched on": term({ ...GL, reaction: "-2 * (t > 0.5) * abs(u)^4 * u", potential: "0.5i * cos(x)" },
    [10], "dirichlet", LINE_BUMP, 1, { stops: [0.5], start: -1 }),
};

// prettier-ignore
export const TERMS_3D = {
  "all terms": term({ ...GL, operator: "isotropic", potential: "0.2 * (x^2 + y^2 + z^2) + exp(-(x - 1)^2 - y^2 - z^2)", reaction: QUINTIC,
    source: "t * exp(-(x + 3)^2 - (y - 2)^2 - z^2)" }, [7, 7, [0, 7]], ["periodic", "periodic", "neumann"],
    "exp(-0.5 * x^2 - 0.6 * y^2 - 0.7 * z^2 + 0.3 * x * y)", 0.3),
};
