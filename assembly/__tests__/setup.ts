// The specs' own allocator takes all memory that there is at its first use. That must come before our heap grows any.
heap.free(heap.alloc(1));
