/** Where a formula had no finite value. The members are those of `fgle_place` in `fgle.h`. */
@final
export class Place {
  tag: i32 = 0;
  /** From 1. */
  instruction: i32 = 0;
  t: f64 = 0;
  readonly index: StaticArray<i32> = new StaticArray<i32>(3).fill(0);
  re: f64 = 0;
  im: f64 = 0;
  readonly point: StaticArray<f64> = new StaticArray<f64>(3).fill(0);

  get isNoted(): bool {
    return this.instruction > 0;
  }

  clear(): void {
    this.instruction = 0;
  }
}
