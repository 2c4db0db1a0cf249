import { decode } from "fast-png";

/** The text that an SVG document shows. */
export function texts(svg: string): string[] {
  const unescape = (text: string) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, text]) => unescape(text));
}

/** The number that a label such as −2.5×10⁻⁷ stands for. */
export function numberIn(label: string): number {
  const [, mantissa, power = "⁰"] = /^(.*?)×?(?:10([⁻⁰¹²³⁴-⁹]+))?$/.exec(label)!;
  return Number(`${mantissa || 1}e${power.normalize("NFKC")}`.replaceAll("−", "-"));
}

/** The lines of the first chart in a document, as points in the units of its axes. Its ticks give the scales. */
export function linesIn(svg: string): [number, number][][] {
  const [chart] = svg.split(/(?<=text-anchor="end">[^<]*<\/text>)<\/g>/);
  const scale = (pattern: RegExp) => {
    const ticks = [...chart.matchAll(pattern)].map(([, at, text]) => [Number(at), numberIn(text)]);
    const [[a, low], [b, high]] = [ticks[0], ticks.at(-1)!];
    return (pixel: number) => low + ((high - low) * (pixel - a)) / (b - a);
  };
  const x = scale(/<line[^>]*>\n<text x="([\d.]+)"[^>]*"middle">([−\d][^<]*)</g);
  const y = scale(/<text x="[\d.]+" y="([\d.]+)"[^>]*"end">([^<]*)</g);
  const [left, width] = /<rect x="([\d.]+)" y="[\d.]+" width="([\d.]+)"/.exec(chart)!.slice(1).map(Number);
  return [...chart.matchAll(/<path d="([^"]*)" fill="none"/g)]
    .map(([, path]) => [...path.matchAll(/[ML]([\d.]+) ([\d.]+)/g)].map(([, across, down]) => [+across, +down]))
    .filter((points) => points[0]?.[0] <= left + width)
    .map((points) => points.map(([across, down]) => [x(across), y(down)]));
}

/** The colour of a map in a document, at shares of its width and its height from the bottom left. */
export function mapIn(svg: string, index = 0): (across: number, up: number) => number[] {
  // Each map is followed by its colour bar.
  const [, base64] = [...svg.matchAll(/base64,([^"]+)/g)][2 * index];
  const { data, channels, width, height } = decode(Buffer.from(base64, "base64"));
  return (across, up) => {
    const at = channels * (Math.floor((1 - up) * height) * width + Math.floor(across * width));
    return [...data.slice(at, at + 3)];
  };
}
