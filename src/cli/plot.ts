import { dirname, join, parse } from "node:path";
import { InputError } from "../common/errors.js";
import { showList, showName, showNumber, showValue } from "../common/wording.js";
import { animation, obstacle, STILLS, type Picture } from "../figures/catalogue.js";
import { drawableSeries } from "../figures/series.js";
import { meantTime, viewOf, type View } from "../figures/view.js";
import { checkWritable, writeAtomically } from "../node/atomic.js";
import { makeFolder } from "../node/folder.js";
import { savePicture } from "../node/picture-file.js";
import { withResult } from "../node/result-file.js";
import type { Result, Snapshot } from "../solver/result.js";
import { PICTURES } from "./options.js";
import { printWarnings } from "./report.js";

/** Of a larger film, only the snapshot that is being drawn is in memory. */
const MOST_BYTES = 2 ** 25;

export interface PlotFlags {
  out?: string;
  only?: Picture[];
  format: "png" | "svg";
  time?: number;
  slice?: number[];
  series?: string[];
}

/** Those that are asked for, by `--only` or by an option of their own, must be possible. */
function chosenPictures(file: string, result: Result, { only, series }: PlotFlags): Picture[] {
  const asked = PICTURES.filter((name) => only?.includes(name) || (series && name === "series"));
  const reason = asked.map((name) => obstacle(result, name)).find(Boolean);
  if (reason) throw new InputError(`${file} ${reason}`);
  return only ? asked : PICTURES.filter((name) => !obstacle(result, name));
}

function checkSeries(file: string, result: Result, chosen: string[]): void {
  const known = drawableSeries(result);
  const unknown = chosen.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new InputError(`${file} has no series ${showName(unknown)}. Choose from ${showList(known.map(showName))}.`);
}

function chosenSnapshot(result: Result, time?: number): Snapshot {
  const { snapshots } = result;
  if (time === undefined) return snapshots[snapshots.length - 1];
  const nearest = snapshots.reduce((a, b) => (Math.abs(b.time - time) < Math.abs(a.time - time) ? b : a));
  const found = showNumber(meantTime(result, nearest));
  if (found !== showNumber(time)) {
    printWarnings([`There is no snapshot at t = ${time}. The nearest is at t = ${found}.`]);
  }
  return nearest;
}

function checkSlice(file: string, { problem: { grid } }: Result, point: number[]): void {
  if (grid.domain.length !== 3) {
    throw new InputError(`--slice is for 3D results, but ${file} is ${grid.domain.length}D. Leave it out.`);
  }
  if (point.length === 3 && grid.domain.every(([low, high], axis) => point[axis] >= low && point[axis] <= high)) return;
  throw new InputError(
    `--slice is ${showValue(point)}, but it must be a point of the domain ${showValue(grid.domain)}.`,
  );
}

async function saveAnimation(path: string, view: View): Promise<void> {
  const { encodeGif } = await import("../figures/gif.js");
  // About five seconds in all, at a rate that viewers keep up with.
  const delay = Math.min(Math.max(5000 / view.result.snapshots.length, 40), 500);
  const { frames, colours } = animation(view);
  await writeAtomically(path, await encodeGif(frames, colours, delay));
}

async function plotResult(file: string, result: Result, flags: PlotFlags): Promise<void> {
  const { out = dirname(file), format, time, slice, series } = flags;
  const names = chosenPictures(file, result, flags);
  if (series) checkSeries(file, result, series);
  if (slice) checkSlice(file, result, slice);
  const paths = names.map((name) => join(out, `${parse(file).name}-${name}.${name === "animation" ? "gif" : format}`));
  makeFolder(out);
  paths.forEach(checkWritable);

  const view = { ...(await viewOf(result, chosenSnapshot(result, time), slice)), isChosen: time !== undefined, series };
  for (const [k, name] of names.entries()) {
    if (name === "animation") await saveAnimation(paths[k], view);
    else await savePicture(paths[k], await STILLS[name](view));
    console.log(paths[k]);
  }
}

export async function plotFile(file: string, flags: PlotFlags): Promise<void> {
  const { out } = flags;
  if (out && /\.(png|svg|gif|jpe?g|pdf)$/i.test(out)) {
    throw new InputError(`--out is ${out}, but it names a folder for several pictures. Choose among them with --only.`);
  }
  await withResult(file, MOST_BYTES, (result, notices) => {
    printWarnings(notices);
    return plotResult(file, result, flags);
  });
}
