// Wrong arguments give a status, and never a trap.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { C, CASES, enumeration, FUNCTIONS, MEMBERS, packSettings, planeWave, RawModule } from "./raw-module.js";
import { DU, Host, number, op, pack, T, U, X, Y } from "./record-host.js";

const { settings, exact } = planeWave("LOWRANK_LIE", 2);

test("a call out of turn, a freed handle and a block freed twice are refused", () => {
  const host = new RawModule();
  const { exports: m } = host;
  const solver = host.create(settings);
  expect(m.fgle_advance(solver, 0.1, 0)).toBe(C.WRONG_STAGE);
  expect(m.fgle_set_values(solver, host.put(exact(0).with(5, NaN)))).toBe(C.BAD_ARGUMENT);
  expect(m.fgle_set_values(solver, host.put(exact(0)))).toBe(C.OK);
  for (const time of [NaN, -1, 0.6, Infinity]) expect(m.fgle_advance(solver, time, 0)).toBe(C.BAD_ARGUMENT);
  expect(m.fgle_advance(solver, 0.5, 1)).toBe(C.MORE);
  expect(m.fgle_get(solver, C.NORM)).toBe(C.WRONG_STAGE);
  expect([m.fgle_destroy(solver), m.fgle_destroy(solver)]).toEqual([C.OK, C.BAD_ARGUMENT]);
  const block = m.fgle_alloc(8);
  expect([m.fgle_free(block), m.fgle_free(block)]).toEqual([C.OK, C.BAD_ARGUMENT]);
});

test("an array must lie within one live block", () => {
  const host = new RawModule();
  const { exports: m } = host;
  const solver = host.start(settings, exact(0));
  const bytes = 8 * exact(0).length;
  const [short, roomy, freed] = [bytes - 1, bytes + 16, bytes].map((size) => host.alloc(size));
  m.fgle_free(freed);
  const statuses = [short, freed, roomy - 8, roomy + 24, roomy, roomy + 16].map((at) =>
    m.fgle_read_values(solver, 0, at),
  );
  expect(statuses).toEqual([...new Array(4).fill(C.BAD_ARGUMENT), C.OK, C.OK]);
});

test("a problem beyond the memory is refused", () => {
  const host = new RawModule();
  expect(host.create({ ...planeWave("FULL_LIE", 3).settings, intervals: [2048, 2048, 2048] })).toBe(C.OUT_OF_MEMORY);
  expect(host.exports.fgle_alloc(2 ** 32 - 1)).toBe(0);
});

const odd = fc.constantFrom(
  NaN,
  Infinity,
  -Infinity,
  -1,
  0,
  -0,
  0.5,
  1,
  2,
  3,
  7,
  5e-324,
  1e-100,
  1e-9,
  1e9,
  1e100,
  1e308,
);
const isStatus = (result) => result >= 0 || Object.values(enumeration("status")).includes(result);

test("any settings are refused, or give a solver that steps without a trap", () => {
  const changes = fc.array(fc.tuple(fc.nat(C.SETTINGS_COUNT - 1), odd), { minLength: 1, maxLength: 3 });
  const host = new RawModule();
  const { exports: m } = host;
  let accepted = 0;
  const property = fc.property(fc.constantFrom(...CASES), changes, ([method, axes], changes) => {
    const wave = planeWave(method, axes);
    const packed = changes.reduce((numbers, [at, value]) => numbers.with(at, value), packSettings(wave.settings));
    const member = (wanted) => packed[MEMBERS.findIndex(({ name }) => name === wanted)];
    // These are valid, and take as long as they say.
    fc.pre(member("substeps") !== 1e9 && ![1e9, 1e100].includes(member("gamma")));
    host.freeBlocks();
    const solver = m.fgle_create(host.put(packed), C.SETTINGS_COUNT);
    if (solver < 0) return [C.BAD_ARGUMENT, C.OUT_OF_MEMORY].includes(solver);
    accepted++;
    const values = host.put(planeWave(method, 3).exact(0));
    return [m.fgle_set_values(solver, values), m.fgle_advance(solver, member("end"), 3), m.fgle_destroy(solver)].every(
      isStatus,
    );
  });
  fc.assert(property, { seed: 6, numRuns: 800 });
  expect(accepted).toBeGreaterThan(100);
});

