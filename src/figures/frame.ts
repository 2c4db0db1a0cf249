import { element, INK, label, textWidth, uprightLabel } from "./svg.js";
import { along, type Range, type Tick } from "./ticks.js";

export interface FrameAxis {
  label: string;
  range: Range;
  ticks: Tick[];
  log?: boolean;
  /** In pixels. */
  length: number;
}

/** A box with ticks, labels and a title. `right` is the box's edge; `width` and `height` are the extent of all of it. */
export interface Frame {
  box: { x: number; y: number; width: number; height: number };
  /** From data to pixels. */
  x: (value: number) => number;
  y: (value: number) => number;
  right: number;
  width: number;
  height: number;
  markup: string;
}

export function rule(x1: number, y1: number, x2: number, y2: number, stroke = INK): string {
  return element("line", { x1, y1, x2, y2, stroke });
}

/** Drops every second tick until the labels along a horizontal axis stand clear of each other. */
function uncrowded(ticks: Tick[], position: (value: number) => number): Tick[] {
  const needed = textWidth(...ticks.map((tick) => tick.text)) + 6;
  const crowded = ticks.some((tick, k) => k > 0 && position(tick.value) - position(ticks[k - 1].value) < needed);
  const odd = ticks.findIndex((tick) => tick.value === 0) % 2 === 1 ? 1 : 0;
  return crowded
    ? uncrowded(
        ticks.filter((_, k) => k % 2 === odd),
        position,
      )
    : ticks;
}

export function frame(horizontal: FrameAxis, vertical: FrameAxis, title?: string): Frame {
  const offset = (value: number): number => horizontal.length * along(horizontal, value);
  const shown = uncrowded(horizontal.ticks, offset);
  // A long label near either end reaches past the box.
  const reaches = shown.flatMap(({ value, text }) =>
    [-1, 1].map((side) => Math.round(offset(value) + side * (textWidth(text) / 2 + 4))),
  );
  const texts = vertical.ticks.map((tick) => tick.text);
  // − and × are wider than digits, and both together would take up the gap beside the axis's label.
  const gap = texts.some((text) => /^−.*×/.test(text)) ? 46 : 40;
  const left = Math.max(gap + textWidth(...texts), -Math.min(0, ...reaches));
  const box = { x: left, y: title ? 34 : 16, width: horizontal.length, height: vertical.length };
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  const x = (value: number): number => box.x + box.width * along(horizontal, value);
  const y = (value: number): number => bottom - box.height * along(vertical, value);

  const parts = [
    element("rect", { ...box, fill: "none", stroke: INK }),
    label(horizontal.label, box.x + box.width / 2, bottom + 36),
    uprightLabel(vertical.label, 18, box.y + box.height / 2),
  ];
  if (title) parts.push(label(title, box.x + box.width / 2, 17, { "font-size": 14 }));
  for (const { value, text } of shown) {
    parts.push(rule(x(value), bottom, x(value), bottom + 5), label(text, x(value), bottom + 16));
  }
  for (const { value, text } of vertical.ticks) {
    parts.push(rule(left - 5, y(value), left, y(value)), label(text, left - 8, y(value), { "text-anchor": "end" }));
  }
  const width = left + Math.max(box.width, ...reaches);
  return { box, x, y, right, width, height: bottom + 52, markup: parts.join("\n") };
}
