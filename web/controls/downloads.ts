import { stringify } from "smol-toml";
import type { ResolvedProblem } from "../../src/problem/types.js";
import { create } from "../dom.js";
import { statedProblem } from "../setup.js";

/** A browser may read the blob some time after the click. */
const KEEP_MILLISECONDS = 60_000;

export function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

export function downloadProblem(problem: ResolvedProblem): void {
  download("problem.toml", `# Solve this with: fgle solve problem.toml\n\n${stringify(statedProblem(problem))}`);
}
