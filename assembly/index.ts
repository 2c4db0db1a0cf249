// The module's interface. `fgle.h` documents each function. No call leaves anything on the scratch stack.
import "./runtime/large-angles";
import { allocateBuffer, freeBuffer, isAccessible } from "./host/buffers";
import {
  combineFields,
  createField,
  fieldOf,
  hasRoom,
  readFactors,
  readValues,
  refusal,
  restrictField,
  writeSingularValues,
} from "./host/fields";
import { evaluateFormula, readFormula } from "./host/formulas";
import { Held } from "./host/handles";
import { writeSubgrid } from "./host/memory";
import { stateOnGrid, writeCoordinates } from "./host/nodes";
import { locate, observe } from "./host/observing";
import { quantity } from "./host/quantities";
import { Records } from "./host/records";
import { resampleField } from "./host/resample";
import { Settings } from "./host/settings";
import { Solver } from "./host/solver";
import { Observation } from "./observables/view";
import { currentArena } from "./runtime/arena";
import { FAULT } from "./runtime/shared";
import { Status } from "./runtime/status";

function solverOf(handle: i32): Solver | null {
  const held = Held.find(handle);
  return held != null && held instanceof Solver ? (held as Solver) : null;
}

function leave<T>(result: T): T {
  currentArena().reset();
  return result;
}

export function fgle_version(): i32 {
  return 1;
}

export function fgle_alloc(bytes: usize): usize {
  return allocateBuffer(bytes);
}

export function fgle_free(address: usize): Status {
  return freeBuffer(address) ? Status.Ok : Status.BadArgument;
}

function memoryNeeded(records: Records | null): f64 {
  const settings = Settings.check(records);
  return settings == null ? <f64>Status.BadArgument : settings.memoryNeeded();
}

function create(records: Records | null): i32 {
  const settings = Settings.check(records);
  if (settings == null) return Status.BadArgument;
  return hasRoom(settings.memoryNeeded()) ? Solver.create(settings).handle : Status.OutOfMemory;
}

export function fgle_memory_needed_for(records: usize, length: i32): f64 {
  return leave(memoryNeeded(Records.read(records, length)));
}

export function fgle_create_from(records: usize, length: i32): i32 {
  return leave(create(Records.read(records, length)));
}

export function fgle_memory_needed(settings: usize, count: i32): f64 {
  return leave(memoryNeeded(Records.readShortForm(settings, count)));
}

export function fgle_create(settings: usize, count: i32): i32 {
  return leave(create(Records.readShortForm(settings, count)));
}

export function fgle_destroy(handle: i32): Status {
  const held = Held.find(handle);
  if (held == null) return Status.BadArgument;
  held.destroy();
  currentArena().trim();
  return Status.Ok;
}

export function fgle_set_values(handle: i32, values: usize): Status {
  const solver = solverOf(handle);
  if (solver == null) return Status.BadArgument;
  let status = solver.beginSampling(true);
  while (status == Status.More) status = leave(solver.supply(values, true));
  return leave(status);
}

export function fgle_begin_sampling(handle: i32, everyPoint: i32): Status {
  const solver = solverOf(handle);
  return leave(solver == null ? Status.BadArgument : solver.beginSampling(everyPoint != 0));
}

export function fgle_request(handle: i32, subgrid: usize, capacity: i32): i32 {
  const solver = solverOf(handle);
  if (solver == null) return Status.BadArgument;
  const request = solver.request();
  return leave(request == null ? Status.WrongStage : writeSubgrid(request, subgrid, capacity));
}

export function fgle_coordinates(handle: i32, axis: i32, points: usize, capacity: i32): i32 {
  const solver = solverOf(handle);
  return leave(solver == null ? Status.BadArgument : writeCoordinates(solver, axis, points, capacity));
}

export function fgle_supply(handle: i32, values: usize): Status {
  const solver = solverOf(handle);
  return leave(solver == null ? Status.BadArgument : solver.supply(values, false));
}

export function fgle_advance(handle: i32, time: f64, budget: i32): Status {
  const solver = solverOf(handle);
  return solver == null ? Status.BadArgument : solver.advance(time, budget);
}

