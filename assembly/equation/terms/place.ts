/** Where a formula had no finite value. The members are those of `fgle_place` in `fgle.h`. */
@final
export class Place {
  tag: i32 = 0;
  /** From 1. It is 0 as long as every value has been finite. */
  instruction: i32 = 0;
  t: f64 = 0;
  readonly index: StaticArray<i32> = new StaticArray<i32>(3).fill(0);
  re: f64 = 0;
  im: f64 = 0;
}
