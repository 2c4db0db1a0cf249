import * as z from "zod/mini";
import { COMPUTABLE, INTERVAL, PROBLEM, SECTIONS } from "./schema.js";

/** Lets a formula stand wherever a number may be one. */
function allowFormula({ zodSchema, jsonSchema }: { zodSchema: unknown; jsonSchema: Record<string, unknown> }): void {
  // Bounds apply to numbers alone, so they can stay.
  if (COMPUTABLE.has(zodSchema)) jsonSchema.type = [jsonSchema.type, "string"];
}

/** The JSON Schema of a problem file, for editors. Rules that join two keys are left to `resolveProblem`. */
export function problemJsonSchema(): Record<string, unknown> {
  const { domain } = SECTIONS.grid.shape;
  const listedOrBare = z.union([domain, INTERVAL]);
  z.globalRegistry.add(listedOrBare, z.globalRegistry.get(domain)!);
  const file = z.extend(PROBLEM, {
    grid: z.extend(SECTIONS.grid, { domain: listedOrBare }),
    $schema: z.optional(z.string()),
  });
  return { ...z.toJSONSchema(file, { target: "draft-7", io: "input", override: allowFormula }), title: "fgle problem" };
}
