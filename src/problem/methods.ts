/** What a method may lack. An isotropic operator counts only where it differs from the sum along the axes. */
export type Feature = "potential" | "reaction" | "source" | "isotropic";

interface Method {
  /** Its number in the WASM interface. */
  code: number;
  /** Its order in time at a fixed step. */
  order: 1 | 2;
  rank: "fixed" | "full" | "adaptive";
  /** The numbers of axes that it takes. */
  axes: readonly number[];
  features: readonly Feature[];
}

export type MethodName = "lowrank-lie" | "lowrank-strang" | "full-lie" | "full-strang" | "lbdf2" | "adaptive";

const EVERYTHING = { axes: [1, 2, 3], features: ["potential", "reaction", "source", "isotropic"] } as const;

export const METHODS: Readonly<Record<MethodName, Method>> = {
  "lowrank-lie": { code: 0, order: 1, rank: "fixed", axes: [2], features: [] },
  "lowrank-strang": { code: 1, order: 2, rank: "fixed", axes: [2], features: [] },
  "full-lie": { code: 2, order: 1, rank: "full", ...EVERYTHING },
  "full-strang": { code: 3, order: 2, rank: "full", ...EVERYTHING },
  lbdf2: { code: 4, order: 2, rank: "full", axes: [1, 2], features: ["source"] },
  adaptive: { code: 5, order: 2, rank: "adaptive", ...EVERYTHING },
};

/** Whether the snapshots of a problem are factors. With one axis they never are. */
export function isLowRank({ method, grid }: { method: { name: MethodName }; grid: { domain: unknown[] } }): boolean {
  return METHODS[method.name].rank !== "full" && grid.domain.length > 1;
}
