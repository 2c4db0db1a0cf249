import { Jacobi } from "../../../grid/jacobi";
import { currentArena } from "../../../runtime/arena";
import { collocationModes } from "../collocation";

afterEach(() => currentArena().reset());

/** Eigenvalue number k of −D on (−1, 1), from 0. */
function eigenvalue(nodes: i32, order: f64, k: i32): f64 {
  const values = collocationModes(new Jacobi(nodes, order)).values;
  for (let i = 0; i < nodes; i++) {
    let below = 0;
    for (let j = 0; j < nodes; j++) if (values[j] < values[i]) below++;
    if (below == k) return values[i] * Math.pow(nodes / 2.0, order);
  }
  return NaN;
}

// Kulczycki, Kwaśnicki, Małecki and Stós 2010, doi:10.1112/plms/pdq010.
test("at order 1, the least eigenvalue is the published one", () => {
  expect(abs(eigenvalue(200, 1, 0) - 1.15777388)).toBeLessThan(5e-9);
});

test("at order 2, the eigenvalues are those of the sines, also far from the least", () => {
  for (let k = 0; k < 100; k += 33) {
    expect(abs(eigenvalue(200, 2, k) / (((k + 1) * Math.PI) / 2) ** 2 - 1)).toBeLessThan(1e-12, k.toString());
  }
});
