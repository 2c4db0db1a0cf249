// Rough costs, by which the form of a propagator is chosen. Each is the flops that a matrix product does in the same time.
import { convolutionFlops, fastLength } from "../../linalg/fft";
import { Riesz } from "./riesz";
import { ringFftLength } from "./exact";

/** Below this size the dense matrix is always cheapest; above the next it takes too much memory. */
const ALWAYS_DENSE = 16;
const MAX_DENSE = 4096;
const MAX_FACTOR_BYTES: f64 = 1.5e8;
/** For each point of the structured form: into the parities and back. */
const FOLDING_FLOPS: f64 = 30;
/** The norm of τA up to which the Taylor action is fitted directly. */
export const TAYLOR_NORM: f64 = 2;

/** How to apply exp(τA): densely, or as `repeats` shorter structured steps. */
@final
export class Plan {
  constructor(
    readonly dense: bool,
    readonly repeats: f64,
    /** For one fibre. */
    readonly flops: f64,
  ) {}
}

/** The rank of one parity: smooth tails, and a ripple for each half wave that leaves a wall before it is damped. */
export function expectedRank(riesz: Riesz, tau: f64): f64 {
  const phase = tau * abs(riesz.eta) * riesz.scale * riesz.symbol(Math.PI);
  const ripples = (riesz.nu > 0 ? min(phase, (30 * abs(riesz.eta)) / riesz.nu) : phase) / Math.PI;
  return min(4 + 1.3 * Math.log2(riesz.size) + ripples, riesz.size / 2 + 1);
}

function structuredFlops(riesz: Riesz, tau: f64): f64 {
  return (
    convolutionFlops(fastLength(riesz.axis.intervals)) + (FOLDING_FLOPS + 16 * expectedRank(riesz, tau)) * riesz.size
  );
}

function fittingFlops(riesz: Riesz, tau: f64): f64 {
  let flops = 2 * expectedRank(riesz, 0) * 18 * convolutionFlops(fastLength(2 * riesz.size));
  for (; tau * riesz.norm > TAYLOR_NORM; tau /= 2) {
    const probes = expectedRank(riesz, tau) + 6;
    flops += probes * (4 * structuredFlops(riesz, tau / 2) + 30 * probes * riesz.size);
  }
  return flops;
}

/** The cheapest way to set up exp(τA) and apply it to this many `fibres` in all. */
export function cheapestPlan(riesz: Riesz, tau: f64, fibres: f64): Plan {
  if (riesz.ringSize > 0) return new Plan(false, 1, convolutionFlops(ringFftLength(riesz)));

  const n = <f64>riesz.size;
  let best = new Plan(true, 1, 4 * n * n);
  if (n <= ALWAYS_DENSE || riesz.collocation != null) return best;
  let least = n <= MAX_DENSE ? 8 * n * n * n + fibres * best.flops : Infinity;
  const slowestDecay = riesz.nu * Math.pow(Math.PI / riesz.axis.length, riesz.order);
  for (let repeats: f64 = 1, shortest = false; !shortest; repeats *= 2) {
    const step = tau / repeats;
    shortest = step * riesz.norm <= TAYLOR_NORM;
    // The ring keeps a constant that the walls take away, so in a step that damps everything digits would cancel.
    const suitable = step * slowestDecay <= 2 && 32 * n * expectedRank(riesz, step) <= MAX_FACTOR_BYTES;
    const flops = repeats * structuredFlops(riesz, step);
    const total = fittingFlops(riesz, step) + fibres * flops;
    if ((suitable || shortest) && total < least) {
      least = total;
      best = new Plan(false, repeats, flops);
    }
  }
  return best;
}
