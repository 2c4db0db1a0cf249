import { expectClose, plus, scaled, view } from "../../../__tests__/naive";
import { Subgrid } from "../../../fields/subgrid";
import { Axis, Boundary } from "../../../grid/axis";
import { Matrix } from "../../../linalg/matrix";
import { currentArena } from "../../../runtime/arena";
import { postfix, termOn } from "../../__tests__/terms";
import { Arguments } from "../arguments";
import { Extremes } from "../extremes";
import { Features } from "../features";
import { Place } from "../place";
import { separate } from "../products";
import { commutesWithPhase } from "../structure";
import { PLACE, TIME } from "../symbols";
import { Timeline } from "../timeline";
import { Times } from "../times";

afterEach(() => currentArena().reset());

/** Its unknowns lie at 0, 1, 2 … */
function ring(size: i32): Axis {
  return new Axis(0, size, size, Boundary.Periodic);
}

/** From t = 1 to t = 3. */
function timelineOf(text: string): Timeline {
  return new Timeline(1, 2, [termOn([ring(8)], text)]);
}

describe("a term", () => {
  test("has its values on the fibres along each axis of a subgrid", () => {
    const term = termOn([ring(5), ring(4), ring(3)], "x 10 y * + 100 z * + t u * +");
    const points = new Subgrid(term.shape);
    points.select(1, [3, 0]);
    for (let along = 0; along < 3; along++) {
      const u = view(points.shape[along], points.fibreCount(along));
      const expected = Matrix.create(u.rows, u.cols);
      for (let k = 0; k < 30; k++) {
        const x = k % 5;
        const position = (k / 5) % 2;
        const z = k / 10;
        const i = along == 0 ? x : along == 1 ? position : z;
        const j = along == 0 ? position + 2 * z : along == 1 ? x + 5 * z : x + 5 * position;
        expected.set(i, j, x + (position == 0 ? 30 : 0) + 100 * z + 7 * u.re(i, j), 7 * u.im(i, j));
      }
      expectClose(term.evaluate(new Arguments(points, along, 7, u)), expected);
    }
  });

  test("notes the point, the time and the operation of a value that is not finite", () => {
    const place = new Place();
    const term = termOn([ring(5), ring(4)], "1 x 3 - abs y 2 - abs + / t +", place);
    expect(term.sample(new Arguments(new Subgrid(term.shape), 1, 0.5)) == null).toBe(true);
    expect(place.index).toStrictEqual([3, 2, 0]);
    expect(place.t).toBe(0.5);
    expect(place.instruction).toBe(11);
  });
});

test("tiles take each point once, with its own value of u", () => {
  const shapes: StaticArray<i32>[] = [[1], [257], [600], [7, 90], [300, 3], [5, 60, 3]];
  for (let k = 0; k < shapes.length; k++) {
    const points = new Subgrid(shapes[k]);
    for (let along = 0; along < shapes[k].length; along++) {
      const whole = new Arguments(points, along, 0, Matrix.zeros(shapes[k][along], points.fibreCount(along)));
      const expected = new Arguments(points, along, 0, Matrix.zeros(whole.u!.rows, whole.u!.cols));
      addLabels(expected);
      for (let tile = 0; tile < whole.tiles; tile++) addLabels(whole.tile(tile));
      expectClose(whole.u!, expected.u!, 0);
    }
  }
});

/** Adds to each value of u a number that tells its point. */
function addLabels(at: Arguments): void {
  const u = at.u!;
  for (let j = 0; j < u.cols; j++) {
    for (let i = 0; i < u.rows; i++) {
      const point = at.pointOf(i, j);
      let label: f64 = 1;
      for (let axis = 0; axis < point.length; axis++) label = 1000 * label + point[axis];
      u.set(i, j, u.re(i, j) + label, 0);
    }
  }
}

describe("the structure of a formula", () => {
  test("shows whether it has the form g(|u|) u", () => {
    const yes = ["u", "u abs 4 ^ u * neg", "u 2 ^ u conj *", "x t * u * 1 u abs + /", "u u abs sin u * +"];
    const no = ["u conj", "u 2 ^", "u 1 +", "u sin", "u abs", "u u conj +", "u 1.5 ^"];
    for (let k = 0; k < yes.length; k++) expect(commutesWithPhase(postfix(yes[k]))).toBe(true, yes[k]);
    for (let k = 0; k < no.length; k++) expect(commutesWithPhase(postfix(no[k]))).toBe(false, no[k]);
  });

  test("gives products of time and place that add up to it", () => {
    const texts = [
      "x sin",
      "t sin",
      "t x + t cos y - *",
      "t x * y t exp * - neg",
      "t x + t exp y 1 + * /",
      "x t - sin",
      "t y + cos",
      "x t - exp",
    ];
    for (let k = 0; k < texts.length; k++) {
      const term = termOn([ring(5), ring(4)], texts[k]);
      const at = new Arguments(new Subgrid(term.shape), 0, 0.7);
      const products = separate(term.formula)!;
      let sum = Matrix.zeros(5, 4);
      for (let p = 0; p < products.count; p++) {
        expect(products.ofTime[p].reads(PLACE) || products.ofPlace[p].reads(TIME)).toBe(false, texts[k]);
        const amplitude = term.withFormula(products.ofTime[p]).evaluate(at).re(0, 0);
        sum = plus(sum, scaled(term.withFormula(products.ofPlace[p]).evaluate(at), amplitude));
      }
      expectClose(sum, term.evaluate(at), 1e-15, texts[k]);
    }
  });

  test("gives none if time meets place in a product within a function, or in a sum within a divisor", () => {
    expect(separate(postfix("x t * sin")) == null).toBe(true);
    expect(separate(postfix("1 x t + /")) == null).toBe(true);
  });
});

