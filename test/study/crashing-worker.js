// Stands in for the real worker, and dies when it is told to.
import { threadId } from "node:worker_threads";
import workerpool from "workerpool";

workerpool.worker({
  perform(_name, input) {
    if (input === "exit") process.exit(1);
    if (input === "kill") process.kill(process.pid, "SIGKILL");
    if (input !== "throw") return { value: { input, worker: `${process.pid}/${threadId}` } };
    return new Promise(() =>
      process.nextTick(() => {
        throw new Error("out of luck");
      }),
    );
  },
});
