// Blocks for the host's own use. They are listed, so that a wrong address is refused and does not damage the heap.
import { CACHE_LINE, free, tryAllocate } from "../runtime/heap";

/** A block starts with the address of the next older one and, here, the bytes that the host asked for. */
const SIZE_OFFSET: usize = 4;

let newest: usize = 0;

export function allocateBuffer(bytes: usize): usize {
  const block = tryAllocate(<u64>bytes + CACHE_LINE);
  if (block == 0) return 0;
  store<usize>(block, newest);
  store<usize>(block, bytes, SIZE_OFFSET);
  newest = block;
  return block + CACHE_LINE;
}

export function freeBuffer(address: usize): bool {
  for (let block = newest, newer: usize = 0; block != 0; newer = block, block = load<usize>(block)) {
    if (block + CACHE_LINE != address) continue;
    if (newer == 0) newest = load<usize>(block);
    else store<usize>(newer, load<usize>(block));
    free(block);
    return true;
  }
  return false;
}

/** Whether these bytes lie within one of the host's blocks. */
export function isAccessible(address: usize, bytes: f64): bool {
  for (let block = newest; block != 0; block = load<usize>(block)) {
    const start = block + CACHE_LINE;
    if (address >= start && <f64>(address - start) + bytes <= <f64>load<usize>(block, SIZE_OFFSET)) return true;
  }
  return false;
}
