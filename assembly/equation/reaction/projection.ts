// The choice among the forms of the projected reaction.
import { Field } from "../../fields/field";
import { conjugate, copy } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { CubicReaction } from "./cubic";
import { FactoredReaction } from "./factored";
import { ReactionOnLines } from "./on-lines";
import { ProjectedReaction } from "./projected";
import { TiledReaction } from "./tiled";

/** Up to this rank the table of `factored.ts` is about as cheap as lines would be. */
const MAX_RANK_WITHOUT_LINES = 8;
/** This bounds their memory. */
const MAX_LINES = 256;
/** Of the work of a step without lines: the most that one with them may take, and that a search for them may waste. */
const STEP_SHARE: f64 = 0.8;
const SEARCH_SHARE: f64 = 0.15;

/** F_B, in the cheaper of its two forms. */
export function project(reaction: CubicReaction, basis: Matrix): ProjectedReaction {
  if (FactoredReaction.suits(basis)) return new FactoredReaction(reaction, basis);
  return new TiledReaction(reaction, basis, conjugate(copy(basis)));
}

/** Of one evaluation of F_B for this many rows. */
function projectionFlops(rows: f64, basis: Matrix): f64 {
  const r = <f64>basis.cols;
  return rows * (FactoredReaction.suits(basis) ? 1.4 * r * r * r * r : 16 * r * basis.rows);
}

/** The most lines on an axis that are worth trying, for the bases x and y. It may be 0. */
function affordableLines(x: Matrix, y: Matrix, substeps: i32): i32 {
  if (x.cols <= MAX_RANK_WITHOUT_LINES) return 0;
  const r = <f64>x.cols;
  const stages = 4.0 * substeps;
  const exact = stages * (2 * projectionFlops(x.rows, y) + projectionFlops(y.rows, x));
  for (let lines = MAX_LINES; lines >= 2 * MAX_RANK_WITHOUT_LINES; lines -= 4) {
    const mx = <f64>min(lines, x.rows);
    const my = <f64>min(lines, y.rows);
    const search = max(x.rows * mx * (4 * mx + 8 * r), y.rows * my * (4 * my + 8 * r));
    // Both searches; the weights, the checks and the interpolation of K and L; and the stages of three substeps.
    const step = 2 * search + (x.rows * mx + y.rows * my) * (20 * r + 128) + 3 * stages * 16 * mx * my * r;
    if (search <= SEARCH_SHARE * exact && step <= STEP_SHARE * exact) return lines;
  }
  return 0;
}

/** Lines for a step from u, if they may be cheaper than `project`. The cubic term changes u by at most the share `change`. */
export function tryLines(reaction: CubicReaction, u: Field, change: f64, substeps: i32): ReactionOnLines | null {
  const limit = affordableLines(u.bases[0], u.bases[1], substeps);
  return limit == 0 ? null : new ReactionOnLines(reaction, u, change, substeps, limit);
}
