import { expect, test } from "vitest";
import { forEachLimited } from "../../src/study/concurrent.js";

const pause = (turns: number) => new Promise((resolve) => (turns % 2 ? setImmediate(resolve) : resolve(0)));

test("each of 10,000 items is drawn only when one of the lanes is free", async () => {
  let [drawn, finished, mostAhead] = [0, 0, 0];
  function* items() {
    while (drawn < 10_000) yield drawn++;
  }
  await forEachLimited(items(), 3, async (item) => {
    mostAhead = Math.max(mostAhead, drawn - finished);
    await pause(item);
    finished++;
  });
  expect([finished, mostAhead]).toEqual([10_000, 3]);
});

test("after a failure nothing starts, and what is running ends first", async () => {
  const finished = [];
  const run = forEachLimited([0, 1, 2, 3], 2, async (item) => {
    if (item === 1) throw new Error("second");
    await pause(1);
    finished.push(item);
  });
  await expect(run).rejects.toThrow("second");
  expect(finished).toEqual([0]);
});
