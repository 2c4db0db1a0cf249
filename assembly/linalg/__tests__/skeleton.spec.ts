import { expectClose, flipped, frobenius, scaled, times, view } from "../../__tests__/naive";
import { currentArena } from "../../runtime/arena";
import { Matrix } from "../matrix";
import { Skeleton } from "../skeleton";

afterEach(() => currentArena().reset());

/** Shows it combinations of these columns, five at a time, until the last few bring nothing. */
function learned(family: Matrix, limit: i32): Skeleton {
  const skeleton = new Skeleton(family.rows, limit);
  for (let passed = 0; passed < 3 && !skeleton.hasFailed;) {
    const examples = times(family, view(family.cols, 5));
    skeleton.keepResidual(examples);
    passed = skeleton.learn(examples, 1e-9);
  }
  return skeleton;
}

describe("a skeleton", () => {
  test("takes one row for each dimension of a family, and gives its members and their sums from those", () => {
    const shapes = [1, 1, 7, 7, 9, 4, 33, 5, 40, 6, 90, 63, 90, 64, 91, 70];
    for (let s = 0; s < shapes.length; s += 2) {
      const family = view(shapes[s], shapes[s + 1]);
      const skeleton = learned(family, 100);
      expect(skeleton.count).toBe(family.cols);
      const members = times(family, view(family.cols, 3));
      const found = Matrix.zeros(members.rows, 3);
      skeleton.addInterpolant(found, skeleton.pick(members));
      expectClose(found, members, 1e-11);
      const basis = view(members.rows, 2);
      const sums = times(flipped(skeleton.weights(basis)), skeleton.pick(members));
      expectClose(sums, times(flipped(basis, true), members), 1e-11);
      currentArena().reset();
    }
  });

  test("leaves a residual of what is not in the family", () => {
    const stranger = view(20, 1);
    learned(view(20, 4), 10).keepResidual(stranger);
    expect(frobenius(stranger)).toBeGreaterThan(1);
  });

  test("fails beyond its limit, and on what is not finite", () => {
    expect(learned(view(20, 6), 6).hasFailed).toBe(false);
    expect(learned(view(20, 7), 6).hasFailed).toBe(true);
    expect(learned(scaled(view(20, 2), NaN), 6).hasFailed).toBe(true);
  });
});
