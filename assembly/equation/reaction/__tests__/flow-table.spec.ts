// The cubic flow against its closed form in scalar arithmetic, within the table and beyond it.
import { surroundings, view } from "../../../__tests__/naive";
import { isReal } from "../../../linalg/blas";
import { currentArena } from "../../../runtime/arena";
import { CubicReaction } from "../cubic";
import { FlowTable } from "../flow-table";

afterEach(() => currentArena().reset());

const TAU: f64 = 0.25;
/** Pairs of κ and ξ with |κ + iξ| = 1. */
const DIRECTIONS: f64[] = [1, 0, 0, 1, 0.6, -0.8, 1e-9, -1, -0.28, 0.96, -1, 0];

/** The largest relative error over `rows` points, whose w rise evenly to `mostW`. */
function largestError(kappa: f64, xi: f64, rows: i32, mostW: f64, real: bool): f64 {
  const gamma = 0.7;
  const load = Math.expm1(2 * gamma * TAU) / (2 * gamma);
  const u = view(rows, 2);
  for (let i = 0; i < rows; i++) {
    const size = Math.sqrt((mostW * i) / (rows * load));
    for (let j = 0; j < 2; j++)
      u.set(i, j, size * (real ? 1 - 2 * (i & 1) : Math.cos(i)), real ? 0 : size * Math.sin(i));
  }
  const around = surroundings(u);
  new CubicReaction(kappa, xi, gamma).advance(u.columnRange(1, 1), TAU, real);
  expect(surroundings(u)).toBe(around);
  if (real) expect(isReal(u)).toBe(true);
  let largest: f64 = 0;
  for (let i = 0; i < rows; i++) {
    const w = load * u.abs2(i, 0);
    const integral = kappa == 0 ? w : Math.log1p(2 * kappa * w) / (2 * kappa);
    const size = Math.exp(gamma * TAU - kappa * integral);
    const cos = size * Math.cos(xi * integral);
    const sin = -size * Math.sin(xi * integral);
    const re = u.re(i, 1) - (u.re(i, 0) * cos - u.im(i, 0) * sin);
    const im = u.im(i, 1) - (u.re(i, 0) * sin + u.im(i, 0) * cos);
    // The rounding of w itself turns the phase in proportion to it.
    largest = max(largest, Math.hypot(re, im) / ((size * Math.sqrt(u.abs2(i, 0)) || 1) * (1 + abs(xi * integral))));
  }
  return largest;
}

describe("the cubic flow", () => {
  test("is exact to rounding in every cell of its table, and past its end", () => {
    for (let k = 0; k < DIRECTIONS.length; k += 2) {
      const kappa = DIRECTIONS[k];
      const xi = DIRECTIONS[k + 1];
      const table = new FlowTable(kappa, xi);
      const end = table.cells * table.spacing;
      expect(end).toBeGreaterThan(0.24);
      expect(largestError(kappa, xi, 5001, 1.2 * end, false)).toBeLessThan(2e-15);
      for (let w = 2e-3; w > 1e-7; w /= 3) expect(largestError(kappa, xi, 200, w, false)).toBeLessThan(2e-15);
      if (xi == 0) expect(largestError(kappa, xi, 5001, 1.2 * end, true)).toBeLessThan(2e-15);
      currentArena().reset();
    }
  });

  test("takes runs of every length around its batches", () => {
    const lengths = [1, 2, 3, 4, 62, 63, 64, 65, 66, 67, 128, 129];
    for (let k = 0; k < lengths.length; k++) {
      expect(largestError(0.6, 0.8, lengths[k], 1, false)).toBeLessThan(2e-15);
      expect(largestError(1, 0, lengths[k], 1, true)).toBeLessThan(2e-15);
    }
  });
});
