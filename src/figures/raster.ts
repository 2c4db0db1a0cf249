import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { FONT_FAMILY } from "./svg.js";

/** RGBA bytes, row by row from the top. */
export interface Raster {
  width: number;
  height: number;
  data: Uint8Array;
}

let font: Promise<Uint8Array> | undefined;

async function startRenderer(): Promise<Uint8Array> {
  const { resolve } = createRequire(import.meta.url);
  await initWasm(await readFile(resolve("@resvg/resvg-wasm/index_bg.wasm")));
  return readFile(resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf"));
}

/** Draws with the packaged font, so that a picture is the same on every machine. */
async function render<T>(
  svg: string,
  zoom: number,
  read: (image: ReturnType<InstanceType<typeof Resvg>["render"]>) => T,
): Promise<T> {
  font ??= startRenderer();
  const fontBuffers = [await font];
  const renderer = new Resvg(svg, {
    font: { fontBuffers, defaultFontFamily: FONT_FAMILY },
    fitTo: { mode: "zoom", value: zoom },
  });
  const image = renderer.render();
  const output = read(image);
  image.free();
  renderer.free();
  return output;
}

export function rasterize(svg: string): Promise<Raster> {
  return render(svg, 1, ({ width, height, pixels }) => ({ width, height, data: pixels }));
}

/** At twice the drawing's size, which is sharp enough to print. */
export function encodePng(svg: string): Promise<Uint8Array> {
  return render(svg, 2, (image) => image.asPng());
}
