// A first-fit heap over linear memory. The standard allocators either never free or stop at 1 GiB a block.
import { Fault, FAULT, fail, HEAP_FREE_LIST, HEAP_LOCK, HEAP_PAGES } from "./shared";

export const CACHE_LINE: usize = 64;
const PAGE_BITS = 16;
/** One short of 4 GiB, so that the end of a block is never address 0. */
const MAX_PAGES: u64 = 65535;

/** The header of a block, one cache line before its data. Free blocks are linked in address order. */
@unmanaged
class Block {
  next: usize = 0;
  size: usize = 0;
}


@inline
function blockAt(address: usize): Block {
  return changetype<Block>(address);
}

/** A thread learns of another's growth only when it asks. Until then `memory.copy` traps on the new pages. */
@inline
export function noticeGrowth(): void {
  if (ASC_FEATURE_THREADS && memory.size() < atomic.load<i32>(HEAP_PAGES)) memory.grow(0);
}

function lock(): void {
  if (ASC_FEATURE_THREADS) {
    while (atomic.cmpxchg<i32>(HEAP_LOCK, 0, 1) != 0) if (atomic.load<i32>(FAULT) != Fault.None) unreachable();
    noticeGrowth();
  }
}

function unlock(): void {
  if (ASC_FEATURE_THREADS) atomic.store<i32>(HEAP_LOCK, 0);
}

function insert(address: usize): void {
  const block = blockAt(address);
  let link = HEAP_FREE_LIST;
  while (load<usize>(link) != 0 && load<usize>(link) < address) link = load<usize>(link);
  block.next = load<usize>(link);
  if (address + block.size == block.next) {
    block.size += blockAt(block.next).size;
    block.next = blockAt(block.next).next;
  }
  if (link != HEAP_FREE_LIST && link + blockAt(link).size == address) {
    blockAt(link).size += block.size;
    blockAt(link).next = block.next;
  } else store<usize>(link, address);
}

function take(size: usize): usize {
  for (let link = HEAP_FREE_LIST; load<usize>(link) != 0; link = load<usize>(link)) {
    const address = load<usize>(link);
    const block = blockAt(address);
    if (block.size < size) continue;
    if (block.size > size) {
      const rest = blockAt(address + size);
      rest.size = block.size - size;
      rest.next = block.next;
      block.next = address + size;
      block.size = size;
    }
    store<usize>(link, block.next);
    return address + CACHE_LINE;
  }
  return 0;
}

/** Growing is slow, so take at least a quarter more than there is. Untouched pages cost nothing. */
function grow(size: u64): bool {
  const pages = min(max((size >> PAGE_BITS) + 1, <u64>(memory.size() / 4 + 64)), MAX_PAGES - <u64>memory.size());
  const first = pages == 0 ? -1 : memory.grow(<i32>pages);
  if (first < 0) return false;
  store<i32>(HEAP_PAGES, first + <i32>pages);
  blockAt((<usize>first) << PAGE_BITS).size = (<usize>pages) << PAGE_BITS;
  insert((<usize>first) << PAGE_BITS);
  return true;
}

/** A block aligned to a cache line, or 0 if there is no room. */
export function tryAllocate(bytes: u64): usize {
  const size = (bytes + 2 * <u64>CACHE_LINE - 1) & ~(<u64>CACHE_LINE - 1);
  if (size >= MAX_PAGES << PAGE_BITS) return 0;
  lock();
  let address = take(<usize>size);
  if (address == 0 && grow(size)) address = take(<usize>size);
  unlock();
  return address;
}

export function allocate(bytes: u64): usize {
  const address = tryAllocate(bytes);
  if (address == 0) fail(Fault.OutOfMemory);
  return address;
}

export function free(address: usize): void {
  lock();
  insert(address - CACHE_LINE);
  unlock();
}
