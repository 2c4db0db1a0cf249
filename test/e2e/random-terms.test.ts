// For a longer trial: FGLE_CASES=1000 npx vitest run random-terms
import { expect, test } from "vitest";
import { problemsWithTerms } from "../solver/random-terms.js";
import { verdictOn } from "../solver/well-posed.js";
import { scipyReference } from "./reference.js";

const COUNT = Number(process.env.FGLE_CASES ?? 40);
const MOST_PLAIN_STEPS = 70_000;

test(
  "with random terms, success means within the tolerance of SciPy, and nothing that plain steps can solve is refused",
  async () => {
    const faults = [];
    let checked = 0;
    for (const { problem, stops } of problemsWithTerms(COUNT, 13)) {
      const answer = async () => (await scipyReference(problem, stops)).at(-1);
      const { verdict, detail } = await verdictOn(problem, MOST_PLAIN_STEPS, answer);
      if (verdict === "wrong" || verdict === "refused") faults.push({ verdict, detail, problem });
      if (verdict === "right") checked++;
    }
    expect(faults).toEqual([]);
    expect(checked).toBeGreaterThan(0.9 * COUNT);
  },
  10_000 * COUNT,
);
