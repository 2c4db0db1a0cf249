import { typeset } from "../../src/figures/ticks.js";
import { byId, setText } from "../dom.js";
import type { Frame, Side } from "../solver/messages.js";

const showSpeed = ({ stepsPerSecond }: Side): string =>
  stepsPerSecond ? stepsPerSecond.toLocaleString("en", { maximumSignificantDigits: 2 }) : "–";

function verdict([low, full]: Side[], difference?: number): string {
  const gain = low.stepsPerSecond / full.stepsPerSecond;
  const claims = [
    ...(gain > 0 && gain < Infinity
      ? [`is ${typeset(Math.max(gain, 1 / gain), 2)}× ${gain < 1 ? "slower" : "faster"}`]
      : []),
    ...(difference === undefined ? [] : [`differs by ${typeset(difference, 2)}`]),
  ];
  const advice = gain < 1 ? " It gains on finer grids." : "";
  return claims.length > 0 ? `Rank ${low.rank} ${claims.join(" and ")}.${advice}` : "";
}

/** The figures beside the pictures. In a comparison, those at the top are of the low rank. */
export function showReadings({ problem, time, steps, sides, difference }: Frame): void {
  const [first, full] = sides;
  const { end } = problem.time;
  // Fixed decimals keep the digits from jumping about.
  setText("time", end >= 0.1 && time < 1e4 ? time.toFixed(time < 100 ? 3 : 1) : typeset(time, 3));
  byId<HTMLProgressElement>("progress").value = time / end;
  setText("rank", String(first.rank ?? "full"));
  setText("norm", typeset(first.norm, 4));
  setText("steps", String(steps));
  setText("speed", showSpeed(first));
  if (!full) return;
  setText("verdict", verdict(sides, difference?.relative));
  const fastest = Math.max(first.stepsPerSecond, full.stepsPerSecond) || 1;
  for (const [name, side] of Object.entries({ low: first, full })) {
    byId<HTMLProgressElement>(`${name}-bar`).value = side.stepsPerSecond / fastest;
    setText(`${name}-speed`, `${showSpeed(side)} steps/s`);
  }
}
