import { Budget, Measured } from "../budget";
import { marginOf, noiseGain } from "../extrapolation";
import { Ladder } from "../ladder";
import { checksResonance, partsToCheckResonance } from "../resonance";

const GOAL: f64 = 1e-6;
const DAMPED = new Ladder(false);

/** Of runs with 1, 2 and 4 parts, whose error is a series in 0.04 / parts². */
function budgetOf(lastChange: f64): Budget {
  const budget = new Budget();
  budget.lastChange = lastChange;
  budget.timeError = 2.5 * lastChange;
  budget.contraction = 0.01;
  return budget;
}

describe("the next run", () => {
  test("fills a gap if the goal is near, since 3 parts cost less than 6 or 8", () => {
    expect(DAMPED.next([1, 2, 4], budgetOf(10 * GOAL), GOAL)).toBe(3);
  });

  test("is finer if the goal is far, but never more than twice as fine", () => {
    expect(DAMPED.next([1, 2, 4], budgetOf(300 * GOAL), GOAL)).toBeGreaterThan(4);
    expect(DAMPED.next([1, 2, 4], budgetOf(0.1), 1e-13)).toBeLessThanOrEqual(8);
  });

  test("doubles while the runs hardly converge", () => {
    const budget = budgetOf(2 * GOAL);
    budget.contraction = 0.5;
    expect(DAMPED.next([1, 2, 4], budget, GOAL)).toBe(8);
  });

  test("doubles if close runs would magnify the noise too much", () => {
    const budget = budgetOf(10 * GOAL);
    budget.amplification = 0.4 * GOAL;
    expect(DAMPED.next([1, 2, 4], budget, GOAL)).toBe(3);
    budget.measured = Measured.OnCoarsestRun;
    expect(DAMPED.next([1, 2, 4], budget, GOAL)).toBe(8);
  });

  test("is never coarser than the coarsest, which may have blown up", () => {
    expect(DAMPED.next([4, 8, 16], budgetOf(GOAL), GOAL)).toBeGreaterThan(4);
  });

  test("can check for resonance, where that is possible", () => {
    const undamped = new Ladder(true);
    for (let parts: f64 = 6; parts < 1e6; parts = undamped.doubled(parts)) {
      expect(checksResonance(undamped.doubled(parts), 2 * parts + 8)).toBe(true);
    }
    expect(DAMPED.doubled(6)).toBe(12);
    expect(partsToCheckResonance(4)).toBe(11);
    expect(partsToCheckResonance(64)).toBe(35);
  });
});

describe("the weights of the runs", () => {
  test("magnify noise by 85/45 for three that double, and less than tenfold for any on the ladder", () => {
    expect(noiseGain([1, 2, 4])).toBeCloseTo(85.0 / 45, 12);
    expect(noiseGain([3, 4, 6, 8, 12, 16])).toBeLessThan(10);
    expect(noiseGain([4, 6, 8, 11, 16, 23])).toBeLessThan(10);
  });

  test("leave no more of a first-order error than the margin allows for", () => {
    // For 1, 2, 3 and 4 parts, Richardson's weights leave 151/1260 of an error of 1/parts, and the first three 11/60.
    expect(marginOf([1, 2, 3, 4], 0.01)).toBeCloseTo(151.0 / 1260 / (11.0 / 60 - 151.0 / 1260), 12);
    expect(marginOf([1, 2, 4, 8], 0.01)).toBe(1);
  });
});
