import { Matrix } from "../../linalg/matrix";
import { CubicReaction } from "./cubic";
import { FactoredReaction } from "./factored";
import { ProjectedReaction } from "./projected";
import { TiledReaction } from "./tiled";

/** F_B, in the cheaper of its two forms. */
export function project(reaction: CubicReaction, basis: Matrix): ProjectedReaction {
  if (FactoredReaction.suits(basis)) return new FactoredReaction(reaction, basis);
  return new TiledReaction(reaction, basis);
}
