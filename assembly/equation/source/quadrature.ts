// ∫ exp((h − s)𝒜) q(s) ds over [0, h], for a quadratic q whose values are fields. It is known by those at 0, h/2 and h.
//
// Simpson's rule would do if h‖𝒜‖ were small. Otherwise it misses how quickly short waves forget, and a source that does
// not vanish at a wall is full of them. But the first half of the integral is the second half moved on by exp(h𝒜/2), so k
// flows reduce it to an integral over h/2ᵏ. This is the squaring of φ functions (Skaflestad and Wright 2009,
// doi:10.1016/j.apnum.2008.03.035), and needs nothing of 𝒜 but its flow.
import { Compression } from "../../fields/compression";
import { Field } from "../../fields/field";
import { scale } from "../../linalg/blas";
import { FreeFlow } from "../linear/free-flow";

export const NODES = 3;
const SIMPSON = memory.data<f64>([1.0 / 6, 4.0 / 6, 1.0 / 6]);
/** Lagrange's weights of the three nodes, at each quarter of the interval. */
const QUARTERS = memory.data<f64>([1, 0, 0, 0.375, 0.75, -0.125, 0, 1, 0, -0.125, 0.75, 0.375, 0, 0, 1]);

function simpsonWeight(node: i32): f64 {
  return load<f64>(SIMPSON + 8 * node);
}

function lagrangeWeight(node: i32, quarter: i32): f64 {
  return load<f64>(QUARTERS + 8 * (NODES * quarter + node));
}

/** Which way `mix` goes. Each is the transpose of the other. */
const enum Direction {
  Halving,
  Doubling,
}


@final
export class Quadrature {
  /** Each length of a flow will have about this many `uses`. */
  constructor(
    private readonly free: FreeFlow,
    private readonly uses: f64,
    readonly compression: Compression,
  ) {}

  private moved(u: Field, tau: f64): Field {
    return this.free.apply(u.copy(), tau, this.uses, this.compression).orthonormalize();
  }

  /** The integral by Simpson's rule. */
  simpson(values: StaticArray<Field>, h: f64): Field {
    let sum = values[0];
    for (let node = 1; node < NODES; node++) {
      const span = this.compression.span([this.moved(sum, h / 2), values[node]]);
      sum = span.sum([node == 1 ? h * simpsonWeight(0) : 1, h * simpsonWeight(node)]);
    }
    return this.compression.withinLimit(sum);
  }

  /** The values of the quadratic that has the same integral over h/2. */
  halved(values: StaticArray<Field>, h: f64): StaticArray<Field> {
    return this.mix(values, h / 2, Direction.Halving);
  }

  /**
   * The moments of some fields g, three for each: the integrals for the q that is g at one node and 0 at the others.
   * These are by Simpson's rule.
   */
  moments(fields: StaticArray<Field>, h: f64): StaticArray<Field> {
    const parts = new StaticArray<Field>(NODES * fields.length);
    for (let k = 0; k < fields.length; k++) {
      parts[NODES * k + 2] = fields[k];
      for (let node = 1; node >= 0; node--) parts[NODES * k + node] = this.moved(parts[NODES * k + node + 1], h / 2);
    }
    const span = this.compression.span(parts);
    const moments = new StaticArray<Field>(parts.length);
    for (let k = 0; k < parts.length; k++) {
      const weights = new StaticArray<f64>(parts.length).fill(0);
      weights[k] = 1;
      moments[k] = span.sum(weights);
      scale(moments[k].core.entries, h * simpsonWeight(k % NODES));
    }
    return moments;
  }

  /** The moments over 2h from those over h. */
  doubled(moments: StaticArray<Field>, h: f64): StaticArray<Field> {
    return this.mix(moments, h, Direction.Doubling);
  }

  /** Combines each three fields, moved on by τ for the first half of the interval, and as they are for the second. */
  private mix(fields: StaticArray<Field>, tau: f64, direction: Direction): StaticArray<Field> {
    const count = fields.length;
    const moved = this.free.applyToEach(fields, tau, this.uses, this.compression);
    const both = new StaticArray<Field>(2 * count);
    for (let k = 0; k < 2 * count; k++) both[k] = k < count ? moved[k] : fields[k - count];
    const span = this.compression.span(both);
    const results = new StaticArray<Field>(count);
    for (let k = 0; k < count; k++) {
      const weights = new StaticArray<f64>(2 * count).fill(0);
      const own = k % NODES;
      for (let half = 0; half < 2; half++) {
        for (let other = 0; other < NODES; other++) {
          weights[half * count + k - own + other] =
            direction == Direction.Halving
              ? lagrangeWeight(other, 2 * half + own)
              : lagrangeWeight(own, 2 * half + other);
        }
      }
      results[k] = this.compression.withinLimit(span.sum(weights));
    }
    return results;
  }
}
