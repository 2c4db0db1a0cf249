/** npm and some schedulers pass a signal on to a process that has had it already. */
const ECHO_MILLISECONDS = 1000;

/** Slurm's `--signal` sends one of these ahead of the time limit. */
export const NOTICE_SIGNALS = ["SIGUSR1", "SIGUSR2"] as const;

/** Work that cannot be saved may still end in time. Left to Node, SIGUSR1 would open its debugger. */
export function ignoreNotices(): void {
  for (const signal of NOTICE_SIGNALS) process.on(signal, () => {});
}

const hasTerminal = (): boolean => process.stdout.isTTY || process.stderr.isTTY;

/** Node undoes `nohup`, so a command whose output goes elsewhere has to ignore the end of a login itself. */
export function surviveHangUp(): void {
  if (!hasTerminal()) process.on("SIGHUP", () => {});
}

/** On an ordinary exit Node restores the terminal, and aborts if that has gone. */
function endByHangUp(): void {
  process.removeAllListeners("SIGHUP").kill(process.pid, "SIGHUP");
}

/** The signals that end the process still do, but `tidy` runs first. Returns the function that undoes this. */
export function tidyOnInterrupt(tidy: () => void): () => void {
  const signals: NodeJS.Signals[] = ["SIGINT", "SIGTERM", ...(hasTerminal() ? (["SIGHUP"] as const) : [])];
  const undo = (): void => signals.forEach((signal) => process.off(signal, onSignal));
  const onSignal = (signal: NodeJS.Signals): void => {
    tidy();
    undo();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, onSignal);
  return undo;
}

/**
 * Turns the first SIGINT, SIGTERM, notice or loss of the terminal into an abort, so that work can be saved. A later
 * one ends the process, unless it is only a notice.
 * @param message The text of the abort's reason. It is read when the reason is reported, after the saving.
 */
export function catchInterrupts(message: () => string): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  const abort = (): void => controller.abort(Object.defineProperty(new Error(), "message", { get: message }));
  const onSignal = (): void => {
    first ??= Date.now();
    if (Date.now() - first > ECHO_MILLISECONDS) process.exit(1);
    abort();
  };
  for (const signal of NOTICE_SIGNALS) process.on(signal, abort);
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  if (hasTerminal()) {
    process.on("SIGHUP", onSignal).once("SIGHUP", () => process.once("exit", endByHangUp));
  }
  return controller.signal;
}