/** `source` is at its start, and ends at t = 0.5. `create` gives a new solver of its problem. */
function expectDamageToDoNoHarm(host, source, create, { work = 3, numRuns = 300 } = {}) {
  const { exports: m } = host;
  m.fgle_advance(source, 0.5, work);
  const length = m.fgle_save(source, 0, 0);
  const state = host.read(length, (address) => m.fgle_save(source, address, length));
  // Counts and flags, unlike values of u, are whole numbers. So are the imaginary parts of a real array.
  const isAmongZeros = (at) => [-8, -2, 0, 2, 8].every((offset) => state[at + offset] === 0);
  const counts = state.flatMap((number, at) => (Number.isInteger(number) && !isAmongZeros(at) ? [at] : []));
  const property = fc.property(fc.oneof(fc.constantFrom(...counts), fc.nat(length - 1)), odd, (at, value) => {
    const solver = create();
    const loaded = m.fgle_load(solver, host.put(state.with(at, value)), length);
    const results = [loaded, m.fgle_advance(solver, 0.5, 3), m.fgle_destroy(solver), ...host.freeBlocks()];
    return results.every(isStatus);
  });
  fc.assert(property, { seed: 6, numRuns });
}

test.each(CASES)("a damaged state of %s with %i axes is refused, or goes on without a trap", (method, axes) => {
  const wave = planeWave(method, axes);
  const host = new RawModule();
  expectDamageToDoNoHarm(host, host.start(wave.settings, wave.exact(0)), () => host.create(wave.settings));
});

const AXES = [
  [0, 2, 6, 1.5, C.PERIODIC],
  [-1, 1, 5, 1.5, C.NEUMANN],
  [1, 3, 4, 1.5, C.DIRICHLET],
];
const LINEAR = { END: 0.5, START: 1, NU: 0.2, ETA: 0.7, SOURCE: op("SIN", op("ADD", X, T)) };
const TERMS = {
  ...LINEAR,
  XI: 1,
  POTENTIAL: op("MULTIPLY", X, T),
  REACTION: op("MULTIPLY", number(-0.5), op("CONJ", U)),
};
const FIXED = { ...TERMS, STEPS: 20 };
const FOUND = { ...TERMS, METHOD: C.ADAPTIVE, TOLERANCE: 1e-4 };

/** Problems that only records can state. */
const GENERAL = {
  "adaptive with one axis": { ...FOUND, AXES: [AXES[2]], ACCURACY: 4 },
  "adaptive with the isotropic operator": { ...FOUND, AXES: AXES.slice(0, 2), OPERATOR: C.ISOTROPIC },
  "adaptive with steps and three boundaries": { ...FOUND, ...FIXED, AXES },
  "full-strang with three boundaries": { ...FIXED, METHOD: C.FULL_STRANG, AXES },
  "full-lie with one axis": { ...FIXED, METHOD: C.FULL_LIE, AXES: [AXES[1]] },
  "lbdf2 with a source": { ...LINEAR, STEPS: 20, METHOD: C.LBDF2, AXES: AXES.slice(1) },
};
/** Enough for any of their grids. */
const START = Array.from({ length: 1000 }, (_, k) => 0.5 * Math.cos(k));
/** Its logarithm is not finite where x = 0. */
const SINGULAR = op("LOG", X);

