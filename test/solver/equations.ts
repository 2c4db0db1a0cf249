// Problems for a tolerance about the equation, with the nodes and steps of their references. With a fifth more nodes and half
// as many steps again, no reference moves by more than 2.4e-10, and most by less than 1e-11.
import { fileURLToPath } from "node:url";
import { paperExample } from "../../src/problem/examples.js";

const GL = { nu: 0.3, eta: 0.5, kappa: 0.8, xi: -1.1, gamma: 0.5, orders: 1.6 };

/** A side of the box is its half width, or its two ends. */
function equation(equation, box, boundary, initial, end, nodes, steps) {
  const domain = box.map((side) => (Array.isArray(side) ? side : [-side, side]));
  const intervals = box.map(() => [400, 40, 12][box.length - 1]);
  const grid = { domain, intervals, boundary, accuracy: "auto" };
  return {
    problem: { equation, grid, initial, time: { end } },
    nodes: box.map((_, axis) => nodes[axis] ?? nodes),
    steps,
  };
}

function example(number, nodes, steps) {
  const stated = paperExample(number, 2);
  return equation(stated.equation, stated.grid.domain, "dirichlet", stated.initial, 1, nodes, steps);
}

// prettier-ignore
export const EQUATIONS = {
  "Example 1": example(1, 200, 400),
  "Example 2": example(2, 192, 400),
  "no symmetry": equation({ ...GL, orders: [1.3, 1.9] }, [[-6, 8], [-7, 5]], "dirichlet",
    "1.3 * exp(-(x - 0.4)^2 - 0.8 * (y + 1)^2 + 0.5 * x * y + i * x)", 0.6, 128, 300),
  "a narrow distant bump": equation({ ...GL, nu: 0.01, eta: 0.01 }, [10], "dirichlet",
    "exp(-(x + 4)^2) + 0.3 * exp(-((x - 7.3) / 0.05)^2)", 0.5, 1700, 200),
  "a narrow distant bump in the plane": equation({ ...GL, nu: 0.1, eta: 0.05 }, [6, 5], "dirichlet",
    "exp(-(x + 2)^2 - y^2) + 0.3 * exp(-((x - 4.1)^2 + (y - 3.3)^2) / 0.04)", 0.3, 240, 100),
  "an order below 1": equation({ ...GL, orders: 0.6 }, [6], "dirichlet", "exp(-x^2 + i * x)", 1, 900, 400),
  "a soliton that narrows": equation({ eta: 0.5, xi: -1, orders: 2 }, [30], "periodic", "3 * sech(x)", 0.4, 4096, 4000),
  "three axes": equation({ ...GL, nu: 1, orders: [1.5, 2, 1.8] }, [[-5, 5.5], 4, [0, 4]], ["dirichlet", "periodic", "neumann"],
    "exp(-(x - 0.3)^2 - 3 * (1 - cos(pi * y / 4)) + 0.3i * x + 0.4 * cos(pi * z / 4) * (1 + 0.3 * sin(x)))", 0.2, [96, 40, 24], 80),
  "a trap on a ring": equation({ eta: 0.5, xi: 2, orders: 2, potential: "(x^2 + 1.5 * y^2) / 2" }, [9, 8], "periodic",
    "exp(-0.5 * (x - 0.4)^2 - 0.6 * y^2 + 0.5i * x)", 0.5, 128, 600),
  "a narrow obstacle that a packet passes": equation({ nu: 0.02, eta: 0.5, orders: 2, potential: "5 * exp(-((x - 0.37) / 0.08)^2)" }, [16], "periodic",
    "exp(-(x + 4.5)^2 + 5i * x)", 1.2, 1536, 2000),
  "a source at the walls, and a start at zero": equation({ ...GL, nu: 1, source: "t * (1 + 0.3 * x) + sin(3 * t) * sech(4 * x)" }, [3], "dirichlet", "0", 1, 300, 1000),
  "all terms": equation({ ...GL, operator: "isotropic", potential: "(0.3 - 0.1i) * cos(pi * x / 4) * (1 + t)", reaction: "-(0.4 + 0.3i) * abs(u)^4 * u",
    source: "sin(4 * t) * exp(-2 * x^2 - 2 * y^2)" }, [4, [0, 4]], ["periodic", "neumann"], "exp(-2 * (x - 0.2)^2 - 2 * y^2 + i * x)", 0.5, [128, 64], 300),
  "constant values between walls": equation({ nu: 1, kappa: 1, gamma: 1, orders: 1.5 }, [1], "dirichlet", "1", 0.5, 300, 4000),
};

/** The reference of a problem, as little-endian complex doubles on its grid. */
export const referenceFile = (name) =>
  fileURLToPath(new URL(`../fixtures/equations/${name.toLowerCase().replace(/\W+/g, "-")}.bin`, import.meta.url));
