import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import assemblyscriptParser from "./scripts/assemblyscript-parser.js";
import layers from "./scripts/layers-rule.js";

// From top to bottom: a file imports only from its own layer and those below it. `/**` takes in subfolders.
const TYPESCRIPT_LAYERS = [
  "web/app",
  "web/controls",
  "web/views",
  "web/solver",
  "web",
  "src",
  "src/cli",
  "src/sweep",
  "src/slurm",
  "src/study/paper",
  "src/study",
  "src/node",
  "src/figures",
  "src/formats",
  "src/solver",
  "src/engine",
  "src/problem/**",
  "src/formula",
  "src/common",
];
const CORE_LAYERS = [
  "assembly",
  "assembly/host/**",
  "assembly/control/**",
  "assembly/schemes/**",
  "assembly/observables/**",
  "assembly/equation/**",
  "assembly/formula/**",
  "assembly/fields/**",
  "assembly/grid/**",
  "assembly/linalg/**",
  "assembly/runtime/**",
];

export default defineConfig(
  { ignores: ["build/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  { files: ["**/*.js"], languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } } },
  {
    files: ["src/**/*.ts", "web/**/*.ts", "bench/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["assembly/**/*.ts"],
    languageOptions: { parser: assemblyscriptParser },
    // AssemblyScript has 64-bit integer literals.
    rules: { "no-loss-of-precision": "off" },
  },
  { plugins: { fgle: { rules: { layers } } } },
  { files: ["src/**/*.ts", "web/**/*.ts"], rules: { "fgle/layers": ["error", { layers: TYPESCRIPT_LAYERS }] } },
  {
    files: ["assembly/**/*.ts"],
    ignores: ["**/__tests__/**"],
    rules: { "fgle/layers": ["error", { layers: CORE_LAYERS }] },
  },
);
