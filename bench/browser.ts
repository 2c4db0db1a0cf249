import { readFileSync } from "node:fs";
import { builtFile } from "../src/engine/host.js";
import { type Problem, solve } from "../src/index.js";
import { serveSite } from "../src/node/static-server.js";
import { paperExample } from "../src/problem/examples.js";
import { findChromium, launchChromium, NO_CHROMIUM } from "./chromium.js";

const EXAMPLE_1: Problem = {
  ...paperExample(1, 512),
  time: { end: 1, steps: 2000 },
  method: { name: "lowrank-lie", rank: 5, substeps: 1 },
};

export interface BrowserTiming {
  /** Chromium's. */
  version: string;
  /** Median seconds of one call of `solve`. */
  node: number;
  chromium: number;
  /** chromium / node */
  ratio: number;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Times one solve on one thread in Chromium and in Node, in turn, after a run in each that lets it compile the module.
 * Throws if their answers differ. Without Chromium, it says so on standard error and returns nothing.
 */
export async function timeInChromium(problem = EXAMPLE_1, repeats = 5): Promise<BrowserTiming | undefined> {
  if (!findChromium()) {
    console.error(`Skipping the browser. ${NO_CHROMIUM}`);
    return undefined;
  }
  const site = new Map([
    ["/index.html", '<script type="module">import { solve } from "./fgle.js"; window.solve = solve;</script>'],
    ["/fgle.js", readFileSync(builtFile("browser", "fgle.js"), "utf8")],
  ]);
  const browser = await launchChromium();
  const server = await serveSite(site, {});
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    const seconds: Record<"node" | "chromium", number[]> = { node: [], chromium: [] };
    for (let run = 0; run <= repeats; run++) {
      const here = await solve(problem, { threads: 1 });
      const there = await page.evaluate(async (text) => {
        const library = window as unknown as { solve: typeof solve };
        const { seconds, norm } = await library.solve(JSON.parse(text), { threads: 1 });
        return { seconds, norm };
      }, JSON.stringify(problem));
      if (!(Math.abs(there.norm - here.norm) <= 1e-10 * here.norm)) {
        throw new Error(`Chromium's norm is ${there.norm}, but Node's is ${here.norm}.`);
      }
      seconds.node.push(here.seconds);
      seconds.chromium.push(there.seconds);
    }
    const [node, chromium] = [median(seconds.node.slice(1)), median(seconds.chromium.slice(1))];
    return { version: browser.version(), node, chromium, ratio: chromium / node };
  } finally {
    server.close();
    await browser.close();
  }
}