describe("records", () => {
  const problem = GENERAL["adaptive with the isotropic operator"];

  test.each(["fgle_memory_needed_for", "fgle_create_from"])(
    "%s reads only a live block of the stated length",
    (call) => {
      const host = new Host();
      const { [call]: read, fgle_free: free } = host.exports;
      const { length } = pack(problem);
      const [records, freed] = [host.put(pack(problem)), host.put(pack(problem))];
      free(freed);
      expect(read(records, length)).toBeGreaterThan(0);
      const results = [
        ...[length - 1, length + 3, 0, -1, 2 ** 31 - 1].map((wrong) => read(records, wrong)),
        ...[freed, 0, records + 8, 2 ** 32 - 8].map((wrong) => read(wrong, length)),
      ];
      expect(results).toEqual(results.map(() => C.BAD_ARGUMENT));
    },
  );

  test("of a problem beyond the memory have a size, and give no solver", () => {
    const host = new Host();
    const doubles = pack({ ...FIXED, METHOD: C.FULL_LIE, AXES: AXES.map((axis) => axis.with(2, 2048)) });
    expect(host.exports.fgle_memory_needed_for(host.put(doubles), doubles.length)).toBeGreaterThan(16 * 2047 ** 3);
    expect(host.createFrom(doubles)).toBe(C.OUT_OF_MEMORY);
  });

  test("with any numbers are refused, or give a solver that steps without a trap", () => {
    const changes = fc.array(fc.tuple(fc.nat(999), odd), { minLength: 1, maxLength: 2 });
    const host = new Host();
    const { exports: m } = host;
    let accepted = 0;
    const property = fc.property(fc.constantFrom(...Object.values(GENERAL)), changes, (problem, changes) => {
      const doubles = changes.reduce((numbers, [at, value]) => numbers.with(at % numbers.length, value), pack(problem));
      host.freeBlocks();
      const bytes = m.fgle_memory_needed_for(host.put(doubles), doubles.length);
      const solver = host.createFrom(doubles);
      if (solver < 0) return solver === (bytes > 0 ? C.OUT_OF_MEMORY : C.BAD_ARGUMENT);
      accepted++;
      const results = [m.fgle_set_values(solver, host.put(START)), m.fgle_advance(solver, problem.END, 3)];
      return bytes > 0 && [...results, m.fgle_destroy(solver)].every(isStatus);
    });
    fc.assert(property, { seed: 6, numRuns: 2000 });
    expect(accepted).toBeGreaterThan(100);
  });

  test.each(Object.entries(GENERAL))("a damaged state of %s is refused, or goes on without a trap", (_, problem) => {
    const host = new Host();
    const [source] = host.begin(problem, START);
    expectDamageToDoNoHarm(host, source, () => host.createFrom(pack(problem)));
  });

  test("a state is refused by a solver with another term", () => {
    const host = new Host();
    const { exports: m } = host;
    const [source] = host.begin(problem, START);
    const length = m.fgle_save(source, 0, 0);
    const state = host.alloc(8 * length);
    m.fgle_save(source, state, length);
    const load = (changes) => m.fgle_load(host.createFrom(pack({ ...problem, ...changes })), state, length);
    const others = [{ POTENTIAL: op("MULTIPLY", Y, T) }, { START: 2 }, { OPERATOR: C.ALONG_AXES }];
    expect([{}, ...others].map(load)).toEqual([C.OK, ...others.map(() => C.BAD_ARGUMENT)]);
  });

  test("a term that is not finite at the start leaves a solver that only says where", () => {
    const host = new Host();
    const { exports: m } = host;
    const [solver, status] = host.begin({ ...problem, POTENTIAL: SINGULAR }, START);
    expect(status).toBe(C.NOT_FINITE);
    const later = [
      m.fgle_advance(solver, 0.5, 0),
      m.fgle_set_values(solver, host.put(START)),
      m.fgle_get(solver, C.PEAK),
      m.fgle_integrate(solver, host.put(U), 1, host.alloc(24)),
      m.fgle_save(solver, 0, 0),
    ];
    expect(later).toEqual(later.map(() => C.WRONG_STAGE));
    const field = m.fgle_field(1, host.put([4], Int32Array), 0, host.put(START));
    const wrong = [
      ...[host.alloc(87), 0].map((place) => m.fgle_locate(solver, place)),
      ...[field, 0, -1].map((handle) => m.fgle_locate(handle, host.alloc(88))),
    ];
    expect(wrong).toEqual(wrong.map(() => C.BAD_ARGUMENT));
    expect(host.place(solver).slice(0, 4)).toEqual([C.TAG_POTENTIAL, 2, problem.START, 0]);
  });
});

