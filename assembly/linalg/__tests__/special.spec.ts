// The tables have arguments and values in turn. The values are from mpmath, at 40 digits.
import { erf, gamma } from "../special";

const GAMMA: f64[] = [
  1e-300, 9.999999999999999e299, 1e-5, 99999.42279422555, 0.1, 9.51350769866873, 0.5, 1.772453850905516, 1.4616,
  0.885603194853648, 2.5, 1.329340388179137, 7.3, 1271.4236336639087, 15.9, 994487349969.1031, 31.99,
  7.943998806810139e33, 32.01, 8.511492991166372e33, 100.25, 2.94846628183877e156, 171.5, 9.4833675668248e307, -1e-8,
  -100000000.57721567, -0.5, -3.544907701811032, -2.999999, -166666.87599669705, -7.3, 0.000418387873013548, -150.5,
  -4.478447658150641e-264,
];
const ERF: f64[] = [
  1e-300, 1.1283791670955126e-300, 1e-8, 1.1283791670955126e-8, 0.1, 0.1124629160182849, 0.5, 0.5204998778130465, 1,
  0.8427007929497149, 2.2, 0.9981371537020182, 3.7, 0.9999998328489421, 5.2, 0.9999999999998075, 5.99, 1.0, 6.5, 1.0,
];

function expectTable(table: f64[], f: (x: f64) => f64): void {
  for (let k = 0; k < table.length; k += 2) {
    expect(abs(f(table[k]) / table[k + 1] - 1)).toBeLessThan(2e-15, table[k].toString());
  }
}

describe("gamma", () => {
  test("has its tabulated values, near its poles and near overflow too", () => expectTable(GAMMA, gamma));

  test("is exactly the factorial at whole numbers", () => {
    expect([gamma(1), gamma(2), gamma(6), gamma(19)]).toStrictEqual([1, 1, 120, 6402373705728000]);
  });

  test("is not finite at its poles or beyond the doubles, and vanishes far below 0", () => {
    const xs: f64[] = [0, -3, 171.7, 172, 1e300, Infinity, -Infinity, NaN];
    for (let k = 0; k < xs.length; k++) expect(isFinite(gamma(xs[k]))).toBe(false, xs[k].toString());
    expect(abs(gamma(-200.5))).toBe(0);
  });
});

describe("erf", () => {
  test("has its tabulated values", () => expectTable(ERF, erf));

  test("is odd, and never passes 1", () => {
    for (let x = 0.0; x < 7; x += 0.013) {
      expect(erf(-x)).toBe(-erf(x));
      expect(erf(x)).toBeLessThanOrEqual(1);
    }
    expect(erf(-Infinity)).toBe(-1);
    expect(erf(NaN)).toBeNaN();
  });
});
