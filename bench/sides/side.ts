/** What one side of a comparison prints, as JSON. */
export interface Outcome {
  readonly seconds: number;
  readonly answer: unknown;
}

/** Prints the time of the second of two runs, so that each side is measured warm. */
export async function report(work: () => Promise<unknown>, { isWarmed = true } = {}): Promise<void> {
  if (isWarmed) await work();
  const started = performance.now();
  const answer = await work();
  const outcome: Outcome = { seconds: (performance.now() - started) / 1000, answer };
  console.log(JSON.stringify(outcome, (_, it) => (typeof it === "bigint" ? Number(it) : it)));
}
