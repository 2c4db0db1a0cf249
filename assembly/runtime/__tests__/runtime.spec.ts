import { Archive, Pass, PREAMBLE, STATE_FORMAT } from "../archive";
import { allocateObject, Arena, currentArena, mark, release, reserve } from "../arena";
import { allocate, CACHE_LINE, free, tryAllocate } from "../heap";

const MEGABYTE = 1 << 20;

afterEach(() => currentArena().reset());

/** Where the heap would put a block now. It is first fit, so this moves when the block at that place is taken. */
function nextBlock(bytes: u64): usize {
  const address = allocate(bytes);
  free(address);
  return address;
}

function holdsOnly(address: usize, bytes: i32, value: u8): bool {
  for (let k = 0; k < bytes; k++) if (load<u8>(address + k) != value) return false;
  return true;
}

describe("the heap", () => {
  test("gives aligned blocks that do not overlap", () => {
    const sizes = [1, 63, 64, 65, 5000, 70000];
    const blocks = sizes.map<usize>((size) => allocate(size));
    for (let k = 0; k < sizes.length; k++) memory.fill(blocks[k], <u8>k, sizes[k]);
    for (let k = 0; k < sizes.length; k++) {
      expect(blocks[k] % CACHE_LINE).toBe(0);
      expect(holdsOnly(blocks[k], sizes[k], <u8>k)).toBe(true);
      free(blocks[k]);
    }
  });

  test("joins a freed block with its free neighbours on both sides", () => {
    const start = nextBlock(3 * MEGABYTE);
    const blocks = [allocate(MEGABYTE), allocate(MEGABYTE), allocate(MEGABYTE)];
    free(blocks[0]);
    free(blocks[2]);
    free(blocks[1]);
    expect(nextBlock(3 * MEGABYTE)).toBe(start);
  });

  test("refuses 4 GiB without a trap", () => {
    expect(tryAllocate((<u64>1) << 32)).toBe(0);
  });
});

describe("an arena", () => {
  test("keeps what was made before a mark, and gives the rest out again", () => {
    const kept = reserve(100);
    memory.fill(kept, 7, 100);
    const top = mark();
    const first = reserve(10);
    memory.fill(first, 9, 10);
    release(top);
    expect(reserve(10)).toBe(first);
    expect(first % CACHE_LINE).toBe(0);
    expect(holdsOnly(kept, 100, 7)).toBe(true);
  });

  test("releases across chunks, and takes nothing from the heap when the same work comes again", () => {
    const top = mark();
    const blocks = [reserve(MEGABYTE / 2), reserve(2 * MEGABYTE), reserve(3 * MEGABYTE)];
    release(top);
    expect(mark()).toBe(top);
    const unused = nextBlock(MEGABYTE);
    expect([reserve(MEGABYTE / 2), reserve(2 * MEGABYTE), reserve(3 * MEGABYTE)]).toStrictEqual(blocks);
    expect(nextBlock(MEGABYTE)).toBe(unused);
    release(top);
    currentArena().trim();
  });

  test("gives memory back to the heap when it is trimmed, and not when it is reset", () => {
    const arena = Arena.create();
    const unused = nextBlock(9 * MEGABYTE);
    arena.push(8 * MEGABYTE, 8);
    arena.trim();
    arena.reset();
    expect(nextBlock(9 * MEGABYTE)).not.toBe(unused);
    arena.trim();
    expect(nextBlock(9 * MEGABYTE)).toBe(unused);
    arena.dispose();
  });

  test("takes all reservations while it is entered", () => {
    const top = mark();
    const arena = Arena.create();
    const outer = arena.enter();
    const address = reserve(128);
    expect(outer.enter() == arena).toBe(true);
    expect(arena.top).toBe(address + 128);
    expect(mark()).toBe(top);
    arena.dispose();
  });

  test("leaves its children alone when it is reset, and takes all its descendants along when it is disposed of", () => {
    const unused = nextBlock(9 * MEGABYTE);
    const owner = Arena.create();
    const outer = owner.enter();
    const child = Arena.child();
    child.enter();
    const kept = reserve(100);
    memory.fill(kept, 7, 100);
    Arena.child().push(8 * MEGABYTE, 8);
    outer.enter();
    owner.reset();
    memory.fill(owner.push(1000, 8), 9, 1000);
    expect(holdsOnly(kept, 100, 7)).toBe(true);
    expect(nextBlock(9 * MEGABYTE)).not.toBe(unused);
    owner.dispose();
    expect(nextBlock(9 * MEGABYTE)).toBe(unused);
  });

  test("puts an object's class and size before it, where the compiler looks for them", () => {
    const object = allocateObject(24, 5);
    expect(object % 16).toBe(0);
    expect(load<u32>(object - 8)).toBe(5);
    expect(load<u32>(object - 4)).toBe(24);
    expect(mark()).toBe(object + 24);
  });
});

