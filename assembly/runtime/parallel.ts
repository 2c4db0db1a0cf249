// Work is cut into pieces by its size alone, and sums run over the pieces in order. Which thread takes a piece, and how
// many threads there are, therefore never changes a bit of the result. Workers may join at any time.
import { mark, release } from "./arena";
import { noticeGrowth } from "./heap";
import { DISMISSED, FAULT, Fault, fail, SLEEPERS, TASK, TICKETS, UNFINISHED } from "./shared";

export abstract class Task {
  /** Does one piece. What it takes from the arena is released when it returns. */
  abstract run(piece: i32): void;
}

/** Below this many flops, handing a piece to another core costs more than it saves. */
export const PIECE_FLOPS: f64 = 1e5;

const MAX_PIECES = 0xffff;
/**
 * About 20 µs, which bridges most gaps between tasks. On a busy machine a thread that spins for longer holds the core
 * that the thread it waits for could use, and two threads are then slower than one.
 */
const SPINS_BEFORE_SLEEP = 1 << 15;
/** A sleeper is woken when there is news. It looks up this often only for a fault or a dismissal. */
const NAP_NANOSECONDS: i64 = 100_000_000;

let hasWorkers = false;
let mayNap = false;
let insideTask = false;

/** A browser's main thread must not block, so it spins where others nap. */
export function shareWork(mayBlock: bool): void {
  hasWorkers = true;
  mayNap = mayBlock;
}

function runPiece(task: Task, piece: i32): void {
  const top = mark();
  task.run(piece);
  release(top);
}

export function parallel(task: Task, pieces: i32): void {
  if (ASC_FEATURE_THREADS) {
    if (hasWorkers && !insideTask && pieces > 1 && pieces <= MAX_PIECES) {
      store<usize>(TASK, changetype<usize>(task));
      atomic.store<i32>(UNFINISHED, pieces);
      atomic.store<u32>(TICKETS, (<u32>pieces) << 16);
      if (atomic.load<i32>(SLEEPERS) > 0) atomic.notify(TICKETS, -1);
      takePieces(End.First);
      join();
      return;
    }
  }
  for (let piece = 0; piece < pieces; piece++) runPiece(task, piece);
}

/** Workers start from the other end than their caller, so that from one task to the next a core tends to keep its part of a grid. */
const enum End {
  First,
  Last,
}

/** Runs pieces until none is left, and returns the exhausted tickets. */
function takePieces(end: End): u32 {
  while (true) {
    const tickets = atomic.load<u32>(TICKETS);
    if ((tickets & MAX_PIECES) == tickets >> 16) return tickets;
    const rest = end == End.First ? tickets + 1 : tickets - (1 << 16);
    if (atomic.cmpxchg<u32>(TICKETS, tickets, rest) != tickets) continue;
    noticeGrowth();
    insideTask = true;
    runPiece(changetype<Task>(load<usize>(TASK)), end == End.First ? tickets & MAX_PIECES : rest >> 16);
    insideTask = false;
    if (atomic.sub<i32>(UNFINISHED, 1) == 1) atomic.notify(UNFINISHED, 1);
  }
}

/** Waits for the pieces that workers have taken, however long the system keeps them from running. */
function join(): void {
  for (let spins: i64 = 0; ; spins++) {
    const unfinished = atomic.load<i32>(UNFINISHED);
    if (unfinished == 0) break;
    if (atomic.load<i32>(FAULT) != Fault.None) fail(Fault.WorkerLost);
    if (mayNap && spins > SPINS_BEFORE_SLEEP) atomic.wait<i32>(UNFINISHED, unfinished, NAP_NANOSECONDS);
  }
  noticeGrowth();
}

/** A worker's whole life: it returns after `dismissWorkers`. */
export function serve(): void {
  noticeGrowth();
  while (atomic.load<i32>(DISMISSED) == 0) {
    const seen = takePieces(End.Last);
    let spins = 0;
    while (spins < SPINS_BEFORE_SLEEP && atomic.load<u32>(TICKETS) == seen) spins++;
    if (spins < SPINS_BEFORE_SLEEP) continue;
    atomic.add<i32>(SLEEPERS, 1);
    atomic.wait<i32>(TICKETS, <i32>seen, NAP_NANOSECONDS);
    atomic.sub<i32>(SLEEPERS, 1);
  }
}

export function dismissWorkers(): void {
  atomic.store<i32>(DISMISSED, 1);
  atomic.notify(TICKETS, -1);
}


@inline
export function ceilDivide(a: i32, b: i32): i32 {
  return (a + b - 1) / b;
}
