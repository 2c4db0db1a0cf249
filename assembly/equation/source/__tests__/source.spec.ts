// The source is a wave that the linear flow damps at a known rate, so what it adds in a step has a closed form.
import { expectClose, flipped, scaled, times, valuesOf } from "../../../__tests__/naive";
import { BeyondLimit, Compression } from "../../../fields/compression";
import { Axis, Boundary } from "../../../grid/axis";
import { Matrix } from "../../../linalg/matrix";
import { currentArena } from "../../../runtime/arena";
import { along, linearOn, termOn } from "../../__tests__/terms";
import { Equation } from "../../equation";
import { Interval } from "../../flow";
import { AlongAxes } from "../../linear/along-axes";
import { StepLengths } from "../../linear/propagators";
import { CubicReaction } from "../../reaction/cubic";
import { Place } from "../../terms/place";
import { separate } from "../../terms/products";
import { Timeline } from "../../terms/timeline";
import { Forcing, StepPlan } from "../forcing";
import { SampledForcing } from "../sampled";
import { SeparatedForcing } from "../separated";

afterEach(() => currentArena().reset());

/** cos(3x) cos(2y), and the rate at which the Laplacian damps it. */
const WAVE = "x 3 * cos y 2 * cos *";
const RATE: f64 = 13;
const START: f64 = 1;

function axes(): StaticArray<Axis> {
  return [new Axis(0, 2 * Math.PI, 12, Boundary.Periodic), new Axis(0, Math.PI, 9, Boundary.Neumann)];
}

function wave(size: f64): Matrix {
  const x = along(axes()[0], (x: f64): f64 => Math.cos(3 * x));
  const y = along(axes()[1], (y: f64): f64 => Math.cos(2 * y));
  return scaled(times(x, flipped(y)), size);
}

/** ∫ exp(−RATE (b − t)) t² dt from a to b. */
function responseToSquare(a: f64, b: f64): f64 {
  return steadyResponse(b) - Math.exp(-RATE * (b - a)) * steadyResponse(a);
}

function steadyResponse(t: f64): f64 {
  return (t * t - (2 * t) / RATE + 2 / (RATE * RATE)) / RATE;
}

class Setting {
  isSeparated: bool = true;
  inFactors: bool = false;
  steps: i32 = 4;
  gamma: f64 = 0;
  place: Place = new Place();
}

function forcing(text: string, setting: Setting): Forcing {
  const source = termOn(axes(), text, setting.place);
  const linear = linearOn(axes(), 2, 1, 0);
  const timeline = new Timeline(START, 2, [source]);
  const equation = new Equation(axes(), linear, new CubicReaction(0, 0, setting.gamma), source, timeline);
  const free = new AlongAxes(linear, 4, StepLengths.ManyAtOnce);
  const plan = new StepPlan(2, setting.steps);
  const compression = new Compression(setting.inFactors ? 4 : 0, BeyondLimit.UseFullGrid).begin(1e-12);
  if (!setting.isSeparated) return new SampledForcing(equation, free, plan, compression);
  return new SeparatedForcing(equation, free, plan, compression, separate(source.formula)!);
}

describe("a separated source", () => {
  test("is integrated exactly if it is a quadratic in time, however stiff the step", () => {
    for (let form = 0; form < 2; form++) {
      const square = forcing(`t 2 ^ ${WAVE} *`, { inFactors: form == 1 });
      for (let tau = 1.0; tau > 1e-4; tau /= 7) {
        const added = square.over(new Interval(0.5, 0.25 * tau, 0.75 * tau))!;
        expect(added.factored).toBe(form == 1);
        const expected = responseToSquare(START + 0.5 - 0.25 * tau, START + 0.5 + 0.75 * tau);
        expectClose(valuesOf(added), wave(expected), 1e-10);
      }
    }
  });

  test("gives the same bits whatever steps came before", () => {
    const text = `t sin ${WAVE} * x sin +`;
    const used = forcing(text, { inFactors: true });
    for (let k = 1; k < 9; k++) used.over(new Interval(0, 0, 0.05 * k));
    const step = new Interval(1, 0, 0.4);
    expectClose(valuesOf(used.over(step)!), valuesOf(forcing(text, { inFactors: true }).over(step)!), 0);
  });

  test("makes up for the γ that the reaction applies from the anchor", () => {
    // Weighted by exp(γ(anchor − t)), the source exp(γt) is a constant.
    const added = forcing(`t 0.7 * exp ${WAVE} *`, { gamma: 0.7 }).over(new Interval(0.5, 0.1, 0.3))!;
    expectClose(valuesOf(added), wave((Math.exp(0.7 * (START + 0.5)) * -Math.expm1(-RATE * 0.4)) / RATE), 1e-10);
  });
});

describe("a sampled source", () => {
  test("is integrated to within a tenth of the share of one step, however stiff that is", () => {
    for (let k = 0; k < 6; k++) {
      const steps = 2 << (2 * (k >> 1));
      const square = forcing(`t 2 ^ ${WAVE} *`, { isSeparated: false, inFactors: (k & 1) == 1, steps });
      const added = square.over(new Interval(0, 0, 2.0 / steps))!;
      expectClose(valuesOf(added), wave(responseToSquare(START, START + 2.0 / steps)), 0.1 / steps);
    }
  });
});

describe("either kind of source", () => {
  test("is taken from the step's own side of a jump", () => {
    for (let kind = 0; kind < 2; kind++) {
      const switched = forcing("t 2 <", { isSeparated: kind == 0 });
      expect(valuesOf(switched.over(new Interval(1, 0.5, 0))!).re(3, 4)).toBeCloseTo(0.5, 12);
      expect(switched.over(new Interval(1, 0, 0.5))!.norm()).toBe(0);
    }
  });

  test("fails at a pole in time, and notes when that was", () => {
    for (let kind = 0; kind < 2; kind++) {
      const place = new Place();
      const pole = forcing("x cos t 1.5 - /", { isSeparated: kind == 0, place });
      expect(pole.over(new Interval(0, 0, 0.5)) == null).toBe(true);
      expect(place.t).toBe(1.5);
    }
  });
});
