import { describe, expect, test } from "vitest";
import { animation, obstacle, STILLS } from "../../src/figures/catalogue.js";
import { evenly, lineView, polar } from "./results.js";
import { linesIn, mapIn, texts } from "./svg.js";

// The ends of viridis, as matplotlib publishes them, and those of ColorBrewer's RdBu.
const [DARK, BRIGHT] = [
  [0x44, 0x01, 0x54],
  [0xfd, 0xe7, 0x25],
];
const [BLUE, RED] = [
  [0x05, 0x30, 0x61],
  [0x67, 0x00, 0x1f],
];

const highest = (line) => line.reduce((a, b) => (b[1] > a[1] ? b : a));
const legend = (svg) => texts(svg).filter((text) => text.startsWith("t = "));
const moving = (x, t) => polar((1 + t * t) / Math.cosh(x - 2 * t), x);

describe("lines", () => {
  test("each snapshot is a profile with its time, also before t = 0", () => {
    const svg = STILLS.profiles(lineView(moving, [-2, 0.1 + 0.2 - 0.3, 1]));
    const peaks = [-2, 0, 1].map((t) => [expect.closeTo(2 * t, 1), expect.closeTo(1 + t * t, 2)]);
    expect(linesIn(svg).map(highest)).toEqual(peaks);
    expect(legend(svg).slice(0, 3)).toEqual(["t = −2", "t = 0", "t = 1"]);
  });

  test("of many snapshots, the profiles show a few that are evenly spread, and say so", () => {
    const svg = STILLS.profiles(lineView(moving, evenly(0, 2, 201)));
    expect(linesIn(svg).map((line) => highest(line)[0])).toEqual(evenly(0, 4, 11).map((x) => expect.closeTo(x, 1)));
    expect(texts(svg)).toContain("Profiles: 11 of 201 snapshots");
  });

  test("a snapshot that is asked for is the only profile", () => {
    const view = lineView(moving, [0, 1, 2]);
    const svg = STILLS.profiles({ ...view, snapshot: view.result.snapshots[1], isChosen: true });
    expect(new Set(legend(svg))).toEqual(new Set(["t = 1"]));
  });

  test.each([
    ["neumann", [0.5, 1.5, 2.5, 3.5]],
    ["dirichlet", [1, 2, 3]],
    ["periodic", [0, 1, 2, 3]],
  ])("a real solution keeps its sign, at the unknowns of a %s axis", (boundary, nodes) => {
    const [line] = linesIn(STILLS.profiles(lineView((x) => 2 - x, [0], { domain: [0, 4], intervals: 4, boundary })));
    expect(line).toEqual(nodes.map((x) => [expect.closeTo(x, 2), expect.closeTo(2 - x, 2)]));
  });

  test("a peak and a dip of one point among a million are drawn, in a small file", () => {
    const n = 2 ** 20;
    const u = (x) => (x === 300_001 ? 5 : x === 700_001 ? 0 : 1 + (x % 3));
    const view = lineView(u, [0], { domain: [0, n], intervals: n });
    view.result.snapshots.push({ ...view.snapshot, time: 1 });
    const svg = STILLS.modulus(view);
    const [line] = linesIn(svg);
    const [top, bottom] = [highest(line), highest(line.map(([x, y]) => [x, -y]))];
    expect([top[0] / 1e6, top[1], bottom[0] / 1e6, bottom[1]]).toEqual(
      [0.3, 5, 0.7, 0].map((v) => expect.closeTo(v, 2)),
    );
    expect(svg.length).toBeLessThan(25_000);
    expect(mapIn(STILLS["space-time"](view))(300_001 / n, 0.5)).toEqual(BRIGHT);
  });

  test("the phase of a wave is a straight line, which ends where the wave does", () => {
    const svg = STILLS.phase(lineView((x) => polar(Math.exp(-x * x), 5 * x), [0], { domain: [-5, 5] }));
    const [line] = linesIn(svg);
    for (const [x, phase] of line) expect(phase).toBeCloseTo(5 * x, 0.7);
    // exp(−x²) = 10⁻⁴ at x = 3.03.
    expect([line[0][0], line.at(-1)[0]]).toEqual([expect.closeTo(-3, 1), expect.closeTo(3, 1)]);
  });

  test("a pulse in a wide box is enlarged, with all of it that can be seen", () => {
    const wide = { domain: [-300, 300], intervals: 3000 };
    const svg = STILLS.modulus(lineView((x) => 1 / Math.cosh(x - 100), [0], wide));
    const [line] = linesIn(svg);
    expect(texts(svg)).toContain("x (part of the domain, which runs from −300 to 300)");
    // sech x = 10⁻³ at x = 7.6.
    expect([line[0][0] > 80, line[0][0] < 92.4, line.at(-1)[0] > 107.6]).toEqual([true, true, true]);
    const withEcho = (x) => 1 / Math.cosh(x - 100) + 0.01 / Math.cosh(x + 200);
    expect(texts(STILLS.modulus(lineView(withEcho, [0], wide)))).toContain("x");
  });

  test("frames have one size, and share a scale unless the solution changes more than tenfold", () => {
    const scales = (rate) => {
      const { frames } = animation(lineView((x, t) => polar(Math.exp(rate * t - x * x), 1), [0, 1, 2]));
      expect(new Set(frames.map((frame) => /viewBox="[^"]*"/.exec(frame)[0])).size).toBe(1);
      const [re, im, modulus] = linesIn(frames[2]).map((line) => highest(line)[1] / Math.exp(2 * rate));
      expect([re, im, modulus]).toEqual([Math.cos(1), Math.sin(1), 1].map((value) => expect.closeTo(value, 2)));
      return new Set(
        frames.map((frame) =>
          texts(frame)
            .filter((text) => !text.includes("t ="))
            .join(),
        ),
      ).size;
    };
    expect([scales(-0.5), scales(-9)]).toEqual([1, 3]);
  });
});

describe("the space-time map", () => {
  test("each time shows the nearest snapshot, however they are spaced", () => {
    // The snapshot at −4 is the nearest from −4.5 to 0.5.
    const colourAt = mapIn(STILLS["space-time"](lineView((x, t) => Number(t === -4 && x > 0), [-5, -4, 5])));
    const colours = [-4.6, -4.4, 0.4, 0.6].map((t) => colourAt(0.75, (t + 5) / 10));
    expect(colours).toEqual([DARK, BRIGHT, BRIGHT, DARK]);
    expect(colourAt(0.25, 0.3)).toEqual(DARK);
  });

  test("a flash in one of more snapshots than there are rows is not lost", () => {
    const view = lineView((_, t) => Number(t === 701), evenly(0, 2000, 2001), { intervals: 4 });
    expect(mapIn(STILLS["space-time"](view))(0.5, 701 / 2000)).toEqual(BRIGHT);
  });

  test("a Neumann unknown fills its own interval, and a real solution shows its sign", () => {
    const grid = { domain: [0, 4], intervals: 4, boundary: "neumann" };
    const colourAt = mapIn(STILLS["space-time"](lineView((x) => (x === 1.5 ? -1 : 1), [0, 1], grid)));
    expect([0.95, 1.05, 1.95, 2.05].map((x) => colourAt(x / 4, 0.5))).toEqual([RED, BLUE, BLUE, RED]);
  });
});

test.each([0, 5e-324, 1.2e308])("every picture of a solution of size %d is drawn", async (size) => {
  const view = lineView((x, t) => [size, size * t * Math.sign(x)], [0, 1], { intervals: 8 });
  const stills = ["profiles", "space-time", "modulus", "phase", "history"].map((name) => STILLS[name](view));
  for (const svg of [...(await Promise.all(stills)), ...animation(view).frames]) {
    expect(svg.replace(/href="[^"]*"/g, "")).not.toMatch(/NaN|Infinity|undefined/);
  }
});

test.each([
  ["singular-values", /one axis.* Choose profiles or space-time/],
  ["space-time", /needs several.* time.snapshots/],
  ["series", /time.samples/],
  ["error", /exact solution/],
])("%s is refused for a single plain snapshot, with the way out", (name, message) => {
  expect(obstacle(lineView(moving, [0]).result, name)).toMatch(message);
});
