import * as z from "zod/mini";
import { PROBLEM } from "./schema.js";

/** The JSON Schema of a problem file, for editors. Rules that join two keys are left to `resolveProblem`. */
export function problemJsonSchema(): Record<string, unknown> {
  const file = z.extend(PROBLEM, { $schema: z.optional(z.string()) });
  return { ...z.toJSONSchema(file, { target: "draft-7", io: "input" }), title: "fgle problem" };
}
