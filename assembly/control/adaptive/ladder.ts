// Which run to add next, from the errors seen so far. Nothing here sees a field.
import { Budget } from "./budget";
import { marginOf, noiseGain } from "./extrapolation";
import { FEWEST_ODD_PARTS } from "./resonance";

/** The result is extrapolated from this many of the finest runs. */
export const MOST_RUNS = 6;
/** Coarser runs than this many are dropped if their resonance does harm. Fewer could not tell a lucky cancellation. */
export const SURELY_KEPT = 4;
/** A plan reaches this many rungs above the finest run. The forecast is too poor to look further. */
const REACH = 4;
/** Above this error, or this contraction, the runs follow no series yet, and nothing can be forecast. */
const UNSETTLED: f64 = 0.3;
/** The share of the goal that cuts and rounding may take, once the weights of close runs have magnified them. */
const NOISE_SHARE: f64 = 0.5;

/** Two rungs of the ladder are a doubling. */
export function rungOf(parts: f64): i32 {
  return <i32>Math.round(2 * Math.log2(parts));
}

/**
 * The counts of parts that runs may have: 1, 2, 3, 4, 6, 8, 12, 16, 24 … (Bulirsch and Stoer 1966, doi:10.1007/BF02165234).
 * The weights of any of them magnify noise less than tenfold, and counts a doubling apart share their propagators. Where steps
 * can resonate, 11, 23, 47 … stand for 12, 24, 48 …, so that the check for resonance helps with the result too.
 */
@final
export class Ladder {
  constructor(private readonly canResonate: bool) {}

  private partsOn(rung: i32): f64 {
    if (rung % 2 == 0) return Math.pow(2, rung / 2);
    const parts = 3 * Math.pow(2, (rung - 3) / 2);
    return this.canResonate && parts > FEWEST_ODD_PARTS ? parts - 1 : parts;
  }

  doubled(parts: f64): f64 {
    return this.partsOn(rungOf(parts) + 2);
  }

  /**
   * The parts of the run to add to `runs`, whose errors are in the `budget`. Among the sets of runs that are forecast to
   * meet the `goal`, it takes the one whose new runs cost least, and begins with its coarsest. If there is none, it doubles.
   */
  next(runs: StaticArray<f64>, budget: Budget, goal: f64): f64 {
    const finest = runs[runs.length - 1];
    let next = this.doubled(finest);
    if (budget.timeError > UNSETTLED || budget.contraction > UNSETTLED) return next;
    const depth = budget.mayResonate ? SURELY_KEPT : MOST_RUNS;
    let leastCost: f64 = Infinity;
    for (let top = rungOf(finest); top <= rungOf(finest) + REACH; top++) {
      for (let bottom = top; bottom > max(top - depth, max(rungOf(runs[0]), 1)); bottom--) {
        const plan = this.withRungs(runs, bottom, top);
        let cost: f64 = 0;
        let first: f64 = Infinity;
        for (let k = 0; k < plan.length; k++) {
          if (runs.includes(plan[k])) continue;
          cost += plan[k];
          first = min(first, plan[k]);
        }
        if (first == Infinity || cost >= leastCost || !meets(goal, plan, runs, budget)) continue;
        leastCost = cost;
        next = min(first, this.doubled(finest));
      }
    }
    return next;
  }

  /** The runs that are kept after each free rung from `bottom` to `top` has got one. */
  private withRungs(runs: StaticArray<f64>, bottom: i32, top: i32): StaticArray<f64> {
    const plan = new StaticArray<f64>(MOST_RUNS);
    let free = MOST_RUNS;
    for (let rung = top, k = runs.length - 1; k >= 0 && free > 0; rung--) {
      if (rung <= rungOf(runs[k])) plan[--free] = runs[k--];
      else if (rung >= bottom) plan[--free] = this.partsOn(rung);
    }
    return plan.slice<StaticArray<f64>>(free);
  }
}

/** In a series in (scale / parts)², each run but the finest lowers the last change by its own term. */
function reduction(runs: StaticArray<f64>, scale: f64): f64 {
  let product: f64 = 1;
  for (let k = 0; k < runs.length - 1; k++) product *= min(Math.pow(scale / runs[k], 2), 1);
  return product;
}

/** Whether the runs of a `plan` are forecast to meet the goal. */
function meets(goal: f64, plan: StaticArray<f64>, runs: StaticArray<f64>, budget: Budget): bool {
  const scale = Math.sqrt(budget.contraction) * runs[runs.length - 2];
  const change = (budget.lastChange * reduction(plan, scale)) / reduction(runs, scale);
  const timeError = change * marginOf(plan, Math.pow(scale / plan[plan.length - 2], 2));
  const noise = (budget.knownNoise * noiseGain(plan)) / noiseGain(runs);
  return noise <= NOISE_SHARE * goal && timeError + noise + budget.propagation + budget.spaceError <= goal;
}
