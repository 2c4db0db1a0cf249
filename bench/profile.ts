// Where the time of a solve goes, from V8's sampling profiler on a build that keeps its names.
import type { Profiler } from "node:inspector";
import { compile, solveWith } from "./compile.js";
import { example, lowRankLie } from "./problems.js";
import { percent, printTable } from "./report.js";

/** A sample belongs to the part of the outermost function on its stack that has one, and else to the last. */
const PARTS: [name: string, functions: RegExp][] = [
  ["initial values", /index\/fgle_(supply|begin_sampling)$|^sample$/],
  ["building propagators", /Propagators#(cached|build)/],
  ["applying propagators", /Operator#apply|Tensor#transform/],
  ["Gram matrices", /ProjectorSplitting#along/],
  ["cubic term in K and L", /ProjectedReaction#advance/],
  ["S step", /advanceS/],
  ["QR", /qr\/qr$/],
  ["exact reaction", /Reaction#flow/],
  ["sampling the factors", /Field#fibres/],
  ["pivots", /eliminate$/],
  ["interpolation and truncation", /Cross#interpolate/],
  ["the rest", /^$./],
];

const PROBLEMS = {
  "Example 1, r = 5": lowRankLie(1, 512, 2000, 5),
  "Example 2, r = 8": lowRankLie(2, 512, 2000, 8),
  "Example 2 to 1e-6": example(2, 512, { tolerance: 1e-6 }),
  "full-lie, M = 100": example(1, 512, { name: "full-lie" }, 100),
};

function shares({ nodes }: Profiler.Profile): number[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const hits = PARTS.map(() => 0);
  const visit = ({ callFrame, hitCount = 0, children = [] }: Profiler.ProfileNode, outer: number): void => {
    const part = outer >= 0 ? outer : PARTS.findIndex(([, functions]) => functions.test(callFrame.functionName));
    hits[part >= 0 ? part : PARTS.length - 1] += hitCount;
    for (const child of children) visit(byId.get(child)!, part);
  };
  visit(nodes[0], -1);
  const total = hits.reduce((a, b) => a + b);
  return hits.map((count) => count / total);
}

export function profile(): void {
  const module = compile("named", "index.ts", "--debug");
  const columns = Object.values(PROBLEMS).map((problem) => shares(solveWith(module, problem, "profile").profile!));
  printTable(
    ["N = 512", ...Object.keys(PROBLEMS)],
    PARTS.map(([name], k) => [name, ...columns.map((column) => (column[k] < 0.005 ? "" : percent(column[k])))]),
  );
}
