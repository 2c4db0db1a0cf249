// What the shared-memory build exports beside `index.ts`. Only the package's own engine calls these.
import { dismissWorkers, serve, shareWork } from "./runtime/parallel";
import { FAULT, Fault } from "./runtime/shared";

export function threads_share(mayBlock: i32): void {
  shareWork(mayBlock != 0);
}

export function threads_serve(): void {
  serve();
}

export function threads_dismiss(): void {
  dismissWorkers();
}

/** Tells the solving thread that a worker has gone, so that it stops waiting. */
export function threads_lost(): void {
  atomic.cmpxchg<i32>(FAULT, Fault.None, Fault.WorkerLost);
}
