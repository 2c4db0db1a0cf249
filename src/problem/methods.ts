/** `code` is the method's number in the WASM interface. `order` is its order in time at a fixed step. */
export const METHODS = {
  "lowrank-lie": { code: 0, order: 1, rank: "fixed", maxAxes: 2 },
  "lowrank-strang": { code: 1, order: 2, rank: "fixed", maxAxes: 2 },
  "full-lie": { code: 2, order: 1, rank: "full", maxAxes: 3 },
  "full-strang": { code: 3, order: 2, rank: "full", maxAxes: 3 },
  lbdf2: { code: 4, order: 2, rank: "full", maxAxes: 2 },
  adaptive: { code: 5, order: 2, rank: "adaptive", maxAxes: 3 },
} as const;

export type MethodName = keyof typeof METHODS;
