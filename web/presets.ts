import { paperExample } from "../src/problem/examples.js";
import type { Problem } from "../src/problem/types.js";
import type { Setup } from "./setup.js";

export interface Preset extends Omit<Setup<Problem>, "compare"> {
  name: string;
  /** What to look for, and what to try. */
  story: string;
}

function square(half: number, intervals: number, boundary?: "periodic"): Problem["grid"] {
  return { domain: [0, 1].map(() => [-half, half]), intervals, boundary };
}

/** The page opens on the first. */
export const PRESETS: Preset[] = [
  {
    name: "Quartet",
    story:
      "Four vortices in a growing cloud, at a rank that grows with it. Lower α, or click the picture to add a fifth.",
    view: "phase",
    problem: {
      equation: { nu: 1, eta: 0, kappa: 1, xi: 1.5, gamma: 1, orders: [1.8, 1.8] },
      grid: square(24, 192),
      initial: "((x + i * y)^4 / d^4 - 1) * exp(-2 * (x^2 + y^2) / d^2)",
      parameters: { d: 9 },
      // Much later, `adaptive` would stop the show to check its error with a second run from t = 0.
      time: { end: 24, steps: 720 },
      method: { name: "adaptive", tolerance: 1e-2 },
    },
  },
  {
    name: "Example 1",
    story: "The paper's wave packet, which drifts and decays. Rank 5 is enough: compare it with full rank, then try 1.",
    view: "modulus",
    problem: { ...paperExample(1, 512), time: { end: 1, steps: 400 }, method: { name: "lowrank-lie", rank: 5 } },
  },
  {
    name: "Example 2",
    story: "The paper's Gaussian, which grows and spreads. Watch the singular values rise, and try a later end time.",
    view: "modulus",
    problem: { ...paperExample(2, 512), time: { end: 1, steps: 400 }, method: { name: "lowrank-lie", rank: 8 } },
  },
  {
    name: "Soliton",
    story:
      "Two Schrödinger solitons pass through each other unchanged. Lower α, or let a ripple break them into beads.",
    view: "modulus",
    problem: {
      equation: { nu: 0, eta: 0.5, kappa: 0, xi: -1, gamma: 0, orders: [2, 2] },
      grid: square(14, 256, "periodic"),
      initial:
        "(sech(x + 6) * exp(i * v * x) + sech(x - 6) * exp(-i * v * x)) * (1 + ripple * cos(pi * y / 3.5) / 200)",
      parameters: { v: 1.5, ripple: 0 },
      time: { end: 8, steps: 600 },
      method: { name: "adaptive", tolerance: 1e-4 },
    },
  },
  {
    name: "Vortex",
    story: "The phase turns once around a core where u stays zero. The rank grows as the vortex fills the box.",
    view: "phase",
    problem: {
      equation: { nu: 1, eta: 0.5, kappa: 1, xi: -0.5, gamma: 1, orders: [1.4, 1.9] },
      grid: square(12, 256),
      initial: "(x + i * y) / width * exp(-(x^2 + y^2) / width^2)",
      parameters: { width: 3 },
      time: { end: 12, steps: 600 },
      method: { name: "adaptive", tolerance: 1e-3 },
    },
  },
  {
    name: "Spiral",
    story:
      "Each defect winds up a spiral, until their waves meet. That takes a high rank: see what rank 6 makes of it.",
    view: "phase",
    rank: 6,
    problem: {
      equation: { nu: 1, eta: 0, kappa: 1, xi: 1.3, gamma: 1, orders: [1.8, 1.8] },
      grid: square(60, 192, "periodic"),
      initial: "(sin(pi * x / 60) + i * sin(pi * y / 60)) / sqrt(0.01 + sin(pi * x / 60)^2 + sin(pi * y / 60)^2)",
      time: { end: 150, steps: 1500 },
      method: { name: "full-strang" },
    },
  },
  {
    name: "Turbulence",
    story:
      "A few waves break into defects that are born and die in pairs. Lower ξ to 0.8, and they freeze into spirals.",
    view: "modulus",
    rank: 6,
    problem: {
      equation: { nu: 1, eta: -0.5, kappa: 1, xi: 1.3, gamma: 1, orders: [1.9, 1.9] },
      grid: square(48, 192, "periodic"),
      initial:
        "cos(pi * (3 * x + y) / 48) + sin(pi * (x - 4 * y) / 48)^2 * exp(i * pi * x / 12) + i * sin(1 + pi * y / 16)",
      time: { end: 300, steps: 3000 },
      method: { name: "full-strang" },
    },
  },
];
