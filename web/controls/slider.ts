import { create } from "../dom.js";

export interface Slider {
  /** The key in the problem. */
  name: string;
  symbol: string;
  meaning?: string;
  range: readonly [low: number, high: number, step: number];
}

/** A field with a slider for the usual values, and a box for any. The box holds the value. */
export function sliderField({ name, symbol, meaning = "", range }: Slider): HTMLElement {
  const [min, max, step] = range.map(String);
  const box = create("input", { type: "number", id: name, name, step: "any" });
  const slider = create("input", { type: "range", min, max, step, ariaLabel: `${symbol} ${meaning}`.trim() });
  slider.oninput = () => (box.value = slider.value);
  box.oninput = () => moveSlider(box);
  const label = create("label", { htmlFor: name }, create("var", {}, symbol), ` ${meaning}`);
  return create("div", { className: "field" }, label, slider, box);
}

/** Brings the slider of a box, if it has one, to the box's value. */
export function moveSlider(box: HTMLInputElement): void {
  const slider = box.parentElement!.querySelector<HTMLInputElement>("[type=range]");
  if (slider && box.value !== "") slider.value = box.value;
}

/** A range around a value that nothing more is known about. */
export function rangeAround(value: number): Slider["range"] {
  const reach = 2 * Math.abs(value) || 1;
  return [value < 0 ? -reach : 0, reach, 10 ** Math.floor(Math.log10(reach) - 1.5)];
}