export function fgle_get(handle: i32, key: i32): f64 {
  const held = Held.find(handle);
  return leave(held == null ? <f64>Status.BadArgument : quantity(held, key));
}

export function fgle_size(handle: i32, axis: i32): i32 {
  const u = fieldOf(handle);
  if (u == null) return refusal(handle);
  return axis < 0 || axis >= u.axes ? Status.BadArgument : u.size(axis);
}

export function fgle_rank(handle: i32, axis: i32): i32 {
  const u = fieldOf(handle);
  if (u == null) return refusal(handle);
  return axis < 0 || axis >= u.axes ? Status.BadArgument : u.factored ? u.core.shape[axis] : 0;
}

export function fgle_read_values(handle: i32, subgrid: usize, values: usize): Status {
  return leave(readValues(handle, subgrid, values));
}

export function fgle_read_factors(handle: i32, factors: usize): Status {
  const u = fieldOf(handle);
  return leave(u == null ? refusal(handle) : readFactors(u, factors));
}

export function fgle_singular_values(handle: i32, axis: i32, values: usize, capacity: i32): i32 {
  const u = fieldOf(handle);
  return leave(u == null ? refusal(handle) : writeSingularValues(u, axis, values, capacity));
}

export function fgle_integrate(handle: i32, program: usize, length: i32, result: usize): Status {
  const solver = solverOf(handle);
  return leave(solver == null ? Status.BadArgument : observe(solver, Observation.Integral, program, length, result));
}

export function fgle_compare(handle: i32, program: usize, length: i32, result: usize): Status {
  const solver = solverOf(handle);
  return leave(solver == null ? Status.BadArgument : observe(solver, Observation.Comparison, program, length, result));
}

export function fgle_on_grid(handle: i32, state: i32, intervals: usize): i32 {
  const solver = solverOf(handle);
  return leave(solver == null ? Status.BadArgument : stateOnGrid(solver, state, intervals));
}

export function fgle_locate(handle: i32, place: usize): Status {
  const solver = solverOf(handle);
  return leave(solver == null ? Status.BadArgument : locate(solver, place));
}

export function fgle_field(axes: i32, shape: usize, ranks: usize, data: usize): i32 {
  return leave(createField(axes, shape, ranks, data));
}

export function fgle_restrict(handle: i32, subgrid: usize): i32 {
  const u = fieldOf(handle);
  return leave(u == null ? refusal(handle) : restrictField(u, subgrid));
}

export function fgle_resample(handle: i32, axis: i32, boundary: i32, intervals: i32): i32 {
  const u = fieldOf(handle);
  return leave(u == null ? refusal(handle) : resampleField(u, axis, boundary, intervals));
}

export function fgle_combine(count: i32, handles: usize, weights: usize): i32 {
  return leave(combineFields(count, handles, weights));
}

export function fgle_evaluate(
  program: usize,
  length: i32,
  axes: i32,
  subgrid: usize,
  variables: usize,
  count: i32,
  values: usize,
): i32 {
  const formula = readFormula(program, length);
  if (formula == null) return leave(Status.BadArgument);
  return leave(evaluateFormula(formula, axes, subgrid, variables, count, values));
}

export function fgle_save(handle: i32, state: usize, capacity: i32): i32 {
  const length = fgle_save_part(handle, 0, 0, 0);
  return length < 0 || capacity < length ? length : fgle_save_part(handle, state, 0, length);
}

export function fgle_save_part(handle: i32, state: usize, first: i32, length: i32): i32 {
  const solver = solverOf(handle);
  if (solver == null || first < 0 || length < 0) return Status.BadArgument;
  return leave(
    length > 0 && !isAccessible(state, 8.0 * length) ? Status.BadArgument : solver.save(state, first, length),
  );
}

export function fgle_load(handle: i32, state: usize, length: i32): Status {
  const status = fgle_load_part(handle, state, length);
  return status == Status.More ? Status.BadArgument : status;
}

export function fgle_load_part(handle: i32, state: usize, length: i32): Status {
  const solver = solverOf(handle);
  if (solver == null || length < 0 || !isAccessible(state, 8.0 * length)) return Status.BadArgument;
  return leave(solver.load(state, length));
}

export function fgle_fault(): i32 {
  return load<i32>(FAULT);
}
