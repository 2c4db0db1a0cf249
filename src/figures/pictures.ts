/** A snapshot with two or three axes: its heat maps and its singular values. */
import { AXIS_NAMES } from "../problem/grid.js";
import { modulusPanel, phasePanel, type FieldStyle } from "./fields.js";
import { moderate } from "./moderate.js";
import { peakOf, planesOf, type Plane } from "./plane.js";
import { spectraOf, spectrumPanel } from "./spectra.js";
import { figure } from "./svg.js";
import { typeset } from "./ticks.js";
import { canShareScale, framesOf, timeOf, type View } from "./view.js";

const MOST_SINGULAR_VALUES = 60;

const sideOf = (view: View): number => (view.point ? 280 : 420);

function planes(view: View, zoom: number): Promise<Plane[]> {
  return planesOf(view.snapshot, view.result.problem.grid, zoom * sideOf(view), view.point);
}

function fieldFigure(
  view: View,
  cuts: Plane[],
  draw: typeof modulusPanel,
  name: string,
  scale?: Partial<FieldStyle>,
): string {
  const title = `${name} at ${timeOf(view)}`;
  const style = { peak: peakOf(cuts), side: sideOf(view), title: view.point ? undefined : title, ...scale };
  return figure([cuts.map((plane) => draw(plane, view.result.problem.grid, style))], view.point && title);
}

export async function modulusPicture(view: View): Promise<string> {
  return fieldFigure(view, await planes(view, 2), modulusPanel, "Modulus");
}

export async function phasePicture(view: View): Promise<string> {
  return fieldFigure(view, await planes(view, 2), phasePanel, "Phase");
}

/** The modulus at each snapshot. The frames share a colour scale, unless that would leave some of them dark. */
export async function* animationFrames(view: View): AsyncGenerator<string> {
  const views = framesOf(view);
  const peaks: number[] = [];
  for (const frame of views) peaks.push(peakOf(await planes(frame, 1)));
  const scale = canShareScale(peaks) ? { peak: Math.max(...peaks) } : { steady: true };
  for (const frame of views) yield fieldFigure(frame, await planes(frame, 1), modulusPanel, "Modulus", scale);
}

export async function singularValuePicture(view: View): Promise<string> {
  const { snapshot, unit } = moderate(view.snapshot);
  const all = await spectraOf(snapshot);
  const lists = all.map((values, axis) => ({
    values,
    label: all.length > 1 ? `along ${AXIS_NAMES[axis]}` : undefined,
  }));
  const title = `Singular values at ${timeOf(view)}${unit === 1 ? "" : `, divided by ${typeset(unit)}`}`;
  return figure([[spectrumPanel(lists, MOST_SINGULAR_VALUES, title)]]);
}
