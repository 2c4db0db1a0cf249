/** The pictures of a result: which of them it has, and what draws each. */
import type { Result } from "../solver/result.js";
import { SEQUENTIAL, type ColourMap } from "./colour-maps.js";
import { historyPicture } from "./history.js";
import { LINE_TINTS, lineFrames, modulusLine, phaseLine, profilesPicture } from "./line-pictures.js";
import { animationFrames, modulusPicture, phasePicture, singularValuePicture } from "./pictures.js";
import { errorPicture, seriesPicture } from "./series.js";
import { spaceTimePicture } from "./space-time.js";
import type { View } from "./view.js";

/** Says what a result lacks for the named picture, and the way out. It goes on from the name of the result's file. */
type Need = (result: Result, name: string) => string | false;

const axesOf = ({ problem }: Result): number => problem.grid.domain.length;

const severalSnapshots: Need = ({ snapshots }, name) =>
  snapshots.length < 2 && `has one snapshot, but the ${name} needs several. Solve with --set time.snapshots=20.`;

const oneAxis: Need = (result, name) =>
  axesOf(result) > 1 && `is ${axesOf(result)}D, but ${name} is for one axis. Choose modulus, phase or animation.`;

const severalAxes: Need = (result) =>
  axesOf(result) === 1 && "has one axis, so it has no singular values. Choose profiles or space-time.";

const samples: Need = ({ series }) =>
  !series?.t.length && "has no series. Solve with --set time.samples=100, and add your own under [observe].";

const exact: Need = ({ snapshots }) =>
  snapshots.every(({ error }) => error === undefined) && "has no errors. Give the problem an exact solution, as exact.";

type Draw = (view: View) => string | Promise<string>;

const byAxes =
  (one: Draw, several: Draw): Draw =>
  (view) =>
    (axesOf(view.result) === 1 ? one : several)(view);

/** Each gives an SVG document. */
export const STILLS = {
  profiles: profilesPicture,
  "space-time": spaceTimePicture,
  modulus: byAxes(modulusLine, modulusPicture),
  phase: byAxes(phaseLine, phasePicture),
  "singular-values": singularValuePicture,
  history: historyPicture,
  series: seriesPicture,
  error: errorPicture,
} satisfies Record<string, Draw>;

export type Picture = keyof typeof STILLS | "animation";

const NEEDS: Record<Picture, Need[]> = {
  profiles: [oneAxis],
  "space-time": [oneAxis, (result) => severalSnapshots(result, "space-time map")],
  modulus: [],
  phase: [],
  "singular-values": [severalAxes],
  history: [severalSnapshots],
  series: [samples],
  error: [exact],
  animation: [severalSnapshots],
};

/** Why the picture cannot be drawn, if it cannot. */
export function obstacle(result: Result, name: Picture): string | undefined {
  return NEEDS[name].map((need) => need(result, name)).find(Boolean) || undefined;
}

/** SVG documents of one size, and their colours other than greys. */
export function animation(view: View): { frames: Iterable<string> | AsyncIterable<string>; colours: ColourMap } {
  return axesOf(view.result) === 1
    ? { frames: lineFrames(view), colours: LINE_TINTS }
    : { frames: animationFrames(view), colours: SEQUENTIAL };
}
