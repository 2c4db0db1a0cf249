/** Joins the progress of parts that run in any order. Call the result with a part's index and the share of it that is done. */
export function jointProgress(
  weights: readonly number[],
  report?: (fraction: number) => void,
): (part: number, fraction: number) => void {
  const done = weights.map(() => 0);
  const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  return (part, fraction) => {
    done[part] = weights[part] * fraction;
    report?.(sum(done) / sum(weights));
  };
}
