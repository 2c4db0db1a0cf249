import { expect, test } from "vitest";
import { relativeError, solve } from "../../../build/node/index.js";
import { PRESETS } from "../../../web/presets.js";
import { eventually, linkTo, SAMPLE, usePage } from "./page.js";

const open = usePage();
const toFourDigits = (value) => String(Number(value.toPrecision(4)));

test("it opens on a running simulation, and each preset runs", async () => {
  const { page, press, text } = await open();
  await eventually(async () => Number(await text("steps"))).toBeGreaterThan(2);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  for (const { name, problem } of PRESETS.toReversed()) {
    await press(name);
    await eventually(() => page.locator("#map").getAttribute("aria-label")).toContain(problem.method.name);
    await eventually(async () => Number(await text("steps"))).toBeGreaterThan(2);
    expect(await page.getByLabel("End time").inputValue()).toBe(String(problem.time.end));
    expect(await text("failure")).toBe("");
  }
});

test("play, pause, step and reset work, by button and by key", async () => {
  const { page, press, text, rest, pixels } = await open(linkTo({ ...SAMPLE, time: { end: 2500, steps: 100_000 } }));
  await eventually(async () => Number(await text("steps"))).toBeGreaterThan(0);
  await press("Pause");
  await rest();
  const paused = Number(await text("steps"));
  await press("Step");
  await rest();
  expect(Number(await text("steps"))).toBe(paused + 1);
  await press("Reset");
  await rest();
  expect(await text("steps")).toBe("0");

  const first = await Promise.all(["map", "spectrum", "history"].map(pixels));
  for (let count = 0; count < 20; count++) await page.keyboard.press("s");
  await rest();
  const { norm } = await solve(SAMPLE);
  expect(await Promise.all(["steps", "time", "rank", "norm"].map(text))).toEqual([
    "20",
    "0.500",
    "4",
    toFourDigits(norm),
  ]);
  for (const [k, id] of ["map", "spectrum", "history"].entries()) expect(await pixels(id)).not.toBe(first[k]);
  await page.keyboard.press("r");
  await rest();
  expect(await pixels("map")).toBe(first[0]);
  await page.locator("h1").click();
  await page.keyboard.press("Space");
  await eventually(async () => Number(await text("steps"))).toBeGreaterThan(0);
});

test("each control reaches the solver", async () => {
  const { page, field, press, text, rest } = await open(linkTo(SAMPLE), { paused: true });
  const typed = {
    ...{ "equation.orders[0]": 1.7, "equation.orders[1]": 1.1, "equation.nu": 0.3, "equation.eta": -0.4 },
    ...{
      "equation.kappa": 2,
      "equation.xi": 0.7,
      "parameters.A": 0.9,
      "initial.expression": "A * sech(x^2 + 2 * y^2)",
    },
    ...{ "grid.intervals[0]": 40, "grid.intervals[1]": 30, "grid.domain[0][1]": 7, "grid.domain[1][0]": -4.5 },
    ...{ "time.end": 0.4, "time.steps": 12, "method.rank": 3, "method.substeps": "" },
  };
  for (const [key, value] of Object.entries(typed)) await field(key).fill(String(value));
  await page.getByRole("slider", { name: "γ gain" }).press("ArrowRight");
  await field("grid.boundary").selectOption("periodic");
  const problem = {
    equation: { nu: 0.3, eta: -0.4, kappa: 2, xi: 0.7, gamma: 1.55, orders: [1.7, 1.1] },
    grid: {
      domain: [
        [-6, 7],
        [-4.5, 4],
      ],
      intervals: [40, 30],
      boundary: "periodic",
    },
    initial: "0.9 * sech(x^2 + 2 * y^2)",
    time: { end: 0.4, steps: 12 },
  };
  await press("Play");
  for (const method of [
    { name: "lowrank-strang", rank: 3 },
    { name: "lbdf2" },
    { name: "adaptive", tolerance: 1e-4 },
  ]) {
    await field("method.name").selectOption(method.name);
    await rest();
    expect(await text("norm")).toBe(toFourDigits((await solve({ ...problem, method })).norm));
  }
  await field("time.steps").fill("");
  await eventually(() => text("steps")).not.toBe("12");
  await rest();
  expect(Number(await text("norm"))).toBeCloseTo((await solve({ ...problem, time: { end: 0.4 } })).norm, 2);
  expect(await text("play")).toBe("Replay");
});

