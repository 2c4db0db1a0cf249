/** What to write in place of the things that people bring from MATLAB and Python, and that a formula lacks. */

const NOISE = "For noise, write rand(1), randn(1) or noise(1), where 1 is the seed.";

/** Each key lists the characters or names that get one piece of advice. */
const ADVICE = new Map(
  Object.entries({
    "=": "Give only the right-hand side, and compare with ==.",
    "[ {": "Use round brackets.",
    "% rem": "For a remainder, use mod(a, b).",
    "@ lambda": "Give only the formula, without @(x, y) or lambda.",
    "'": "x and y already run along their own axes, so nothing needs transposing.",
    "√": "Write sqrt(...).",
    "? if": "For a choice, write where(condition, a, b).",
    "and or not": "Join conditions with &, | and !.",
    "rand randn noise random": NOISE,
    "size shape len": `A formula gives the value at one point, so it needs no sizes. ${NOISE}`,
    "ones ones_like zeros zeros_like": "A plain number stands for the whole grid.",
    "double float": "A comparison is 1 or 0 already.",
    r: "Write sqrt(x^2 + y^2) for the radius, or give r a value under parameters.",
    gamma: "The function is gamma(...). To use the coefficient in a formula, give it a name under parameters.",
  }).flatMap(([words, advice]) => words.split(" ").map((word) => [word, advice] as const)),
);

/** A sentence, with a space before it; or nothing. */
export function adviceOn(word: string): string {
  return ADVICE.has(word) ? ` ${ADVICE.get(word)}` : "";
}
