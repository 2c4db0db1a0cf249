import { InputError } from "../common/errors.js";
import { adviceOn } from "./advice.js";

/** The text of a formula, and the key of the problem that holds it. */
export interface Source {
  key: string;
  text: string;
}

export interface Token {
  kind: "number" | "imaginary" | "name" | "symbol" | "end";
  /** Symbols are in their one spelling here: `.^` and `**` are both `^`. */
  text: string;
  source: Source;
  /** The offset in the source's text. */
  at: number;
}

type Position = Pick<Token, "source" | "at">;

const SPELLINGS = new Map(
  Object.entries({
    "^": "** .^",
    "*": ".* × · ⋅ ∗",
    "/": "./ ÷",
    "-": "− –",
    "<=": "≤",
    ">=": "≥",
    "!=": "~= ≠",
    "!": "~",
    "&": "&&",
    "|": "||",
  }).flatMap(([symbol, others]) => others.split(" ").map((other) => [other, symbol] as const)),
);

// Unicode property classes take milliseconds to compile, so these are the Latin and Greek letters by range.
const LETTER = "A-Za-z_À-ÖØ-öø-ɏµΑ-Ωα-ϵ";
export const NAME = `[${LETTER}][${LETTER}0-9₀-₉]*`;

const PATTERNS = [
  ["number", /(?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[eE][-+−]?\d+)?/y],
  ["name", new RegExp(`(?:(?:np|numpy|jnp|math|cmath|Math)\\.)?${NAME}`, "y")],
  ["symbol", /\*\*|\.[\^*/]|[<>=!~]=|&&|\|\||[-+*/^<>!~&|(),×·⋅∗÷−–≤≥≠²³]/y],
] as const;
const IMAGINARY_UNIT = new RegExp(`[ijIJ](?![${LETTER}0-9])`, "y");
/** With the marks that continue a line in MATLAB and in Python. */
const SPACE = /\s*(?:(?:\u200b|(?:\.\.\.|\\)(?=[ \t]*\r?\n))\s*)*/y;

/** Where an offset lies in a formula, in words. */
export function describePosition({ source: { text: formula }, at }: Position): string {
  const lines = formula.slice(0, at).split("\n");
  const column = `column ${lines[lines.length - 1].length + 1}`;
  return formula.trim().includes("\n") ? `line ${lines.length} of the formula, ${column}` : column;
}

/** An error that quotes the formula around `at` and points there. */
export function formulaError({ source, at }: Position, cause: string): InputError {
  const start = Math.max(0, at - 50);
  // eslint-disable-next-line no-control-regex
  const excerpt = source.text.slice(start, at + 30).replace(/[\x00-\x1f\x7f-\x9f]/g, " ");
  return new InputError(
    `${source.key}, ${describePosition({ source, at })}: ${cause}\n  ${excerpt}\n  ${" ".repeat(at - start)}^`,
    source.key,
  );
}

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? "";
}

/** The tokens of a formula, and then `end` for ever. A closing semicolon is allowed, as in MATLAB. */
export function* tokenize(source: Source): Generator<Token, never> {
  const body = source.text.trimEnd().replace(/;$/, "");
  let at = 0;
  while ((at += matchAt(SPACE, body, at).length) < body.length) {
    const [kind, pattern] = PATTERNS.find(([, candidate]) => matchAt(candidate, body, at)) ?? [];
    if (!kind || !pattern) {
      const character = String.fromCodePoint(body.codePointAt(at) ?? 0);
      // After a dot, the advice is on what comes before it, as in np.random.rand, or after it, as in x.' or x.shape.
      const words =
        character === "." ? [/\w*$/.exec(body.slice(0, at).slice(-20)), /^('|\w*)/.exec(body.slice(at + 1))] : [];
      const hint = [character, ...words.map((word) => word![0])].map(adviceOn).find(Boolean) ?? "";
      throw formulaError({ source, at }, `${JSON.stringify(character)} has no meaning here.${hint}`);
    }
    const text = matchAt(pattern, body, at);
    const unit = kind === "number" ? matchAt(IMAGINARY_UNIT, body, at + text.length) : "";
    if (text === "²" || text === "³") {
      yield { kind: "symbol", text: "^", source, at };
      yield { kind: "number", text: text.normalize("NFKC"), source, at };
    } else {
      yield { kind: unit ? "imaginary" : kind, text: SPELLINGS.get(text) ?? text.replace("−", "-"), source, at };
    }
    at += text.length + unit.length;
  }
  for (;;) yield { kind: "end", text: "", source, at: body.length };
}
