// Steps that are too long for undamped waves can resonate with them, and runs whose parts share a factor then agree on a
// wrong answer. A run whose parts share none shows that.

/** With fewer parts than this, an odd count still shares the resonances of its even neighbours. */
export const FEWEST_ODD_PARTS: f64 = 11;

/** Whether a run with these parts can check the others, of up to `finest` parts. It shares no factor with 2, 3, 4, 6, 8 … */
export function checksResonance(parts: f64, finest: f64): bool {
  return parts >= FEWEST_ODD_PARTS && parts > finest / 2 && parts % 2 != 0 && parts % 3 != 0;
}

/** The fewest parts of such a run. */
export function partsToCheckResonance(finest: f64): f64 {
  let parts = Math.floor(finest / 2);
  while (!checksResonance(parts, finest)) parts++;
  return parts;
}
