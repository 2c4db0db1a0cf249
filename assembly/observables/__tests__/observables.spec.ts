import { valuesOf } from "../../__tests__/naive";
import { along, linearOn, outer, randomFactors, termOn } from "../../equation/__tests__/terms";
import { derivative } from "../../equation/linear/derivative";
import { Field } from "../../fields/field";
import { Axis, Boundary } from "../../grid/axis";
import { Matrix } from "../../linalg/matrix";
import { Tensor } from "../../linalg/tensor";
import { currentArena } from "../../runtime/arena";
import { Status } from "../../runtime/status";
import { sumOfDispersion, sumOfFourthPowers } from "../energy";
import { Observable } from "../integrals";
import { largestModulus } from "../largest";

afterEach(() => currentArena().reset());

/** The second is large enough for integrals to be taken from factors. */
const SIZES = [16, 1080];
const FORMS = 3;

/** A formula at t = 2 and u = cos(3x) cos(2y), on [0, 2π] × [0, π]: on the full grid, or in small or in large factors. */
function observable(text: string, form: i32, isIsotropic: bool = false): Observable {
  const size = SIZES[form >> 1];
  const x = new Axis(0, 2 * Math.PI, size, Boundary.Periodic);
  const y = new Axis(0, Math.PI, size, Boundary.Neumann);
  const u = outer(
    along(x, (x: f64): f64 => Math.cos(3 * x)),
    along(y, (y: f64): f64 => Math.cos(2 * y)),
  );
  const state = form == 0 ? u.expanded() : u;
  return new Observable(
    termOn([x, y], text),
    state,
    derivative(linearOn([x, y], 1.5, 0.3, 0.4, isIsotropic), state),
    2,
  );
}

/** ∫ u² */
const MASS = (Math.PI * Math.PI) / 2;

describe("an integral", () => {
  test("of a formula in u, y and t is that of calculus", () => {
    for (let form = 0; form < FORMS; form++) {
      const integral = observable("u 2 ^ t * y i * +", form);
      expect(integral.integrate()).toBe(Status.Ok);
      expect(integral.re).toBeCloseTo(2 * MASS, 10);
      expect(integral.im).toBeCloseTo(Math.pow(Math.PI, 3), 10);
      expect(integral.bound).toBeGreaterThan(Math.hypot(integral.re, integral.im));
    }
  });

  test("of u Du has the symbol of the operator, without ν and η", () => {
    for (let k = 0; k < 2 * FORMS; k++) {
      const isIsotropic = k >= FORMS;
      const integral = observable("u Du *", k % FORMS, isIsotropic);
      integral.integrate();
      const symbol = isIsotropic ? Math.pow(13, 0.75) : Math.pow(3, 1.5) + Math.pow(2, 1.5);
      expect(integral.re).toBeCloseTo(-symbol * MASS, 9);
    }
  });

  test("fails if the formula is not finite", () => {
    for (let form = 0; form < FORMS; form++) expect(observable("u x /", form).integrate()).toBe(Status.NotFinite);
  });
});

test("a comparison gives the L2 norms of the difference and of the formula, even if they are close", () => {
  for (let form = 0; form < FORMS; form++) {
    const comparison = observable("x 3 * cos y 2 * cos * x sin y cos * 1e-9 * +", form);
    expect(comparison.compare()).toBe(Status.Ok);
    expect(comparison.size).toBeCloseTo(Math.sqrt(MASS), 12);
    expect(comparison.distance / 1e-9).toBeCloseTo(Math.sqrt(MASS), 4);
  }
});

describe("a part of the energy", () => {
  test("from the operator is its symbol times the squared norm, for a wave", () => {
    const x = new Axis(0, 2 * Math.PI, 16, Boundary.Periodic);
    const y = new Axis(0, Math.PI, 15, Boundary.Neumann);
    const u = outer(
      along(x, (x: f64): f64 => Math.cos(3 * x)),
      along(y, (y: f64): f64 => Math.cos(2 * y)),
    );
    const linear = linearOn([x, y], 1.5, 0.3, 0.4, false);
    const expected = ((Math.pow(3, 1.5) + Math.pow(2, 1.5)) * 16 * 15) / 4;
    expect(sumOfDispersion(linear, u)).toBeCloseTo(expected, 10);
    expect(sumOfDispersion(linear, u.expanded())).toBeCloseTo(expected, 10);
  });

  test("from the cubic term is that of a loop over the grid, in one band or in several", () => {
    const sizes = [3, 4, 5, 127, 128, 129, 200];
    for (let k = 0; k < sizes.length; k++) {
      const size = sizes[k];
      const u = randomFactors(size, size + 1, 3);
      const values = valuesOf(u);
      let sum: f64 = 0;
      for (let at = 0; at < size * (size + 1); at++) sum += Math.pow(values.abs2(at % size, at / size), 2);
      expect(sumOfFourthPowers(u) / sum).toBeCloseTo(1, 12);
      expect(sumOfFourthPowers(u.expanded()) / sum).toBeCloseTo(1, 12);
    }
  });
});

describe("the largest modulus", () => {
  test("is that of a loop over the grid, among many hills of nearly the same height", () => {
    for (let rank = 1; rank <= 12; rank++) {
      const u = randomFactors(41, 30, rank);
      const values = valuesOf(u);
      let most: f64 = 0;
      for (let k = 0; k < 41 * 30; k++) most = max(most, Math.sqrt(values.abs2(k % 41, k / 41)));
      expect(largestModulus(u) / most).toBeCloseTo(1, 14);
      expect(largestModulus(u.expanded()) / most).toBeCloseTo(1, 14);
    }
  });

  test("is found where its square is not a double", () => {
    const sizes: f64[] = [1e-200, 1e200];
    for (let k = 0; k < sizes.length; k++) {
      const values = Matrix.zeros(5, 1);
      values.set(1, 0, sizes[k], 0);
      values.set(3, 0, 3 * sizes[k], -4 * sizes[k]);
      expect(largestModulus(Field.onGrid(new Tensor([5], values))) / sizes[k]).toBeCloseTo(5, 14);
    }
  });
});
