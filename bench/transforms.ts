// Strang steps on the full grid: against scipy.fft, at awkward sizes, for real solutions and on two threads.
import { createHash } from "node:crypto";
import { gridValues, type Problem } from "../src/index.js";
import { loadResult } from "../src/node.js";
import { medians, RESULT_FILE, timeSolve } from "./command.js";
import { scroll } from "./problems.js";
import { hasScipy, runPython } from "./python.js";
import { atLeast, median, printTable, seconds, times } from "./report.js";

const STEP = 0.05;
const LARGEST_DIFFERENCE = 1e-11;

const pointsOf = (shape: number[]): number => shape.reduce((product, size) => product * size);
const nameOf = (shape: number[]): string => shape.join(" × ");

/** Patterns that fill the box, so that the reaction is far from linear everywhere. */
function pattern(shape: number[], steps: number, kind: "complex" | "real" = "complex"): Problem {
  const phase = shape.length === 3 ? "sin(pi * z / 20)" : "0.3";
  const isReal = kind === "real";
  return {
    equation: { nu: 1, eta: isReal ? 0 : 0.2, kappa: 1, xi: isReal ? 0 : 1.5, gamma: 1, orders: 1.8 },
    grid: { domain: shape.map(() => [-20, 20]), intervals: shape, boundary: "periodic" },
    initial: `tanh(4 * sin(pi * x / 20)) + ${isReal ? "0.5" : "i"} * sin(pi * y / 10 + ${phase})`,
    time: { end: STEP * steps, steps },
    method: { name: "full-strang" },
  };
}

interface Opponent {
  seconds: number;
  linear: number;
  apart: number;
}

function againstScipy(repeats: number): void {
  const rows = [
    [360, 360],
    [700, 350],
    [90, 90, 90],
  ].map((shape) => {
    const steps = 10 * Math.round(1e7 / pointsOf(shape));
    const plain = pattern(shape, steps);
    const problem = { ...plain, time: { ...plain.time, snapshots: [0, plain.time.end] } };
    const [ours, theirs, linear, apart] = medians(repeats, () => {
      const time = timeSolve(problem);
      const opponent = runPython<Opponent>("transforms.py", [JSON.stringify(problem), RESULT_FILE]);
      return [time, opponent.seconds, opponent.linear, opponent.apart];
    });
    if (!(apart < LARGEST_DIFFERENCE)) throw new Error(`On ${nameOf(shape)}, the answers differ by ${apart}.`);
    const ratio = theirs / ours;
    const figures = [seconds(ours), seconds(theirs), seconds(linear), times(ratio), atLeast(ratio, 1.5)];
    return [nameOf(shape), String(steps), ...figures, apart.toExponential(0)];
  });
  printTable(
    ["full-strang on", "steps", "fgle", "scipy.fft", "its linear flow", "ratio", "target", "answers differ by"],
    rows,
  );
}

/** The nanoseconds for one point in one step, from runs of two lengths, so that start-up and set-up drop out. */
function pointCost(shape: number[], kind?: "real"): number {
  const steps = Math.round(6e6 / pointsOf(shape));
  const [short, long] = [steps, 11 * steps].map((count) => timeSolve(pattern(shape, count, kind)));
  return (1e9 * (long - short)) / (10 * steps * pointsOf(shape));
}

function pointCosts(repeats: number): void {
  const pairs: [name: string, shape: number[], beside: number[], kind?: "real"][] = [
    ["prime", [257, 257], [256, 256]],
    ["prime", [61, 61, 61], [60, 60, 60]],
    ["odd", [315, 315], [320, 320]],
    ["real", [256, 256], [256, 256], "real"],
    ["real", [60, 60, 60], [60, 60, 60], "real"],
  ];
  const nanoseconds = (value: number): string => `${value.toFixed(1)} ns`;
  const rows = pairs.map(([name, shape, beside, kind]) => {
    const [cost, usual] = medians(repeats, () => [pointCost(shape, kind), pointCost(beside)]);
    return [`${name}, ${nameOf(shape)}`, nanoseconds(cost), nameOf(beside), nanoseconds(usual), times(cost / usual)];
  });
  printTable(["one point in one step", "cost", "against complex", "cost", "ratio"], rows);
}

async function digestOfResult(): Promise<string> {
  const { data } = await gridValues((await loadResult(RESULT_FILE)).snapshots.at(-1)!);
  return createHash("sha256").update(data).digest("hex");
}

async function twoThreads(repeats: number): Promise<void> {
  const problems = { "scroll, to 1e-6": scroll(), "full-strang on 1024 × 1024, 200 steps": pattern([1024, 1024], 200) };
  const rows: string[][] = [];
  for (const [work, problem] of Object.entries(problems)) {
    const samples: number[][] = [[], []];
    const digests = new Set<string>();
    for (let run = 0; run < 2 * repeats; run++) {
      samples[run % 2].push(timeSolve(problem, [`--threads=${1 + (run % 2)}`]));
      digests.add(await digestOfResult());
    }
    if (digests.size > 1) throw new Error(`The threads changed the result of ${work}.`);
    const [one, two] = samples.map(median);
    rows.push([work, seconds(one), seconds(two), times(one / two), atLeast(one / two, 1.5), "the same"]);
  }
  printTable(["work", "one thread", "two threads", "ratio", "target", "bits"], rows);
}

export async function transforms(repeats: number): Promise<void> {
  if (hasScipy()) againstScipy(repeats);
  pointCosts(repeats);
  await twoThreads(repeats);
}
