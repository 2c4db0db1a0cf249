/** A drawing with its own origin at the top left. Sizes are CSS pixels. */
export interface Panel {
  width: number;
  height: number;
  markup: string;
  /** Where the box of a chart begins. */
  left?: number;
}

export const FONT_FAMILY = "DejaVu Sans";
const FONT_SIZE = 13;
export const INK = "#222222";

// Cells must not blur. resvg knows only the old name for that, and skips the rule that gives browsers the new one.
const SHARP_CELLS =
  "<style>image{image-rendering:optimizeSpeed}" +
  "@supports(image-rendering:pixelated){image{image-rendering:pixelated}}</style>";

type Attributes = Record<string, string | number | undefined>;

function escape(text: string): string {
  // XML cannot hold control characters or lone surrogates, even as references.
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
}

/** `children` is markup. Text goes through `label`. */
export function element(name: string, attributes: Attributes, children = ""): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return "";
    return ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : escape(value)}"`;
  });
  return `<${name}${written.join("")}${children ? `>${children}</${name}>` : "/>"}`;
}

/** Text whose middle height is at `y`. It is centred on `x` unless `attributes` give a `text-anchor`. */
export function label(text: string, x: number, y: number, attributes: Attributes = {}): string {
  return element("text", { x, y, dy: "0.35em", "text-anchor": "middle", ...attributes }, escape(text));
}

/** Text that reads upwards, centred on a point. */
export function uprightLabel(text: string, x: number, y: number): string {
  return label(text, 0, 0, { transform: `translate(${Math.round(x)} ${Math.round(y)}) rotate(-90)` });
}

/** An estimate of the widest text, for margins: no font is loaded until the picture is drawn. */
export function textWidth(...texts: string[]): number {
  const ems = (text: string): number =>
    [...text].reduce((sum, c) => sum + (/[ .,:()|il⁰-⁻¹²³]/.test(c) ? 0.4 : 0.66), 0);
  return Math.ceil(FONT_SIZE * Math.max(0, ...texts.map(ems)));
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** The panels with one width, and with their boxes at the same place in it. */
export function aligned(panels: readonly Panel[]): Panel[] {
  const left = Math.max(...panels.map((panel) => panel.left ?? 0));
  const shifts = panels.map((panel) => left - (panel.left ?? 0));
  const width = Math.max(...panels.map((panel, k) => panel.width + shifts[k]));
  return panels.map(({ height, markup }, k) => {
    return { width, height, left, markup: element("g", { transform: `translate(${shifts[k]} 0)` }, markup) };
  });
}

/** Two panels to a row, or three if there are many. */
export function inRows(panels: readonly Panel[]): Panel[][] {
  const perRow = panels.length <= 4 ? 2 : 3;
  return Array.from({ length: Math.ceil(panels.length / perRow) }, (_, k) =>
    panels.slice(k * perRow, (k + 1) * perRow),
  );
}

/** A whole SVG document: the panels in a grid, row by row, under an optional title. */
export function figure(rows: Panel[][], title?: string): string {
  const columnWidths: number[] = [];
  for (const row of rows) row.forEach(({ width }, c) => (columnWidths[c] = Math.max(columnWidths[c] ?? 0, width)));
  const panelsWidth = columnWidths.reduce((sum, width) => sum + width, 0);
  const width = Math.ceil(Math.max(panelsWidth, 1.15 * textWidth(title ?? "")));

  const parts = [SHARP_CELLS, element("rect", { width: "100%", height: "100%", fill: "#ffffff" })];
  if (title) parts.push(label(title, width / 2, 20, { "font-size": 15 }));
  let top = title ? 34 : 0;
  for (const row of rows) {
    let left = Math.round((width - panelsWidth) / 2);
    row.forEach((panel, c) => {
      // Slack goes to the left, where tick labels of unequal length would otherwise misalign the frames.
      const transform = `translate(${left + columnWidths[c] - panel.width} ${top})`;
      parts.push(element("g", { transform }, panel.markup));
      left += columnWidths[c];
    });
    top += Math.max(...row.map((panel) => panel.height));
  }

  const font = { "font-family": `${FONT_FAMILY}, Verdana, sans-serif`, "font-size": FONT_SIZE, fill: INK };
  const size = { width, height: top, viewBox: `0 0 ${width} ${top}` };
  return element("svg", { xmlns: "http://www.w3.org/2000/svg", ...size, ...font }, parts.join("\n")) + "\n";
}
