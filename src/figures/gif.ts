import { createRequire } from "node:module";
import type { ColourMap } from "./colour-maps.js";
import { rasterize } from "./raster.js";

/** The part of gifenc that is used. It has no types of its own, and Node cannot see its named exports. */
interface Gifenc {
  nearestColorIndex(palette: number[][], colour: number[]): number;
  GIFEncoder(): {
    writeFrame(
      indices: Uint8Array,
      width: number,
      height: number,
      options: { palette?: number[][]; delay: number },
    ): void;
    finish(): void;
    bytes(): Uint8Array;
  };
}

const { GIFEncoder, nearestColorIndex } = createRequire(import.meta.url)("gifenc") as Gifenc;

/** The map's own colours, then greys for the text. One palette for all frames keeps the colours from flickering. */
function paletteFor(map: ColourMap): number[][] {
  const colours = Array.from({ length: map.length / 3 }, (_, k) => [...map.subarray(3 * k, 3 * k + 3)]);
  const greys = 256 - colours.length;
  return colours.concat(Array.from({ length: greys }, (_, k) => Array(3).fill(Math.round((255 * k) / (greys - 1)))));
}

/** A looping GIF of SVG documents of one size that are coloured by `map`. `delay` is in milliseconds. */
export async function encodeGif(
  frames: Iterable<string> | AsyncIterable<string>,
  map: ColourMap,
  delay: number,
): Promise<Uint8Array> {
  const palette = paletteFor(map);
  // gifenc's own `applyPalette` rounds to 16 bits first, which shows as bands.
  const known = new Map<number, number>();
  const indexOf = (red: number, green: number, blue: number): number => {
    const key = (red << 16) | (green << 8) | blue;
    return known.get(key) ?? known.set(key, nearestColorIndex(palette, [red, green, blue])).get(key)!;
  };

  const gif = GIFEncoder();
  let first = true;
  for await (const svg of frames) {
    const { width, height, data } = await rasterize(svg);
    const indices = new Uint8Array(width * height).map((_, k) =>
      indexOf(data[4 * k], data[4 * k + 1], data[4 * k + 2]),
    );
    gif.writeFrame(indices, width, height, { palette: first ? palette : undefined, delay });
    first = false;
  }
  gif.finish();
  return gif.bytes();
}
