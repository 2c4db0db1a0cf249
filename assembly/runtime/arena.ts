// Every matrix, and every object made by `new`, comes from the current arena. That is the thread's scratch stack unless
// something long-lived is being built. A step takes its temporaries between `mark()` and `release()`; the stack keeps
// its chunks, so later steps do not touch the heap.
import { allocate, CACHE_LINE, free } from "./heap";

const SCRATCH_CHUNK: usize = 1 << 20;
const SMALL_CHUNK: usize = 1 << 12;
/** The compiler keeps an object's class and size in the eight bytes before it. */
const OBJECT_HEADER: usize = 16;


@unmanaged
class Chunk {
  previous: Chunk | null = null;
  next: Chunk | null = null;
  end: usize = 0;


  @inline get start(): usize {
    return changetype<usize>(this) + CACHE_LINE;
  }
}

function newChunk(bytes: u64, previous: Chunk | null): Chunk {
  const chunk = changetype<Chunk>(allocate(bytes + CACHE_LINE));
  chunk.previous = previous;
  chunk.next = null;
  chunk.end = chunk.start + <usize>bytes;
  return chunk;
}

function freeChunksAfter(chunk: Chunk): void {
  for (let next = chunk.next; next != null; next = chunk.next) {
    chunk.next = next.next;
    free(changetype<usize>(next));
  }
}


@unmanaged
export class Arena {
  private first!: Chunk;
  private chunk!: Chunk;
  private chunkSize: usize = 0;
  private owner!: Arena;
  private nextOfOwner: Arena | null = null;
  top: usize = 0;

  /** An arena that lives until `dispose`. */
  static create(chunkSize: usize = SMALL_CHUNK): Arena {
    const arena = changetype<Arena>(allocate(offsetof<Arena>()));
    arena.chunk = arena.first = newChunk(chunkSize, null);
    arena.chunkSize = chunkSize;
    arena.owner = arena;
    arena.nextOfOwner = null;
    arena.top = arena.first.start;
    return arena;
  }

  /** An arena that can be cleared on its own, and is disposed of with the current one. */
  static child(): Arena {
    const arena = Arena.create();
    const owner = currentArena().owner;
    arena.owner = owner;
    arena.nextOfOwner = owner.nextOfOwner;
    owner.nextOfOwner = arena;
    return arena;
  }

  push(bytes: u64, alignment: usize): usize {
    let address = (this.top + alignment - 1) & ~(alignment - 1);
    if (<u64>address + bytes > <u64>this.chunk.end) address = this.openChunk(bytes);
    this.top = address + <usize>bytes;
    return address;
  }

  private openChunk(bytes: u64): usize {
    let next = this.chunk.next;
    if (next == null || <u64>(next.end - next.start) < bytes) {
      freeChunksAfter(this.chunk);
      // Headroom, so that a slowly growing rank does not replace the chunk in every step.
      next = newChunk(max(bytes + min<u64>(bytes >> 3, 1 << 22), <u64>this.chunkSize), this.chunk);
      this.chunk.next = next;
    }
    this.chunk = next;
    return next.start;
  }

  rewind(top: usize): void {
    while (top < this.chunk.start || top > this.chunk.end) this.chunk = changetype<Chunk>(this.chunk.previous);
    this.top = top;
  }

  /** Forgets the contents but keeps the memory. */
  reset(): void {
    this.rewind(this.first.start);
  }

  /** Gives unused chunks back to the heap. */
  trim(): void {
    freeChunksAfter(this.chunk);
  }

  /** Makes this the current arena and returns the one that was, to be entered again afterwards. */
  enter(): Arena {
    const outer = currentArena();
    current = changetype<usize>(this);
    return outer;
  }

  dispose(): void {
    const next = this.nextOfOwner;
    freeChunksAfter(this.first);
    free(changetype<usize>(this.first));
    free(changetype<usize>(this));
    if (next != null) next.dispose();
  }
}

let current: usize = 0;

export function currentArena(): Arena {
  if (current == 0) current = changetype<usize>(Arena.create(SCRATCH_CHUNK));
  return changetype<Arena>(current);
}

export function mark(): usize {
  return currentArena().top;
}

/** Drops all that was made in the current arena since `mark()` returned `top`. */
export function release(top: usize): void {
  currentArena().rewind(top);
}

/** Uninitialized bytes, aligned to a cache line. */
export function reserve(bytes: u64): usize {
  return currentArena().push(bytes, CACHE_LINE);
}

/** Stands in for the runtime's `__new`; see `asconfig.json`. */
export function allocateObject(size: usize, classId: u32): usize {
  const object = currentArena().push(size + OBJECT_HEADER, OBJECT_HEADER) + OBJECT_HEADER;
  store<u32>(object - 8, classId);
  store<u32>(object - 4, <u32>size);
  return object;
}
