/** From the definition of a sweep to the problem of each case. */
import { InputError } from "../common/errors.js";
import type { ResultFormat } from "../formats/result-write.js";
import { fingerprintOf } from "../node/checkpoint.js";
import { withInitialFile, type LoadedProblem } from "../node/problem-file.js";
import { isFormula } from "../problem/initial.js";
import { isTable, type Table } from "../problem/keys.js";
import { applyOverrides } from "../problem/overrides.js";
import type { Initial, ResolvedProblem } from "../problem/types.js";
import { prepareProblem } from "../solver/prepare.js";
import { caseCount, keyOf, placeOf, valuesOf, type Place, type Variation } from "./variation.js";

export interface Definition {
  /** The problem file, to which array files are relative. */
  source: string;
  /** As a file states it, with `--set` applied. It need not be valid without the varied keys. */
  problem: Table;
  vary: Variation[];
  format: ResultFormat;
  factors: boolean;
}

/** Identifies an array of initial values by its contents. One from a program's memory has no `file`. */
export interface ArrayDigest {
  file?: string;
  sha256: string;
}

export interface Case extends LoadedProblem {
  array?: ArrayDigest;
}

function withEntry(problem: Table, place: Place, value: unknown): Table {
  const { path, axis = 0 } = place;
  const at = (section: unknown, key = ""): unknown => (isTable(section) ? section[key] : undefined);
  const [domain, given] = [at(problem.grid, "domain"), at(problem[path[0]], path[1])];
  // The check of the whole problem says best what is wrong with the domain.
  if (!Array.isArray(domain)) return problem;
  const axes = domain.some(Array.isArray) ? domain : [domain];
  if (axis >= axes.length) {
    const key = keyOf(place);
    const count = axes.length === 1 ? "one axis, which is number 0" : `${axes.length} axes, which count from 0`;
    throw new InputError(`${key} does not exist: grid.domain has ${count}.`, key);
  }
  const current = path[1] === "domain" ? axes : (given ?? (path[1] === "boundary" ? "dirichlet" : undefined));
  const entries = Array.isArray(current) ? [...current] : axes.map(() => current);
  entries[axis] = value;
  return applyOverrides(problem, [{ path, value: entries }]);
}

export class Cases {
  readonly count: number;
  private readonly places: Place[];
  private lastArray?: { key: string; loaded: Promise<Omit<Case, "problem"> & { initial: Initial }> };

  /** @param supplied Initial values that a program holds in memory. They stand in for those of the definition. */
  constructor(
    readonly definition: Definition,
    private readonly supplied?: unknown,
  ) {
    this.count = caseCount(definition.vary);
    this.places = definition.vary.map(({ key }) => placeOf(key));
  }

  /** The problem of a case, before it is checked. */
  stated(number: number): Table {
    const settings = valuesOf(this.definition.vary, number).map((value, k) => ({ ...this.places[k], value }));
    const whole = settings.filter(({ axis }) => axis === undefined);
    const problem = settings
      .filter(({ axis }) => axis !== undefined)
      .reduce((table, entry) => withEntry(table, entry, entry.value), applyOverrides(this.definition.problem, whole));
    return this.supplied === undefined ? problem : { ...problem, initial: this.supplied };
  }

  private async loadArray(problem: ResolvedProblem): Promise<Omit<Case, "problem"> & { initial: Initial }> {
    const bare = { problem, warnings: [] };
    const loaded = this.supplied === undefined ? await withInitialFile(this.definition.source, bare) : bare;
    const { initial } = loaded.problem;
    const array = { ...("file" in initial && { file: initial.file }), sha256: fingerprintOf(loaded.problem).initial };
    return { initial, warnings: loaded.warnings, array };
  }

  /** Neighbouring cases that start from the same array share one reading of it. */
  async load(number: number): Promise<Case> {
    const { problem, warnings } = await prepareProblem(this.stated(number));
    if (isFormula(problem.initial)) return { problem, warnings };
    const key = JSON.stringify([this.supplied === undefined && problem.initial, problem.grid]);
    if (this.lastArray?.key !== key) this.lastArray = { key, loaded: this.loadArray(problem) };
    const { initial, array, warnings: more } = await this.lastArray.loaded;
    return { problem: { ...problem, initial }, warnings: [...warnings, ...more], array };
  }
}
