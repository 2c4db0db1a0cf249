// What a potential, a reaction and the isotropic operator cost, and that they cost nothing where they are absent.
import type { Problem } from "../src/index.js";
import { medians, timeSolve, withPeakMemory } from "./command.js";
import { example, lowRankLie, packet } from "./problems.js";
import { firstRelease } from "./release.js";
import { atMost, mebibytes, printTable, seconds, times } from "./report.js";

const FLAGS = ["--threads=1", "--factors"];
const TERMS = {
  "quintic term": { reaction: "-(0.1 + 0.05i) * abs(u)^4 * u" },
  "fixed potential": { potential: "(x^2 + 2 * y^2) / 8 + 2 * exp(-(x - 1)^2 - y^2)" },
};

function beam(n: number, boundary: "dirichlet" | "periodic", method: Problem["method"], terms = {}): Problem {
  return {
    equation: { nu: 0.3, eta: 0.5, kappa: 0.5, xi: -1, gamma: 0.5, orders: 1.6, ...terms },
    grid: { domain: [0, 1].map(() => [-12, 12]), intervals: n, boundary },
    initial: "1.3 * exp(-(x - 0.4)^2 / 2 - 0.6 * y^2 + 0.5i * x)",
    time: { end: 1 },
    method,
  };
}

/** The seconds of one step, from runs of two lengths, so that start-up and set-up drop out. */
function stepSeconds(problem: Problem, steps: number): number {
  const timeOf = (count: number): number =>
    timeSolve({ ...problem, time: { end: count / steps, steps: count } }, problem.method!.name ? undefined : FLAGS);
  return (timeOf(steps) - timeOf(steps / 10)) / (0.9 * steps);
}

function stepCosts(repeats: number): void {
  const settings = [
    ["full-strang, periodic 512²", 512, "periodic", { name: "full-strang" }, 200],
    ["full-strang, Dirichlet 512²", 512, "dirichlet", { name: "full-strang" }, 100],
    ["adaptive at given steps, periodic 4096²", 4096, "periodic", { tolerance: 1e-6 }, 100],
  ] as const;
  const rows = settings.flatMap(([work, n, boundary, method, steps]) => {
    const [cubic, ...others] = medians(repeats, () =>
      [{}, ...Object.values(TERMS)].map((terms) => stepSeconds(beam(n, boundary, method, terms), steps)),
    );
    return Object.keys(TERMS).map((term, k) => {
      const ratio = others[k] / cubic;
      return [work, term, seconds(others[k]), seconds(cubic), times(ratio), atMost(ratio, 2)];
    });
  });
  printTable(["one step of", "term", "with it", "without", "ratio", "target"], rows);
}

function largeGrid(repeats: number): void {
  const terms = { ...TERMS["quintic term"], ...TERMS["fixed potential"], operator: "isotropic" };
  const problem = beam(8192, "periodic", { tolerance: 1e-5 }, terms);
  const [time, bytes] = medians(repeats, () => withPeakMemory((env) => timeSolve(problem, FLAGS, env)));
  const row = ["both terms, isotropic, 8192², to 1e-5", seconds(time), mebibytes(bytes)];
  printTable(["work", "time", "peak memory", "target"], [[...row, atMost(bytes, 2 ** 30, mebibytes)]]);
}

function withoutTerms(repeats: number): void {
  const release = firstRelease();
  if (!release) return console.log("Skipped the first release: it needs the git history, and npm's registry.\n");
  const problems = {
    "Example 1, N = 512, M = 2000, r = 5": lowRankLie(1, 512, 2000, 5),
    "full-lie, N = 512, M = 100": example(1, 512, { name: "full-lie" }, 100),
    "Example 2 to 1e-6, N = 512": example(2, 512, { tolerance: 1e-6 }),
    "3D packet, N = 1024, 25 steps": packet(1024),
  };
  const rows = Object.entries(problems).map(([work, problem]) => {
    const flags = problem.method!.name === "full-lie" ? undefined : FLAGS;
    // The difference is small beside the machine's drift, which only ever adds time.
    const rounds = Array.from({ length: 3 * repeats }, () =>
      [undefined, release].map((command) => timeSolve(problem, flags, {}, command)),
    );
    const [now, then] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
    return [work, seconds(now), seconds(then), times(now / then)];
  });
  printTable(["without any term, best time", "now", "first release", "ratio"], rows);
}

export function terms(repeats: number): void {
  for (const measure of [largeGrid, stepCosts, withoutTerms]) measure(repeats);
}
