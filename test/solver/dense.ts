// The methods once more, as plainly as possible and for tiny grids. A matrix is a list of rows of [re, im].

const add = ([a, b], [c, d]) => [a + c, b + d];
const mul = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const conj = ([a, b]) => [a, -b];
const abs2 = ([a, b]) => a * a + b * b;

const build = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));
const map = (a, f) => a.map((row) => row.map(f));
const transpose = (a) => build(a[0].length, a.length, (i, j) => a[j][i]);
const adjoint = (a) => map(transpose(a), conj);
/** a + c b, for a real c. */
const plus = (a, c, b) => a.map((row, i) => row.map((z, j) => add(z, mul([c, 0], b[i][j]))));
const scaled = (c, a) => plus(a, c - 1, a);
const product = (a, b) =>
  build(a.length, b[0].length, (i, j) => a[i].reduce((sum, z, k) => add(sum, mul(z, b[k][j])), [0, 0]));
const times = (...factors) => factors.reduce(product);
const norm = (a) => Math.sqrt(a.flat().reduce((sum, z) => sum + abs2(z), 0));

/** [Q, R] by Gram-Schmidt, done twice. */
function qr(a) {
  const q = [];
  for (let column of transpose(a).map((entries) => [entries])) {
    for (const known of [...q, ...q]) column = plus(column, -1, times(column, adjoint([known]), [known]));
    q.push(map(column, (z) => mul([1 / norm(column), 0], z))[0]);
  }
  return [transpose(q), times(map(q, conj), a)];
}

/** Γ(1 + μ) / Γ(1 + μ/2)², from Euler's product, with the sum of its tail. */
function firstWeight(order) {
  const [half, terms] = [order / 2, 1e5];
  let log = half ** 2 / (terms + half + 0.5);
  for (let k = terms; k >= 1; k--) log += Math.log1p(half ** 2 / (k * (k + order)));
  return Math.exp(log);
}

/** The first column of −h^μ D. */
function firstColumn(size, order, { boundary, accuracy }) {
  const indices = Array.from({ length: size }, (_, k) => k);
  if (boundary === "periodic") {
    const waves = indices.map((k) => (2 * Math.PI * Math.min(k, size - k)) / size);
    return indices.map((j) => waves.reduce((sum, wave) => sum + (wave ** order * Math.cos(wave * j)) / size, 0));
  }
  const g = [firstWeight(order)];
  for (let k = 1; k < size; k++) g.push(g[k - 1] * (1 - (order + 1) / (order / 2 + k)));
  return accuracy === 4 ? g.map((weight, k) => (4 * weight - (k % 2 ? 0 : g[k / 2] / 2 ** order)) / 3) : g;
}

function axisOf({ equation, grid }, axis) {
  const [low, high] = grid.domain[axis];
  const h = (high - low) / grid.intervals[axis];
  const skip = grid.boundary === "periodic" ? 0 : 1;
  const size = grid.intervals[axis] - skip;
  const order = equation.orders[axis];
  const g = firstColumn(size, order, grid);
  const a = build(size, size, (i, j) => mul([equation.nu, equation.eta], [-g[Math.abs(i - j)] / h ** order, 0]));
  return { a, points: g.map((_, i) => low + (i + skip) * h) };
}

/** exp(τa), or that times x. */
function exponential(a, tau, x = build(a.length, a.length, (i, j) => [Number(i === j), 0])) {
  let sum = x;
  for (let k = 1, term = sum; k < 40; k++) sum = plus(sum, 1, (term = scaled(tau / k, times(a, term))));
  return sum;
}

function rk4(rate, y, tau, steps) {
  const h = tau / steps;
  for (let step = 0; step < steps; step++) {
    const k1 = rate(y);
    const k2 = rate(plus(y, h / 2, k1));
    const k3 = rate(plus(y, h / 2, k2));
    y = plus(y, h / 6, plus(plus(k1, 1, rate(plus(y, h, k3))), 2, plus(k2, 1, k3)));
  }
  return y;
}

/** The best approximation of this rank, by subspace iteration. */
function truncate(u, rank) {
  let y = build(u[0].length, rank, (i, j) => [Math.sin((i + 1) * (j + 2)), 0]);
  let x;
  for (let sweep = 0; sweep < 100; sweep++) {
    [x] = qr(times(u, map(y, conj)));
    [y] = qr(times(transpose(u), map(x, conj)));
  }
  return { x, s: times(adjoint(x), u, map(y, conj)), y };
}

/** The final values of a 2D problem whose `initial` is a function, with real and imaginary parts in turn. */
export function denseSolve(problem) {
  const { equation, time, method } = problem;
  const tau = time.end / time.steps;
  const [ax, ay] = [axisOf(problem, 0), axisOf(problem, 1)];
  const start = build(ax.points.length, ay.points.length, (i, j) => problem.initial(ax.points[i], ay.points[j]));
  const repeat = (step, state, count = time.steps) => (count ? repeat(step, step(state), count - 1) : state);

  const G = (u) => map(u, (z) => mul([equation.gamma - equation.kappa * abs2(z), -equation.xi * abs2(z)], z));
  const react = (u, t) => rk4(G, u, t, 200);
  const flow = (u) => times(exponential(ax.a, tau), u, exponential(ay.a, tau));

  const F = (basis) => (k) => times(G(times(k, transpose(basis))), map(basis, conj));
  const integrate = (rate, y, t) => rk4(rate, y, t, method.substeps);
  const K = ({ x, s, y }, t) => {
    const [q, r] = qr(integrate(F(y), times(x, s), t));
    return { x: q, s: r, y };
  };
  const S = ({ x, s, y }, t) => ({ x, s: integrate((s) => times(adjoint(x), F(y)(times(x, s))), s, -t), y });
  const swap = ({ x, s, y }) => ({ x: y, s: transpose(s), y: x });
  const L = (u, t) => swap(K(swap(u), t));
  const flowFactors = ({ x, s, y }, t) => {
    const [[qx, rx], [qy, ry]] = [qr(exponential(ax.a, t, x)), qr(exponential(ay.a, t, y))];
    return { x: qx, s: times(rx, s, transpose(ry)), y: qy };
  };
  const lowRank = (step) => {
    const { x, s, y } = repeat(step, truncate(start, method.rank));
    return times(x, s, transpose(y));
  };

  /** (lead − τ𝒜)⁻¹ by fixed-point iteration, which needs ‖τ𝒜‖ < lead. */
  const implicit = (lead, right) =>
    repeat((u) => scaled(1 / lead, plus(right, tau, plus(times(ax.a, u), 1, times(u, ay.a)))), right, 80);
  const bdf2 = ([old, u]) => [
    u,
    implicit(1.5, plus(plus(scaled(2, u), -0.5, old), tau, G(plus(scaled(2, u), -1, old)))),
  ];

  const half = tau / 2;
  const strang = () => repeat((u) => react(flow(react(u, half)), half), start);
  const methods = {
    "lowrank-lie": () => lowRank((u) => flowFactors(L(S(K(u, tau), tau), tau), tau)),
    "lowrank-strang": () =>
      lowRank((u) => flowFactors(K(S(L(S(K(flowFactors(u, half), half), half), tau), half), half), half)),
    "full-lie": () => repeat((u) => flow(react(u, tau)), start),
    "full-strang": strang,
    adaptive: strang,
    lbdf2: () => repeat(bdf2, [start, implicit(1, plus(start, tau, G(start)))], time.steps - 1)[1],
  };
  return methods[method.name]().flat(2);
}
