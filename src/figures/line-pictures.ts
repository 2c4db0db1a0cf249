/** A result with one axis, as lines against x. */
import type { Result, Snapshot } from "../solver/result.js";
import { envelope } from "./cells.js";
import { colourInTime, tints } from "./colour-maps.js";
import { COLOURS, lineChart, type ChartAxis, type Series } from "./line-chart.js";
import { imaginaryPartOf, modulusOf, PHASE_FLOOR, phaseOf, realPartOf, survey, type Survey } from "./profile.js";
import { extent } from "./scales.js";
import { aligned, figure, type Panel } from "./svg.js";
import { ticksAt, typeset } from "./ticks.js";
import { canShareScale, framesOf, meantTime, thinned, timeOf, type View } from "./view.js";

const WIDTH = 560;
/** More lines than these cannot be told apart. Phases cross each other more often than moduli do. */
const MOST_PROFILES = 11;
const MOST_PHASES = 3;

const [BLUE, RED] = COLOURS;
const BLACK = "#000000";

/** The colours of an animation, for the palette of a GIF. */
export const LINE_TINTS = tints([BLUE, RED]);

function line(result: Result, { x }: Survey, values: Float64Array, colour: string, label?: string): Series {
  return { label, points: envelope(result.coordinates[0], values, x.range, WIDTH), pen: { colour } };
}

function chart({ x }: Survey, y: ChartAxis, series: Series[], title?: string): Panel {
  return lineChart({ title, x, y, series, size: [WIDTH, 300] });
}

function solutionPanel(view: View, shared: Survey, peak: number): Panel {
  const { result, snapshot } = view;
  const part = (values: Float64Array, colour: string, label: string): Series => {
    return { ...line(result, shared, values, colour, label), pen: { colour, width: 0.9 } };
  };
  const series = shared.isReal
    ? [line(result, shared, realPartOf(snapshot), BLUE)]
    : [
        part(realPartOf(snapshot), BLUE, "Re u"),
        part(imaginaryPartOf(snapshot), RED, "Im u"),
        line(result, shared, modulusOf(snapshot), BLACK, "|u|"),
      ];
  const lowest = shared.isReal && !shared.isSigned ? 0 : -peak;
  return chart(shared, { label: "u", includes: [lowest, peak] }, series, `Solution at ${timeOf(view)}`);
}

/** The axis spans at least a radian, or the rounding of a constant phase would fill it. */
function phaseAxis(series: Series[]): ChartAxis {
  const [low, high] = extent(series.flatMap(({ points }) => points.map(([, phase]) => phase)));
  const middle = low <= high ? (low + high) / 2 : 0;
  const hasGaps = series.some(({ points }) => points.some(([, phase]) => Number.isNaN(phase)));
  const where = hasGaps ? `, where |u| > ${typeset(PHASE_FLOOR)} max` : "";
  return { label: `unwrapped arg u${where}`, includes: [middle - 0.5, middle + 0.5] };
}

export function modulusLine(view: View): string {
  const { result, snapshot } = view;
  const shared = survey(result, [snapshot]);
  const series = [line(result, shared, modulusOf(snapshot), BLUE)];
  return figure([[chart(shared, { label: "|u|", fromZero: true }, series, `Modulus at ${timeOf(view)}`)]]);
}

export function phaseLine(view: View): string {
  const { result, snapshot } = view;
  const shared = survey(result, [snapshot]);
  const series = [line(result, shared, phaseOf(snapshot), BLUE)];
  return figure([[chart(shared, phaseAxis(series), series, `Phase at ${timeOf(view)}`)]]);
}

/** Snapshots as lines that darken with time: |u| above the phase, or u itself if it is real. */
export function profilesPicture({ result, snapshot, isChosen }: View): string {
  const all = isChosen ? [snapshot] : result.snapshots;
  const shown = thinned(all, MOST_PROFILES);
  const shared = survey(result, shown);
  const times = ticksAt(shown.map((each) => meantTime(result, each)));
  const panel = (
    valuesOf: (snapshot: Snapshot) => Float64Array,
    most: number,
    y: (all: Series[]) => ChartAxis,
  ): Panel => {
    const series = thinned([...shown.keys()], most).map((k) => {
      const colour = shown.length > 1 ? colourInTime(k / (shown.length - 1)) : BLUE;
      return line(result, shared, valuesOf(shown[k]), colour, `t = ${times[k].text}`);
    });
    return chart(shared, y(series), series);
  };
  const panels = shared.isReal
    ? [panel(realPartOf, MOST_PROFILES, () => ({ label: "u" }))]
    : [
        panel(modulusOf, MOST_PROFILES, () => ({ label: "|u|", fromZero: true })),
        panel(phaseOf, MOST_PHASES, phaseAxis),
      ];
  return figure(
    aligned(panels).map((each) => [each]),
    shown.length < all.length ? `Profiles: ${shown.length} of ${all.length} snapshots` : "Profiles",
  );
}

/** The frames share a scale, unless that would leave some of them flat. */
export function lineFrames(view: View): string[] {
  const frames = framesOf(view);
  const shared = survey(
    view.result,
    frames.map(({ snapshot }) => snapshot),
  );
  const common = canShareScale(shared.peaks) ? Math.max(...shared.peaks) : undefined;
  const panels = frames.map((frame, k) => solutionPanel(frame, shared, common ?? shared.peaks[k]));
  return aligned(panels).map((panel) => figure([[panel]]));
}
