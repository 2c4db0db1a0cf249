import { build } from "esbuild";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";

/** What every solve loads is bundled, since one file starts far sooner than hundreds. The rest stays a dependency. */
const BUNDLED = ["@assemblyscript/loader", "commander", "fflate", "jsonc-parser", "smol-toml", "zod"];

const common = { bundle: true, format: "esm", target: "es2022", metafile: true, logLevel: "warning" };

/** Replaces a folder's files one by one, so that a command that runs meanwhile never finds half a file. */
function replaceFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const { path, contents } of files) {
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
  }
  const names = new Set(files.map(({ path }) => basename(path)));
  for (const name of readdirSync(folder)) if (name.endsWith(".js") && !names.has(name)) rmSync(join(folder, name));
}

export async function bundleForNode() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const { metafile, outputFiles } = await build({
    ...common,
    entryPoints: {
      index: "src/index.ts",
      node: "src/node/index.ts",
      cli: "src/cli/main.ts",
      worker: "src/study/worker.ts",
      thread: "src/engine/thread.ts",
    },
    outdir: "build/node",
    write: false,
    platform: "node",
    splitting: true,
    mainFields: ["module", "main"],
    external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
    // commander is CommonJS, and requires Node's own modules.
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
  });
  replaceFiles("build/node", outputFiles);
  return metafile;
}

/** The options that bundle the solver's sources for a browser, with the modules inside. */
export function browserOptions() {
  const embed = (name) => [name, gzipSync(readFileSync(`build/wasm/${name}.wasm`), { level: 9 }).toString("base64")];
  const browserHost = {
    name: "browser-host",
    setup: (bundler) =>
      bundler.onResolve({ filter: /\/host\.js$/ }, ({ path, resolveDir }) => ({
        path: join(resolveDir, path.replace("host.js", "host-browser.ts")),
      })),
  };
  return {
    ...common,
    platform: "browser",
    minify: true,
    define: { EMBEDDED_MODULES: JSON.stringify(Object.fromEntries(["fgle", "fgle-threads"].map(embed))) },
    plugins: [browserHost],
  };
}

export async function bundleForBrowser() {
  return (await build({ ...browserOptions(), entryPoints: ["src/index.ts"], outfile: "build/browser/fgle.js" }))
    .metafile;
}

/** Collects the licences of the packages whose code the bundles hold. */
export function writeNotices(metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  writeFileSync("build/THIRD-PARTY.txt", notices.join(`\n${"-".repeat(80)}\n`));
}
