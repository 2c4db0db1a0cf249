import { build } from "esbuild";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";

/** These hold or find files of their own, or are loaded only by some commands. The rest is bundled. */
const EXTERNAL = ["@resvg/resvg-wasm", "cli-progress", "sirv", "workerpool"];

const common = { bundle: true, format: "esm", target: "es2022", metafile: true, logLevel: "warning" };

/** Replaces a folder's files one by one, so that a command that runs meanwhile never finds half a file. */
function replaceFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const { path, contents } of files) {
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
  }
  const names = new Set(files.map(({ path }) => basename(path)));
  for (const name of readdirSync(folder)) if (!names.has(name) && !/\.\d+$/.test(name)) rmSync(join(folder, name));
}

const forNode = {
  ...common,
  platform: "node",
  outdir: "build/node",
  write: false,
  mainFields: ["module", "main"],
  external: EXTERNAL,
  // The module's loader looks for this class, and a look makes Node load the whole of fetch.
  define: { Response: "undefined" },
};

/** Leaves out the other commands, and the module of Node's with which commander could start one in a process of its own. */
const solveAlone = {
  name: "solve-alone",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\// }, ({ path, importer, kind }) => {
      const isCommand = kind === "dynamic-import" && basename(importer) === "program.ts";
      return isCommand && path !== "./solve.js" ? { external: true } : null;
    });
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "nothing" } : null,
    );
    bundler.onLoad({ filter: /./, namespace: "nothing" }, () => ({ contents: "" }));
  },
};

/** For src/cli/launch.ts to run. It is CommonJS, in which a dependency or a module of Node's loads only when needed. */
function bundleCommand(name, options) {
  return build({
    ...forNode,
    entryPoints: { [name]: "src/cli/main.ts" },
    format: "cjs",
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { "dynamic-import": false },
    define: { ...forNode.define, "import.meta.url": "bundleUrl" },
    outExtension: { ".js": ".cjs" },
    banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    ...options,
  });
}

/** The library and the workers share chunks. The command is apart, since one file starts far sooner than many. */
export async function bundleForNode() {
  const [command, solve] = await Promise.all([
    bundleCommand("command"),
    bundleCommand("solve", { plugins: [solveAlone], minify: true }),
  ]);
  const { metafile, outputFiles } = await build({
    ...forNode,
    entryPoints: {
      index: "src/index.ts",
      node: "src/node.ts",
      cli: "src/cli/launch.ts",
      worker: "src/worker.ts",
      thread: "src/engine/thread.ts",
    },
    splitting: true,
  });
  replaceFiles("build/node", [...command.outputFiles, ...solve.outputFiles, ...outputFiles]);
  return { inputs: { ...command.metafile.inputs, ...metafile.inputs } };
}

/** The options that bundle the solver's sources for a browser, with the modules inside. */
function browserOptions() {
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

/** The page, as static files that can be copied anywhere. */
export async function bundlePage() {
  const { metafile } = await build({
    ...browserOptions(),
    entryPoints: ["web/index.html", "web/icon.svg", "web/style.css", "web/app/main.ts", "web/solver/worker.ts"],
    entryNames: "[name]",
    loader: { ".html": "copy", ".svg": "copy" },
    outdir: "build/web",
  });
  writeNotices([metafile], "build/web");
}

/** Collects the licences of the packages whose code the bundles hold. */
export function writeNotices(metafiles, destination = "build") {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  writeFileSync(join(destination, "THIRD-PARTY.txt"), notices.join(`\n${"-".repeat(80)}\n`));
}