describe.each([
  ["fgle_integrate", 24],
  ["fgle_compare", 16],
])("%s", (call, bytes) => {
  const problem = GENERAL["adaptive with the isotropic operator"];

  function setUp() {
    const host = new Host();
    const [solver] = host.begin(problem, START);
    const measure = (handle, program, length = program.length / 2, result = host.alloc(bytes)) =>
      host.exports[call](handle, host.put(program), length, result);
    return { host, m: host.exports, solver, measure };
  }

  test("needs a solver at rest, a whole program in its variables, and room for the result", () => {
    const { host, m, solver, measure } = setUp();
    expect(measure(solver, DU)).toBe(C.OK);
    const programs = [[], [...U, ...U], op("ADD", U), [999, 0], number(NaN), op("NOISE", X)];
    const wrong = [
      ...[m.fgle_restrict(solver, 0), 0, -1].map((handle) => measure(handle, U)),
      ...programs.map((program) => measure(solver, program)),
      ...[C.SYMBOL_Z, C.SYMBOL_DU + 1].map((symbol) => measure(solver, [C.OP_VARIABLE, symbol])),
      ...[2, -1].map((length) => measure(solver, U, length)),
      ...[host.alloc(bytes - 1), 0].map((result) => measure(solver, U, 1, result)),
    ];
    expect(wrong).toEqual(wrong.map(() => C.BAD_ARGUMENT));
    expect(measure(host.createFrom(pack(problem)), U)).toBe(C.WRONG_STAGE);
    expect([m.fgle_advance(solver, 0.5, 1), measure(solver, U)]).toEqual([C.MORE, C.WRONG_STAGE]);
  });

  test("of any program gives finite numbers or a place, and leaves the solve as it was", () => {
    const { host, m, solver, measure } = setUp();
    const codes = Object.values(enumeration("operation"));
    const { program } = fc.letrec((tie) => ({
      program: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(fc.constantFrom(X, Y, T, U, DU), odd.map(number)),
        ...[1, 2, 3].map((count) =>
          fc
            .tuple(
              fc.constantFrom(...codes.filter((code) => Math.floor(code / 100) === count)),
              fc.array(tie("program"), { minLength: count, maxLength: count }),
            )
            .map(([code, operands]) => [...operands.flat(), code, 0]),
        ),
      ),
    }));
    const outcomes = new Set();
    const property = fc.property(program, (doubles) => {
      host.freeBlocks();
      const status = measure(solver, doubles);
      outcomes.add(status);
      if (status === C.OK) return host.observe(call, bytes / 8, solver, doubles).every(Number.isFinite);
      if (status !== C.NOT_FINITE) return status === C.BAD_ARGUMENT;
      const [tag, instruction] = host.place(solver);
      return tag === 0 && instruction >= 1 && instruction <= doubles.length / 2;
    });
    fc.assert(property, { seed: 6, numRuns: 1000 });
    expect(outcomes).toEqual(new Set([C.OK, C.BAD_ARGUMENT, C.NOT_FINITE]));
    expect(m.fgle_advance(solver, problem.END, 0)).toBe(C.OK);
    expect(host.values(solver, 2)).toEqual(host.values(host.solve(problem, START), 2));
  });
});

const findingNodes = (...axes) => ({
  ...{ METHOD: C.ADAPTIVE, TOLERANCE: 1e-3, ACCURACY: C.AUTO, END: 0.5, NU: 0.2, ETA: 0.7, XI: 1 },
  AXES: axes.map((axis) => AXES[axis].with(2, 0)),
});
const AUTO = findingNodes(2);
/** It suits each of those axes. */
const wave = (...point) => point.reduce((product, x) => product * (1 + Math.cos(Math.PI * x)), 0.4);

