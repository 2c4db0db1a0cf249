import { AXIS_NAMES } from "../problem/grid.js";
import type { Grid } from "./cells.js";
import { CYCLIC } from "./colour-maps.js";
import { heatMap, type ColourScale, type HeatMapAxis } from "./heat-map.js";
import type { Plane } from "./plane.js";
import { PHASE_FLOOR } from "./profile.js";
import type { Panel } from "./svg.js";
import { digitsFor, typeset } from "./ticks.js";

/** For phases that are NaN where |u| is under the floor. */
export function phaseScale(phase: Float64Array): ColourScale {
  return {
    label: `arg u${phase.some(Number.isNaN) ? ` (grey: |u| < ${typeset(PHASE_FLOOR)} max)` : ""}`,
    range: [-Math.PI, Math.PI],
    map: CYCLIC,
    ticks: ["−π", "−π/2", "0", "π/2", "π"].map((text, k) => ({ value: ((k - 2) * Math.PI) / 2, text })),
  };
}

export interface FieldStyle extends Pick<ColourScale, "steady"> {
  /** The largest modulus of all the panels that share a scale. */
  peak: number;
  /** The longest side of the domain, in pixels. */
  side: number;
  /** By default, where a slice cuts the third axis. */
  title?: string;
}

function field(plane: Plane, grid: Grid, values: Float64Array, colour: ColourScale, style: FieldStyle): Panel {
  const lengths = grid.domain.map(([low, high]) => high - low);
  // True proportions, unless a side would be too thin to read.
  const pixels = (axis: number): number =>
    Math.round(style.side * Math.max(lengths[axis] / Math.max(...lengths), 0.35));
  const along = (axis: number): HeatMapAxis => ({ label: AXIS_NAMES[axis], range: grid.domain[axis] });
  const { axes, cut, shape } = plane;
  const place = cut && typeset(cut.at, digitsFor(cut.at, lengths[cut.axis] / grid.intervals[cut.axis], 4));
  const title = style.title ?? (cut && `${AXIS_NAMES[cut.axis]} = ${place}`);
  return heatMap({
    title,
    values,
    shape,
    colour,
    x: along(axes[0]),
    y: along(axes[1]),
    size: [pixels(axes[0]), pixels(axes[1])],
  });
}

export function modulusPanel(plane: Plane, grid: Grid, style: FieldStyle): Panel {
  return field(plane, grid, plane.modulus, { label: "|u|", range: [0, style.peak || 1], steady: style.steady }, style);
}

export function phasePanel(plane: Plane, grid: Grid, style: FieldStyle): Panel {
  const phase = plane.phase.map((angle, k) => (plane.modulus[k] > PHASE_FLOOR * style.peak ? angle : NaN));
  return field(plane, grid, phase, phaseScale(phase), style);
}
