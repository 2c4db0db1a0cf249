// The general equation through the module's C interface, with programs that are written by hand.
import { describe, expect, test } from "vitest";
import { C, relativeDistance } from "./raw-module.js";
import { DU, Host, number, op, pack, record, T, U, X, Y } from "./record-host.js";

const ADAPTIVE = { METHOD: C.ADAPTIVE, TOLERANCE: 1e-10, END: 0.5 };
const centres = (count, length) => Array.from({ length: count }, (_, i) => ((i + 0.5) * length) / count);
const complex = (values) => values.flatMap((value) => [value, 0]);

describe("between Neumann walls on (0, 3)", () => {
  const k = (2 * Math.PI) / 3;
  const problem = { ...ADAPTIVE, NU: 0.7, START: 2, AXES: [[0, 3, 14, 1.3, C.NEUMANN]] };
  const start = centres(14, 3).map((x) => Math.cos(k * x));
  const amplitude = Math.exp(-0.7 * k ** 1.3 * 0.5);

  test.each([
    ["ADAPTIVE", {}, 1e-13],
    ["FULL_STRANG", { TOLERANCE: 0, STEPS: 3 }, 1e-13],
    ["LBDF2", { TOLERANCE: 0, STEPS: 2000 }, 1e-6],
  ])("a cosine decays at its rate with %s", (method, settings, tolerance) => {
    const host = new Host();
    const solver = host.solve({ ...problem, ...settings, METHOD: C[method] }, complex(start));
    expect(host.exports.fgle_rank(solver, 0)).toBe(0);
    const expected = complex(start.map((value) => amplitude * value));
    expect(relativeDistance(host.values(solver, 1), expected)).toBeLessThan(tolerance);
  });

  test("integrals see u, Du, x and t", () => {
    const host = new Host();
    const solver = host.solve(problem, complex(start));
    const [re, im, bound] = host.observe("fgle_integrate", 3, solver, op("MULTIPLY", op("MULTIPLY", U, DU), T));
    expect(re).toBeCloseTo(-(k ** 1.3) * amplitude ** 2 * 1.5 * 2.5, 12);
    expect(im).toBeCloseTo(0, 14);
    expect(bound).toBeGreaterThan(-re);

    const [distance, size] = host.observe("fgle_compare", 2, solver, op("COS", op("MULTIPLY", number(k), X)));
    expect(size).toBeCloseTo(Math.sqrt(1.5), 13);
    expect(distance).toBeCloseTo((1 - amplitude) * Math.sqrt(1.5), 13);
  });

  test("a formula that is not finite is located", () => {
    const host = new Host();
    const solver = host.solve(problem, complex(start));
    expect(host.exports.fgle_locate(solver, host.alloc(88))).toBe(C.WRONG_STAGE);
    const program = op("ADD", op("DIVIDE", number(1), op("LESS", X, number(2))), T);
    expect(host.exports.fgle_integrate(solver, host.put(program), program.length / 2, host.alloc(24))).toBe(
      C.NOT_FINITE,
    );
    expect(host.place(solver)).toEqual([0, 5, 2.5, 9, 0, 0, 0, 0, expect.closeTo(centres(14, 3)[9], 14), 0, 0]);
    expect(host.exports.fgle_integrate(solver, host.put(Y), 1, host.alloc(24))).toBe(C.BAD_ARGUMENT);
  });

  test.each([5, 9, 14, 32])("a cosine series is resampled on %i intervals", (count) => {
    const series = (x) => 1 + [1, 5, 10, 13].reduce((sum, k) => sum + Math.cos((k * Math.PI * x) / 3) / k, 0);
    const host = new Host();
    const field = host.exports.fgle_field(
      1,
      host.put([14], Int32Array),
      0,
      host.put(complex(centres(14, 3).map(series))),
    );
    const resampled = host.values(host.exports.fgle_resample(field, 0, C.NEUMANN, count), 1);
    expect(relativeDistance(resampled, complex(centres(count, 3).map(series)))).toBeLessThan(1e-14);
  });
});

test("on a large grid, integrals and the peak come from the factors", () => {
  const host = new Host();
  const size = 1200;
  const axes = [C.PERIODIC, C.NEUMANN].map((boundary) => [-12, 12, size, 2, boundary]);
  const [xs, ys] = [0.5, 0].map((shift) => centres(size, 24).map((x) => x - 12 - (shift * 24) / size));
  // The wide hill has the heaviest rows and columns, but the narrow one is higher.
  const hills = (x, y) =>
    Math.exp(-((x + 4) ** 2 + (y + 4) ** 2)) + 1.5 * Math.exp(-25 * ((x - 6) ** 2 + (y - 6.01) ** 2));
  const values = new Float64Array(2 * size * size);
  xs.forEach((x, i) => ys.forEach((y, j) => (values[2 * (i * size + j)] = hills(x, y))));
  const [solver] = host.begin({ ...ADAPTIVE, NU: 1, AXES: axes }, values);
  expect(host.exports.fgle_rank(solver, 0)).toBe(2);
  expect(host.exports.fgle_get(solver, C.PEAK)).toBeCloseTo(1.5, 10);
  const integral = (program) => host.observe("fgle_integrate", 3, solver, program)[0];
  expect(integral(op("MULTIPLY", X, U))).toBeCloseTo(Math.PI * (-4 + (6 * 1.5) / 25), 9);
  expect(integral(op("MULTIPLY", DU, U))).toBeCloseTo(-Math.PI * (1 + 1.5 ** 2), 8);
});

