/** The norm and the rank of the snapshots, against time. */
import { AXIS_NAMES } from "../problem/grid.js";
import type { Snapshot } from "../solver/result.js";
import { lineChart, type Series } from "./line-chart.js";
import { moderate } from "./moderate.js";
import { numericalRank, spectraOf } from "./spectra.js";
import { figure } from "./svg.js";
import { typeset } from "./ticks.js";
import { thinned, type View } from "./view.js";

const RANK_THRESHOLD = 1e-6;
// Each costs the SVD of a whole grid.
const MOST_FULL_RANKS = 21;

async function rankSeries(snapshots: Snapshot[]): Promise<Series[]> {
  const factored = snapshots.every((snapshot) => snapshot.factors);
  const measured = factored ? snapshots : thinned(snapshots, MOST_FULL_RANKS);
  const ranks: number[][] = [];
  for (const snapshot of measured)
    ranks.push((await spectraOf(moderate(snapshot).snapshot)).map((list) => numericalRank(list, RANK_THRESHOLD)));
  const series = ranks[0].map((_, axis): Series => ({
    label: ranks[0].length > 1 ? `along ${AXIS_NAMES[axis]}` : "numerical",
    points: measured.map(({ time }, k) => [time, ranks[k][axis]]),
  }));
  if (!factored) return series;
  const stored = snapshots.map(({ time, factors }) => [time, Math.max(...factors!.core.shape)] as const);
  return [...series, { label: "stored", points: stored, guide: true }];
}

export async function historyPicture({ result: { snapshots, problem } }: View): Promise<string> {
  const norms = snapshots.map(({ norm }) => norm).filter((norm) => norm > 0 && norm < Infinity);
  const [least, most] = [norms.reduce((a, b) => Math.min(a, b), Infinity), norms.reduce((a, b) => Math.max(a, b), 0)];
  const log = most > 30 * least;
  const x = { label: "t", includes: [snapshots[0].time, snapshots.at(-1)!.time] };
  const size = [340, 280] as const;
  const norm = lineChart({
    title: log && snapshots.some(({ norm }) => norm === 0) ? "Norm (not drawn where it is 0)" : "Norm",
    x,
    y: { label: "discrete L² norm", log, fromZero: !log },
    series: [{ points: snapshots.map(({ time, norm }) => [time, norm]) }],
    size,
  });
  if (problem.grid.domain.length === 1) return figure([[norm]]);
  const rank = lineChart({
    title: `Rank (σ > ${typeset(RANK_THRESHOLD)} σ₁)`,
    x,
    y: { label: "rank", whole: true, fromZero: true },
    series: await rankSeries(snapshots),
    size,
  });
  return figure([[norm, rank]]);
}
