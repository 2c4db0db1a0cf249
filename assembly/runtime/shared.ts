// Globals belong to one thread. What all threads share lives at these addresses, below the static data.
// A word that threads spin on has a cache line to itself.

/** Why the module trapped: a `Fault`. */
export const FAULT: usize = 64;
export const HEAP_LOCK: usize = 128;
export const HEAP_FREE_LIST: usize = 132;
export const HEAP_PAGES: usize = 136;
/** The pieces of the current task that are left: the first in the low half, and the one after the last in the high half. */
export const TICKETS: usize = 256;
export const TASK: usize = 260;
export const UNFINISHED: usize = 320;
export const SLEEPERS: usize = 384;
export const DISMISSED: usize = 388;

export const enum Fault {
  None,
  OutOfMemory,
  WorkerLost,
}

/** There are no exceptions to unwind with, so leave the cause for the host and trap. */
export function fail(fault: Fault): void {
  if (load<i32>(FAULT) == Fault.None) store<i32>(FAULT, fault);
  unreachable();
}
