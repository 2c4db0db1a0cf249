import { expectClose, flipped, scaled, surroundings, view } from "../../../__tests__/naive";
import { Matrix } from "../../../linalg/matrix";
import { qr } from "../../../linalg/qr";
import { currentArena } from "../../../runtime/arena";
import { CubicReaction } from "../cubic";
import { FactoredReaction } from "../factored";
import { galerkinRate } from "../galerkin";
import { TiledReaction } from "../tiled";
import { projectedRate, rate, rungeKutta } from "./dense";

const REACTION = new CubicReaction(0.8, -1.7, 0.6);

afterEach(() => currentArena().reset());

describe("the reaction on the grid", () => {
  test("its rate is γu − (κ + iξ)|u|²u", () => {
    for (let rows = 1; rows <= 5; rows++) {
      const u = view(rows, 2);
      const around = surroundings(u);
      const expected = rate(REACTION, u);
      REACTION.rate(u);
      expectClose(u, expected);
      expect(surroundings(u)).toBe(around);
    }
  });

  test("its closed form solves the ODE, at the limits κ = 0 and γ = 0 too, for small and large values", () => {
    const reactions = [
      REACTION,
      new CubicReaction(0, 3, 0),
      new CubicReaction(0, -1, 2),
      new CubicReaction(1, 0, 0),
      new CubicReaction(-0.3, 2, -1),
      new CubicReaction(1e-12, 1, 1e-12),
    ];
    for (let k = 0; k < reactions.length; k++) {
      for (let size = 1.0, rows = 1; size > 1e-6; size /= 6, rows++) {
        const u = scaled(view(rows, 1), size);
        const expected = rungeKutta(reactions[k], u, 0.2, 1000);
        reactions[k].advance(u, 0.2);
        expectClose(u, expected, 1e-12);
        currentArena().reset();
      }
    }
  });

  test("u = 2 blows up at t = 1/8 with κ = −1", () => {
    expect(new CubicReaction(-1, 0, 0).lifetime(4)).toBe(0.125);
  });
});

describe("the reaction from the factors", () => {
  test("the cubic kernel and the tiled path give G(K Bᵀ) conj(B), around their blocks of rows", () => {
    const heights = [1, 7, 8, 9, 31, 33, 130];
    for (let r = 1; r <= 13; r++) {
      for (let h = 0; h < heights.length; h++) {
        const basis = qr(view(r == 3 ? 530 : r + heights[(h + r) % heights.length], r)).q;
        const k = scaled(view(heights[h], r), 3);
        const expected = projectedRate(REACTION, k, null, basis);
        const tiled = scaled(k);
        new TiledReaction(REACTION, basis, flipped(flipped(basis), true)).apply(tiled);
        expectClose(tiled, expected);
        new FactoredReaction(REACTION, basis).apply(k);
        expectClose(k, expected);
        currentArena().reset();
      }
    }
  });

  test("the rate of the S step is Xᴴ F_Y(X S), from the rows and from the Gram matrices", () => {
    for (let r = 1; r <= 6; r++) {
      for (let rows = r + 2; rows < 200; rows += 101) {
        const x = qr(view(rows, r)).q;
        const y = qr(view(23, r)).q;
        const s = scaled(view(r, r), 5);
        const found = Matrix.create(r, r);
        galerkinRate(new FactoredReaction(REACTION, x), new FactoredReaction(REACTION, y)).evaluate(found, s);
        expectClose(found, projectedRate(REACTION, s, x, y));
      }
    }
  });
});
