// How far apart the anchors lie.
import { Problem } from "../problem";
import { Anchors } from "./anchors";

/** A new gap is judged by anchors that come this many later. A rising roughness is taken to go on rising that long. */
const LAG: f64 = 3;
/** The polynomial is poor at its ends, so a gap is at most this share of the time left. */
const TAPER: f64 = 0.3;
/** That makes no gap less than this share of the spacing. */
const NARROWEST_TAPER: f64 = 0.3;
/** A polynomial through gaps that grow fast magnifies noise, so none is more than this many times their mean. */
const WIDEST_GAP: f64 = 3;
/** A gap is rounded down to a ladder, and every second one is a rung shorter. This factor makes up for some of that. */
const ROUNDING: f64 = 1.2;
/** The last two gaps share the time left unevenly, so that they too differ. */
const UNEVEN_HALF: f64 = 0.57;
/** The ladder starts from this share of the solve's duration, so that it is in step with no period of the problem. */
const GENERIC_SHARE: f64 = 0.7390851332;

/** The even spacing at which the next anchors are expected to give this relative `error`. */
export function spacingFor(anchors: Anchors, error: f64): f64 {
  const roughness = anchors.roughness;
  const rise = anchors.earlierRoughness > 0 ? max(roughness / anchors.earlierRoughness, 1) : 1;
  return anchors.evenSpacing(roughness * Math.pow(rise, LAG), error);
}

/** The longest gap up to `most`, from a ladder of 2, 3, 4, 6, 8 … times a unit. Such gaps share their propagators. */
function onLadder(most: f64, unit: f64): f64 {
  const power = unit * Math.pow(2, Math.floor(Math.log2(most / unit)));
  return 1.5 * power <= most ? 1.5 * power : power;
}

/**
 * The time of the next anchor, which is no later than `last`. Two gaps in a row always differ, since a wave that turned a
 * whole number of times in each would look constant. `lastStep` is the latest step of the mesh.
 */
export function nextAnchor(anchors: Anchors, spacing: f64, lastStep: f64, last: f64, problem: Problem): f64 {
  const now = anchors.newestTime;
  const left = last - now;
  let most = min(spacing, max(TAPER * left, NARROWEST_TAPER * spacing));
  most = min(most, min(WIDEST_GAP * anchors.meanGap, 2 * min(anchors.lastGap, lastStep)));
  most = max(most, anchors.narrowestGap);
  // A pulse could pass between two anchors and leave no trace.
  while (!problem.equation.timeline.resolves(now, 2 * most)) most /= 2;
  if (left <= most) return last;
  if (left <= 1.5 * most) return now + UNEVEN_HALF * left;
  const unit = GENERIC_SHARE * problem.end;
  const gap = onLadder(ROUNDING * most, unit);
  return now + (abs(gap - anchors.lastGap) < 0.01 * gap ? onLadder(0.99 * gap, unit) : gap);
}
