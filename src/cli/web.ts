import { type Command, InvalidArgumentError } from "commander";

export const DEFAULT_PORT = 8642;

function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) {
    throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
  }
  return Number(text);
}

export function register(program: Command): void {
  program
    .command("web")
    .description("serve the interactive page, to this machine only")
    .option("--port <number>", `the port, or 0 for any (default: ${DEFAULT_PORT}, or any if that is taken)`, portNumber)
    .action(async ({ port }: { port?: number }) => (await import("./web-action.js")).servePage(port));
}
