import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../../bench/chromium.js";

/**
 * One Chromium for the file. Returns a function that opens a URL in a fresh profile. The test fails if the page
 * logs an error, throws, or asks another host for anything; such a request is not sent.
 */
export function useChromium() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  return async (url, { prepare, expectedErrors, ...options } = {}) => {
    const context = await browser.newContext(options);
    const faults = [];
    context.on("console", (message) => {
      if (message.type() === "error" && !expectedErrors?.test(message.text())) faults.push(message.text());
    });
    context.on("weberror", (error) => faults.push(error.error().stack));
    await context.route(
      ({ origin }) => origin !== new URL(url).origin,
      (route) => {
        faults.push(`A request for ${route.request().url()}`);
        return route.abort();
      },
    );
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    if (prepare) await context.addInitScript(prepare);
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
}