test("a list of times rises, and takes none that is near one it has, or once it is full", () => {
  const times = new Times(3);
  const offered: f64[] = [2, 0.5, 2.05, 1, 0];
  for (let k = 0; k < offered.length; k++) times.add(offered[k], 0.1);
  expect([times.at(0), times.at(1), times.at(2)]).toStrictEqual([0.5, 1, 2]);
  expect([times.firstAfter(0), times.firstAfter(1), times.firstAfter(2)]).toStrictEqual([0, 2, 3]);
  expect(times.near(1.05, 0.1)).toBe(1);
  expect(times.near(1.5, 0.1)).toBeNaN();
});

describe("a timeline", () => {
  test("is constant if no formula reads t", () => {
    expect(timelineOf("x sin").isConstant).toBe(true);
    expect(timelineOf("x t *").isConstant).toBe(false);
  });

  test("stops at a jump and at a kink, and else at the target", () => {
    expect(timelineOf("t 1.37 < x *").nextStop(0, 2)).toBeCloseTo(0.37, 14);
    expect(timelineOf("t 2.2 - abs").nextStop(0, 2)).toBeCloseTo(1.2, 14);
    expect(timelineOf("t 4 * floor").nextStop(0.25, 2)).toBeCloseTo(0.5, 14);
    expect(timelineOf("t 1.37 <").nextStop(0.37, 2)).toBe(2);
    expect(timelineOf("t sin").nextStop(0, 2)).toBe(2);
  });

  test("finds both edges of a square pulse that is shorter than its samples are apart", () => {
    const timeline = timelineOf("t 1.7003 - abs 1e-6 <");
    expect(timeline.nextStop(0, 2)).toBeCloseTo(0.7003 - 1e-6, 14);
    expect(timeline.nextStop(0.7003, 2)).toBeCloseTo(0.7003 + 1e-6, 14);
  });

  test("takes a formula on either side of a jump", () => {
    const timeline = timelineOf("t 1.37 <");
    expect(timeline.justBefore(0.37)).toBeLessThan(1.37);
    expect(timeline.justAfter(0.37)).toBeGreaterThan(1.37);
    expect(timeline.justBefore(0.5)).toBe(1.5);
  });

  test("lets no step pass over a short pulse, or over a period", () => {
    const pulse = timelineOf("t 1.7003 - 1e-5 / 2 ^ neg exp x *");
    expect(pulse.resolves(0.7, 0.001)).toBe(false);
    expect(pulse.resolves(0.7003, 1e-6)).toBe(true);
    expect(pulse.resolves(1.5, 0.4)).toBe(true);
    const wave = timelineOf("x t 100 * - sin");
    expect(wave.resolves(1, (2 * Math.PI) / 100)).toBe(false);
    expect(wave.resolves(1, 0.01)).toBe(true);
  });
});

describe("the extremes of a term", () => {
  test("cover the grid and the whole duration", () => {
    const term = termOn([ring(8)], "x t * neg x 2 - i * +");
    const extremes = new Extremes(term, new Timeline(1, 2, [term]));
    expect([extremes.largestRealModulus, extremes.largestImaginary, extremes.leastImaginary]).toStrictEqual([
      21, 5, -2,
    ]);
  });

  test("are not finite if it has a pole at some time", () => {
    const term = termOn([ring(8)], "1 t 2 - /");
    expect(new Extremes(term, new Timeline(1, 2, [term])).isFinite).toBe(false);
  });
});

describe("the features of a term", () => {
  test("include a faint spot beside a large trap, wherever it has moved", () => {
    const features = new Features(termOn([ring(200), ring(150)], "x y * x t - 2 ^ y 41 - 2 ^ + neg exp 1e-9 * +"));
    for (let t = 23; t < 200; t += 110) {
      const landmarks = features.at(t)!;
      expect(landmarks[0].indices.includes(t) && landmarks[1].indices.includes(41)).toBe(true);
    }
  });

  test("are none if each summand varies along one axis", () => {
    expect(new Features(termOn([ring(200), ring(150)], "x 2 ^ y sin + t *")).at(1) == null).toBe(true);
  });
});
