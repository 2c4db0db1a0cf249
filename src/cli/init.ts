import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../common/errors.js";
import { showList, showName, suggestion } from "../common/wording.js";
import { builtFile } from "../engine/host.js";
import { writeAtomically } from "../node/atomic.js";
import { DEFAULTS } from "./options.js";

export interface InitFlags {
  out?: string;
  force?: boolean;
  list?: boolean;
}

/** The text of each file in the package's `examples` folder, by name. */
function readExamples(): Map<string, string> {
  const folder = builtFile("..", "examples");
  const files = readdirSync(folder).filter((file) => file.endsWith(".toml"));
  return new Map(files.sort().map((file) => [file.slice(0, -5), readFileSync(join(folder, file), "utf8")]));
}

export async function writeExample(example: string | undefined, flags: InitFlags): Promise<void> {
  const examples = readExamples();
  if (flags.list) {
    const width = Math.max(...[...examples.keys()].map((name) => name.length)) + 2;
    for (const [name, text] of examples) console.log(`${name.padEnd(width)}${text.split("\n")[0].replace(/^# /, "")}`);
    return;
  }

  const name = example?.toLowerCase().replace(/\.toml$/, "");
  const text = examples.get(name ?? DEFAULTS.example);
  if (text === undefined) {
    const names = [...examples.keys()];
    throw new InputError(
      `There is no example ${showName(name ?? "")}.${suggestion(name ?? "", names)} The examples are ${showList(names)}.`,
    );
  }
  const out = flags.out ?? `${name ?? "problem"}.toml`;
  if (out === "-") return console.log(text.trimEnd());
  if (/\.jsonc?$/i.test(out)) throw new InputError(`The examples are TOML, so ${out} should end in .toml.`);
  if (existsSync(out) && !flags.force)
    throw new InputError(`${out} exists already. Name another with --out, or add --force.`);
  await writeAtomically(out, text);
  console.log(`Wrote ${out}. Solve it with: fgle solve ${/^[\w./-]+$/.test(out) ? out : JSON.stringify(out)}`);
}