describe("a solver that finds its nodes", () => {
  test("refuses values on a grid, and calls out of turn", () => {
    const host = new Host();
    const { exports: m } = host;
    const solver = host.createFrom(pack(AUTO));
    const values = host.put(new Float64Array(2 * m.fgle_coordinates(solver, 0, 0, 0)));
    expect([m.fgle_set_values(solver, values), m.fgle_begin_sampling(solver, 1)]).toEqual([
      C.BAD_ARGUMENT,
      C.BAD_ARGUMENT,
    ]);
    expect([host.onGrid(solver, 0, [8]), m.fgle_advance(solver, 0.5, 0)]).toEqual([C.WRONG_STAGE, C.WRONG_STAGE]);
    const [working] = host.beginSampled(AUTO, wave);
    expect([m.fgle_advance(working, 0.5, 1), host.onGrid(working, working, [8])]).toEqual([C.MORE, C.WRONG_STAGE]);
  });

  test("writes coordinates only for its axes, and where they have room", () => {
    const host = new Host();
    const { exports: m } = host;
    const solver = host.createFrom(pack(AUTO));
    const count = m.fgle_coordinates(solver, 0, 0, 0);
    const [room, field] = [host.alloc(8 * count), m.fgle_field(1, host.put([4], Int32Array), 0, host.put(START))];
    const wrong = [
      ...[-1, 1, 3].map((axis) => m.fgle_coordinates(solver, axis, room, count)),
      ...[0, room + 8, 2 ** 32 - 8].map((address) => m.fgle_coordinates(solver, 0, address, count)),
      ...[field, 0, -1].map((handle) => m.fgle_coordinates(handle, 0, room, count)),
    ];
    expect(wrong).toEqual(wrong.map(() => C.BAD_ARGUMENT));
    expect([count - 1, -1, count].map((capacity) => m.fgle_coordinates(solver, 0, room, capacity))).toEqual([
      count,
      count,
      count,
    ]);
  });

  test("puts only what can be its own state on a grid that can exist", () => {
    const host = new Host();
    const { exports: m } = host;
    const [solver] = host.beginSampled(AUTO, wave);
    const [ordinary] = host.begin(GENERAL["adaptive with one axis"], START);
    const fieldOf = (...shape) => m.fgle_field(shape.length, host.put(shape, Int32Array), 0, host.put(START));
    const wrong = [
      ...[1, 0, -1, 2 ** 24 + 1, 2 ** 31 - 1].map((intervals) => host.onGrid(solver, solver, [intervals])),
      ...[fieldOf(4), fieldOf(33), fieldOf(16, 16), ordinary, -1, 999].map((state) => host.onGrid(solver, state, [8])),
      ...[ordinary, fieldOf(16), 0].map((handle) => host.onGrid(handle, 0, [8])),
      ...[0, host.alloc(3)].map((address) => m.fgle_on_grid(solver, solver, address)),
    ];
    expect(wrong).toEqual(wrong.map(() => C.BAD_ARGUMENT));
    expect(host.onGrid(solver, fieldOf(32), [8])).toBeGreaterThan(0);
  });

  test("with any numbers in its records is refused, or steps without a trap", () => {
    const host = new Host();
    const { exports: m } = host;
    const problems = fc.constantFrom(...[0, 1, 2].map((axis) => pack(findingNodes(axis))));
    let accepted = 0;
    const property = fc.property(problems, fc.nat(999), odd, (doubles, at, value) => {
      host.freeBlocks();
      const solver = host.createFrom(doubles.with(at % doubles.length, value));
      if (solver < 0) return solver === C.BAD_ARGUMENT;
      accepted++;
      let status = m.fgle_begin_sampling(solver, 0);
      while (status === C.MORE) status = host.answer(solver, 1, () => 0.5);
      return [status, m.fgle_advance(solver, 0.5, 3), m.fgle_destroy(solver)].every(isStatus);
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
    expect(accepted).toBeGreaterThan(30);
  });

  test.each([
    ["at its first steps", AUTO, 0],
    ["while it checks its nodes", AUTO, 0.95],
    ["with two axes", findingNodes(0, 2), 0.95],
  ])("refuses a state that was damaged %s, or goes on without a trap", (_, problem, share) => {
    const host = new Host();
    const [[counted], [source]] = [0, 1].map(() => host.beginSampled(problem, wave));
    let pieces = 0;
    while (host.exports.fgle_advance(counted, 0.5, 1) === C.MORE) pieces++;
    const work = Math.max(3, Math.floor(share * pieces));
    expectDamageToDoNoHarm(host, source, () => host.createFrom(pack(problem)), { work, numRuns: 150 });
  });

  test("leaves no memory behind, at whatever stage it is destroyed", () => {
    const host = new Host();
    const { exports: m } = host;
    const problem = { ...AUTO, TOLERANCE: 1e-5 };
    const stages = [
      () => host.createFrom(pack(problem)),
      (solver = stages[0]()) => (m.fgle_begin_sampling(solver, 0), solver),
      ...[1, 30, 100, 300, 0].map((budget) => () => {
        const [solver] = host.beginSampled(problem, wave);
        m.fgle_advance(solver, 0.5, budget);
        m.fgle_destroy(host.onGrid(solver, 0, [500]));
        return solver;
      }),
    ];
    // The heap is as it was if a run of blocks comes at the same addresses.
    const round = () => {
      for (const stage of stages) expect(m.fgle_destroy(stage())).toBe(C.OK);
      host.freeBlocks();
      const addresses = [64, 2 ** 12, 2 ** 16, 2 ** 20].map((bytes) => host.alloc(bytes));
      host.freeBlocks();
      return [host.bytes, ...addresses];
    };
    round();
    const settled = round();
    for (let k = 0; k < 3; k++) expect(round()).toEqual(settled);
  });
});

/** Solvers at three stages, one that has failed, perhaps two that find their nodes, a field and some blocks. `right` has a fitting argument for each name, or each function. */
function furnish(host, { settings, exact }, withAuto) {
  const { exports: m } = host;
  const integers = (list) => host.put(list, Int32Array);
  const handles = [host.start(settings, exact(0)), host.create(settings), host.create(settings)];
  m.fgle_begin_sampling(handles[2], 0);
  handles.push(m.fgle_restrict(handles[0], 0));
  handles.push(host.begin({ ...FOUND, AXES, SOURCE: SINGULAR }, START)[0]);
  const finding = withAuto ? [host.beginSampled(AUTO, wave)[0], host.createFrom(pack(AUTO))] : [0];
  if (withAuto) m.fgle_begin_sampling(finding[1], 0);
  handles.push(...finding);
  const records = pack({ ...FOUND, AXES });
  const fromRecords = { records: host.put(records), length: records.length };
  const measuring = { program: host.put(op("MULTIPLY", U, DU)), length: 3, result: host.alloc(24) };
  const [state, values] = [host.alloc(2 ** 18), host.put(exact(0))];
  const right = {
    ...{ settings: host.put(packSettings(settings)), count: C.SETTINGS_COUNT, time: 0.01, budget: 2, axis: 1 },
    ...{ state, length: m.fgle_save(handles[0], state, 2 ** 15), capacity: 64, values, factors: values, data: values },
    ...{ axes: 2, shape: integers([3, 3]), ranks: integers([2, 1]), subgrid: integers([1, 1, 1, 0, 0, 0]) },
    ...{ fields: integers(new Array(26).fill(handles[3])), weights: values, block: host.alloc(8), quantity: 0 },
    ...{ boundary: 1, intervals: 12, first: 0, place: host.alloc(88), points: state },
    ...{ fgle_create_from: fromRecords, fgle_memory_needed_for: fromRecords },
    ...{ fgle_integrate: measuring, fgle_compare: measuring },
    fgle_on_grid: { solver: finding[0], state: finding[0], intervals: integers([12]) },
    fgle_evaluate: {
      program: host.put([C.OP_VARIABLE, 0, C.OP_LOG, 0]),
      length: 2,
      variables: integers([state, 3, 1]),
      count: 1,
    },
  };
  const blocks = [host.put([NaN, Infinity, 1e308, -1]), integers([-1, 2 ** 31 - 1]), integers([2 ** 24, 2 ** 24])];
  const any = {
    fgle_handle: [...handles, ...handles, ...handles, 0, -1, 2 ** 31 - 1],
    fgle_address: [...blocks, state, right.settings, right.shape, values + 1, state - 64, 0, 1, 2 ** 31, 2 ** 32 - 8],
    int32_t: [0, 1, 2, 3, 10, 64, right.length, -1, -(2 ** 31), 2 ** 31 - 1],
    double: [0, 0.02, -1, 1e300, NaN, Infinity, -Infinity],
  };
  return { handles, right, any };
}

test("any run of calls gives statuses, and leaves another solver unharmed", () => {
  const host = new Host();
  const { exports: m } = host;
  const bystander = planeWave("FULL_STRANG", 2);
  const witness = host.start(bystander.settings, bystander.exact(0));
  const functions = FUNCTIONS.filter(({ name }) => name !== "fgle_alloc");
  const picks = fc.array(fc.tuple(fc.boolean(), fc.nat(999)), { minLength: 4, maxLength: 4 });
  const calls = fc.array(fc.tuple(fc.constantFrom(...functions), picks), { minLength: 40, maxLength: 80 });
  const outcomes = new Set();
  const property = fc.property(fc.constantFrom(...CASES), calls, (kind, calls) => {
    // A solver that finds its nodes is slow to start, so only some runs have any.
    const { handles, right, any } = furnish(host, planeWave(...kind), calls.length % 10 === 0);
    for (const [{ name, result: type, parameters }, picks] of calls) {
      const fits = { ...right, ...right[name] };
      const args = parameters.map(({ name, type }, k) => {
        const [fitting, pick] = picks[k % picks.length];
        return fitting && name in fits ? fits[name] : any[type][pick % any[type].length];
      });
      const result = m[name](...args);
      if (!isStatus(result)) throw new Error(`${name}(${args}) gave ${result}`);
      if (type === "fgle_handle") handles.push(result);
      outcomes.add(`${name} ${result < 0 ? "refused" : "done"}`);
    }
    handles.forEach((handle) => m.fgle_destroy(handle));
    host.freeBlocks();
    return m.fgle_fault() === 0;
  });
  fc.assert(property, { seed: 6, numRuns: 400 });
  expect(host.values(witness, 2)).toEqual(bystander.exact(0));
  for (const { name, parameters } of functions) {
    expect(outcomes).toContain(`${name} done`);
    if (parameters.length > 0) expect(outcomes).toContain(`${name} refused`);
  }
});
