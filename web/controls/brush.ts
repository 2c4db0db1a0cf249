export type Brush = "vortex" | "antivortex" | "bump";

/** The formula with a vortex or a bump at a point, in a domain whose shorter side has this `length`. */
export function addToFormula(formula: string, brush: Brush, point: readonly number[], length: number): string {
  const grain = 10 ** Math.floor(Math.log10(length / 100));
  const rounded = (value: number): number => Number((grain * Math.round(value / grain)).toPrecision(12));
  const [dx, dy] = point.map((at, axis) => `(${"xy"[axis]} ${at < 0 ? "+" : "-"} ${rounded(Math.abs(at))})`);
  if (brush === "bump") return `(${formula}) + exp(-(${dx}^2 + ${dy}^2) / ${rounded(length / 16)}^2)`;
  const turn = `${dx} ${brush === "vortex" ? "+" : "-"} i * ${dy}`;
  return `(${formula}) * (${turn}) / sqrt(${dx}^2 + ${dy}^2 + ${rounded(length / 40)}^2)`;
}
