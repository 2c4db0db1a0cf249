import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import * as converge from "./converge.js";
import * as init from "./init.js";
import { surviveHangUp } from "./interrupts.js";
import * as paper from "./paper.js";
import * as plot from "./plot.js";
import { reportFailure } from "./report.js";
import * as solve from "./solve.js";
import * as sweep from "./sweep.js";
import * as web from "./web.js";

const program = new Command("fgle")
  .description("Solves the space-fractional complex Ginzburg-Landau equation.")
  .version(manifest.version)
  .showHelpAfterError("Add --help to see the options.")
  .exitOverride();

solve.register(program);
init.register(program);
plot.register(program);
web.register(program);
converge.register(program);
sweep.register(program);
paper.register(program);

// A reader that leaves early, as `head` does, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = reportFailure(error);
});

// With nowhere to report to, the work should still be saved.
process.stderr.on("error", () => {});
surviveHangUp();

program.parseAsync().catch((error: unknown) => {
  process.exitCode = reportFailure(error);
});