const SETTING: f64 = 42;

/** A state with one of everything. Its array has three real parts and then three imaginary parts. */
class Sample {
  time: f64 = 0;
  steps: i32 = 0;
  done: bool = false;
  values: f64[] = [0, 0, 0, 0, 0, 0];

  static filled(): Sample {
    return { time: 0.25, steps: 7, done: true, values: [1, 2, 3, -1, -2, -3] };
  }

  transfer(archive: Archive): Archive {
    archive.preamble();
    archive.expect(SETTING);
    this.time = archive.number(this.time);
    archive.complexRun(this.values.dataStart, 24, 3);
    this.steps = archive.integer(this.steps, 0, 10);
    this.done = archive.flag(this.done);
    return archive;
  }
}

const HEAD = PREAMBLE + 4;
const LENGTH = HEAD + 6;

/** `Sample.filled()`, as it is saved. */
function saved(): f64[] {
  return [STATE_FORMAT, LENGTH, HEAD, SETTING, 0.25, 7, 1, 1, -1, 2, -2, 3, -3];
}

function window(pass: Pass, doubles: f64[], first: i32): Archive {
  return new Archive(pass, STATE_FORMAT, LENGTH, HEAD, doubles.dataStart, first, doubles.length);
}

function isDamagedBy(position: i32, value: f64): bool {
  const doubles = saved();
  doubles[position] = value;
  return new Sample().transfer(window(Pass.Read, doubles, 0)).damaged;
}

describe("an archive", () => {
  test("counts the head and the arrays apart", () => {
    const counter = Sample.filled().transfer(new Archive(Pass.Count));
    expect(counter.numbers).toBe(HEAD);
    expect(counter.entries).toBe(6);
  });

  test("writes the head and then the arrays with interleaved parts, through a window of any size", () => {
    for (let size = 1; size <= LENGTH; size++) {
      let written: f64[] = [];
      for (let first = 0; first < LENGTH; first += size) {
        const part = new Array<f64>(min(size, LENGTH - first));
        Sample.filled().transfer(window(Pass.Write, part, first));
        written = written.concat(part);
      }
      expect(written).toStrictEqual(saved());
    }
  });

  test("reads that back in two parts, wherever the arrays are cut", () => {
    for (let cut = HEAD; cut <= LENGTH; cut++) {
      const sample = new Sample();
      const head = saved().slice(0, cut);
      const rest = saved().slice(cut);
      expect(sample.transfer(window(Pass.Read, head, 0)).damaged).toBe(false);
      expect(sample.transfer(window(Pass.Fill, rest, cut)).damaged).toBe(false);
      expect(sample).toStrictEqual(Sample.filled());
    }
  });

  test("reads format 1, in which the arrays stand among the numbers", () => {
    const doubles: f64[] = [1, SETTING, 0.25, 1, -1, 2, -2, 3, -3, 7, 1];
    const sample = new Sample();
    expect(sample.transfer(new Archive(Pass.Read, 1, 11, 11, doubles.dataStart, 0, 11)).damaged).toBe(false);
    expect(sample).toStrictEqual(Sample.filled());
  });

  test("is damaged by a NaN anywhere", () => {
    for (let position = 0; position < LENGTH; position++) expect(isDamagedBy(position, NaN)).toBe(true, `${position}`);
  });

  test("is damaged by another setting, and by an integer or a flag that no writer produces", () => {
    expect(isDamagedBy(PREAMBLE, SETTING + 1)).toBe(true);
    expect(isDamagedBy(PREAMBLE + 2, 10)).toBe(false);
    expect(isDamagedBy(PREAMBLE + 2, 11)).toBe(true);
    expect(isDamagedBy(PREAMBLE + 2, -1)).toBe(true);
    expect(isDamagedBy(PREAMBLE + 2, 2.5)).toBe(true);
    expect(isDamagedBy(PREAMBLE + 3, 2)).toBe(true);
  });

  test("is damaged by a head that ends early", () => {
    const head = saved().slice(0, HEAD - 1);
    expect(new Sample().transfer(window(Pass.Read, head, 0)).damaged).toBe(true);
  });

  test("is damaged by a claim to more doubles than are left", () => {
    const doubles = saved();
    const reader = window(Pass.Read, doubles, 0);
    reader.preamble();
    expect(reader.holds(LENGTH - PREAMBLE)).toBe(true);
    expect(reader.holds(LENGTH - PREAMBLE + 1)).toBe(false);
    expect(reader.damaged).toBe(true);
  });
});
