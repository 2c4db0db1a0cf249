// The page as `fgle web` serves it, and what a user does with it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect } from "vitest";
import { CLI } from "../command.js";
import { useChromium } from "./harness.js";

/** Small and quick, with no symmetry, and with no key at its default. */
export const SAMPLE = {
  equation: { nu: 0.8, eta: 0.5, kappa: 1.2, xi: -2, gamma: 1.5, orders: [1.3, 1.8] },
  grid: {
    domain: [
      [-6, 8],
      [-5, 4],
    ],
    intervals: [56, 36],
    boundary: "dirichlet",
    accuracy: 4,
  },
  initial: { expression: "A * exp(-(x - 2)^2 - 2 * (y + 1)^2 + i * x * y / 4)" },
  parameters: { A: 1.25 },
  time: { end: 0.5, steps: 20 },
  method: { name: "lowrank-lie", rank: 4, substeps: 2 },
};

export const linkTo = (problem, fields = {}) =>
  `#${new URLSearchParams({ ...fields, problem: JSON.stringify(problem) })}`;

/** Waits for text, however slow the machine is. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000 });

export function asUser(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  return {
    page,
    press: (name) => button(name).click(),
    field: (key) => page.locator(`[name="${key}"]`),
    text: (id) => page.locator(`#${id}`).textContent(),
    /** A figure as it is typeset, such as 2.5×10⁻⁷. */
    number: (text) =>
      Number(
        text
          .replace(/(^|×)10(?=⁻)/, (_, times) => (times ? "e" : "1e"))
          .replace(/[⁻⁰-⁹¹²³]/g, (c) => "-0123456789"["⁻⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(c)]),
      ),
    /** Until the solver has done what it was asked to. */
    rest: () => page.locator("#board[aria-busy=false]").waitFor(),
    pixels: (id) => page.locator(`#${id}`).evaluate((canvas) => canvas.toDataURL()),
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
  };
}

/** Returns a function that opens the page at a fragment. A preference for less motion makes it open paused. */
export function usePage() {
  const open = useChromium();
  let server;
  let url;
  beforeAll(async () => {
    server = spawn(process.execPath, [CLI, "web", "--port", "0"]);
    url = String(await once(server.stdout, "data")).trim();
  });
  afterAll(() => server?.kill());
  return async (fragment = "", { paused, at = url, ...options } = {}) =>
    asUser(await open(at + fragment, { reducedMotion: paused ? "reduce" : "no-preference", ...options }));
}