test("a fault is shown beside its field, and goes when it is mended", async () => {
  const { page, field, rest, text } = await open(linkTo(SAMPLE), { paused: true });
  for (const [key, value, message] of [
    ["equation.orders[1]", "2.5", "an order must be in (0, 2]"],
    ["equation.nu", "", "equation.nu is missing"],
    ["parameters.A", "", "parameters.A is missing"],
    ["grid.domain[0][0]", "9", "low must be less than high"],
    ["grid.intervals[0]", "100000", "at most 65536"],
    ["method.rank", "40", "allows at most 35"],
    ["initial.expression", "sech(x) <b>", "column 10: b is not defined"],
    ["initial.expression", "A / x", "not finite at x = 0"],
  ]) {
    const sound = await field(key).inputValue();
    await field(key).fill(value);
    const note = page.locator(`.field:has([name="${key}"][aria-invalid=true][aria-describedby=fault]) #fault`);
    expect(await note.textContent()).toContain(message);
    await field(key).fill(sound);
    await note.waitFor({ state: "detached" });
  }
  await rest();
  expect(await text("rank")).toBe("4");
});

test("a blow-up ends the run with its time", async () => {
  const equation = { ...SAMPLE.equation, kappa: -1, gamma: 0 };
  const grid = { domain: SAMPLE.grid.domain, intervals: 8, boundary: "periodic" };
  const { text, rest } = await open(
    linkTo({ ...SAMPLE, equation, grid, initial: "2", time: { end: 1, steps: 300 }, method: { name: "full-lie" } }),
  );
  await rest();
  expect(await text("failure")).toContain("blows up at about t = 0.125");
});

test("the controls answer while the solver is deep in one step", async () => {
  const endless = { ...SAMPLE, grid: { ...SAMPLE.grid, intervals: 400 }, method: { ...SAMPLE.method, substeps: 1e6 } };
  const { field, press, text, rest } = await open(linkTo(endless), { paused: true });
  await rest();
  await press("Step");
  await field("method.substeps").fill("2");
  await rest();
  await press("Step");
  await rest();
  expect(await text("steps")).toBe("1");
});

test.each([
  ["lowrank-lie", SAMPLE.method, { name: "full-lie" }],
  ["full-strang", { name: "lowrank-strang", rank: 8 }, { name: "full-strang" }],
])("the comparison from %s shows both ranks, their difference and their speeds", async (name, low, full) => {
  const { page, press, text, rest, number } = await open(
    linkTo({ ...SAMPLE, method: name === low.name ? low : full }),
    { paused: true },
  );
  await page.getByLabel("Low rank vs full").check();
  await press("Play");
  await rest();
  const shown = await page
    .locator(".maps")
    .getByRole("img")
    .evaluateAll((maps) => maps.map((map) => map.ariaLabel));
  expect(shown).toEqual([`${low.name}, rank ${low.rank}`, full.name, "Difference"]);
  const [ours, reference] = await Promise.all([low, full].map((method) => solve({ ...SAMPLE, method })));
  const difference = await relativeError(ours.snapshots[0], reference.snapshots[0]);
  expect(number(/differs by (\S+)\./.exec(await text("verdict"))[1])).toBe(Number(difference.toPrecision(2)));
  for (const id of ["low-speed", "full-speed"]) expect(await text(id)).toMatch(/^[\d.,]+ steps\/s$/);
});

test("the picture has x across and y up, and a click on it adds a bump at that place", async () => {
  const { page, field, rest, pixels } = await open(linkTo(SAMPLE), { paused: true });
  await rest();
  // The first pixel that has the palest colour of the scale, left of the colour bar, is the peak of |u|.
  const position = await page.locator("#map").evaluate((canvas) => {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width - 60, canvas.height);
    const palest = data.findIndex((red, k) => k % 4 === 0 && red > 240 && data[k + 1] > 248 && data[k + 2] < 180) / 4;
    return { x: palest % width, y: Math.floor(palest / width) };
  });
  await page.getByLabel("A click on the picture adds").selectOption("bump");
  await page.locator("#map").click({ position });
  const [, x, y] = /\) \+ exp\(-\(\(x - ([\d.]+)\)\^2 \+ \(y \+ ([\d.]+)\)/.exec(
    await field("initial.expression").inputValue(),
  );
  expect(Math.hypot(x - 2, y - 1)).toBeLessThan(0.25);

  await rest();
  const modulus = await pixels("map");
  await page.getByLabel("Phase").check();
  expect(await pixels("map")).not.toBe(modulus);
});

test("on a phone nothing is out of reach, and the Tab key visits every control, each with a name", async () => {
  const viewport = { width: 320, height: 640 };
  const { page, rest } = await open(linkTo(SAMPLE, { compare: "on" }), { paused: true, viewport, hasTouch: true });
  await rest();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
  // A group of radio buttons is one stop.
  const controls = await page.locator("a, button, select, textarea, input:not(#phase)").filter({ visible: true }).all();
  expect(controls.length).toBeGreaterThan(40);
  for (const control of controls) {
    await page.keyboard.press("Tab");
    const state = await control.evaluate((element) => ({
      focused: element === document.activeElement,
      named: Boolean(element.ariaLabel || element.labels?.length || element.matches("a, button")),
      inView: element.getBoundingClientRect().right <= innerWidth,
    }));
    expect(state, String(control)).toEqual({ focused: true, named: true, inView: true });
  }
});