describe("a solver that finds its nodes", () => {
  const problem = { ...ADAPTIVE, ACCURACY: C.AUTO, NU: 1, AXES: [[0, Math.PI, 0, 2, C.DIRICHLET]] };
  const sine = (intervals, amplitude) =>
    complex(Array.from({ length: intervals - 1 }, (_, i) => amplitude * Math.sin(((i + 1) * Math.PI) / intervals)));

  test("gives its present state, an earlier one and its start on any grid", () => {
    const host = new Host();
    const { exports: m } = host;
    const [solver, status] = host.beginSampled(problem, Math.sin);
    expect([status, m.fgle_advance(solver, 0.25, 0)]).toEqual([C.OK, C.OK]);
    const earlier = m.fgle_restrict(solver, 0);
    expect(m.fgle_advance(solver, 0.5, 0)).toBe(C.OK);
    for (const [state, intervals, time] of [
      [solver, 7, 0.5],
      [earlier, 100, 0.25],
      [0, 2, 0],
    ]) {
      const values = host.values(host.onGrid(solver, state, [intervals]), 1);
      expect(relativeDistance(values, sine(intervals, Math.exp(-time)))).toBeLessThan(1e-10);
    }
    expect(m.fgle_get(solver, C.NORM)).toBeCloseTo(Math.exp(-0.5) * Math.sqrt(Math.PI / 2), 10);
    expect(host.observe("fgle_integrate", 3, solver, U)[0]).toBeCloseTo(2 * Math.exp(-0.5), 10);
    expect(m.fgle_get(solver, C.INTEGRAL_ERROR)).toBeLessThan(1e-10);
  });

  test("locates a term that is not finite by its coordinates", () => {
    const host = new Host();
    const POTENTIAL = op("DIVIDE", number(1), op("LESS", X, number(2)));
    const [solver, status] = host.beginSampled({ ...problem, POTENTIAL }, Math.sin);
    const place = host.place(solver);
    expect([status, place[0]]).toEqual([C.NOT_FINITE, C.TAG_POTENTIAL]);
    expect(place[8]).toBeGreaterThanOrEqual(2);
    expect(place[8]).toBeLessThan(Math.PI);
  });

  test.each([
    ["intervals", { AXES: [problem.AXES[0].with(2, 16)] }],
    ["steps", { STEPS: 4 }],
    ["another method", { METHOD: C.FULL_STRANG, TOLERANCE: 0, STEPS: 4 }],
    ["noise", { SOURCE: op("NOISE", number(1)) }],
  ])("takes no %s", (_, changes) => {
    expect(new Host().createFrom(pack({ ...problem, ...changes }))).toBe(C.BAD_ARGUMENT);
  });
});

describe("records are refused", () => {
  const axis = [0, 1, 8, 1.5, C.PERIODIC];
  const good = { ...ADAPTIVE, AXES: [axis, axis] };
  const fixedRank = { METHOD: C.LOWRANK_LIE, TOLERANCE: 0, STEPS: 4, RANK: 2 };

  test.each([
    ["with an unknown tag", [...pack(good), 99, 1, 0]],
    ["if one is there twice", [...pack(good), ...record("END", 1)]],
    ["if the last is cut short", [...pack(good), C.TAG_NU, 1]],
    ["with a wrong count", pack({ ...good, NU: [1, 2] })],
    ["with no axis", pack({ ...good, AXES: [] })],
    ["with four axes", pack({ ...good, AXES: [axis, axis, axis, axis] })],
    ["with an unknown boundary", pack({ ...good, AXES: [axis.with(4, 3)] })],
    ["with half an instruction", pack({ ...good, SOURCE: [...X, 0] })],
    ["with u in a potential", pack({ ...good, POTENTIAL: U })],
    ["with Du in a reaction", pack({ ...good, REACTION: DU })],
    ["with y on one axis", pack({ ...good, AXES: [axis], SOURCE: Y })],
    ["with two orders for the isotropic operator", pack({ ...good, OPERATOR: 1, AXES: [axis, axis.with(3, 1)] })],
    ["with it between Dirichlet walls", pack({ ...good, OPERATOR: 1, AXES: [axis, axis.with(4, C.DIRICHLET)] })],
    ["with a term that the method lacks", pack({ ...good, ...fixedRank, POTENTIAL: X })],
    ["with one axis at a fixed rank", pack({ ...good, ...fixedRank, AXES: [axis] })],
  ])("%s", (_, doubles) => {
    const host = new Host();
    expect(host.createFrom(pack(good))).toBeGreaterThan(0);
    expect(host.createFrom(doubles)).toBe(C.BAD_ARGUMENT);
  });
});
