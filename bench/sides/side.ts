/** What one side of a comparison prints, as JSON. */
export interface Outcome {
  readonly seconds: number;
  readonly answer: unknown;
}

/** Prints the time of the second of two runs, so that each side is measured warm. */
export async function report(work: () => Promise<unknown>, { warmsUp = true } = {}): Promise<void> {
  if (warmsUp) await work();
  const started = performance.now();
  const answer = await work();
  const outcome: Outcome = { seconds: (performance.now() - started) / 1000, answer };
  console.log(JSON.stringify(outcome, (_, it) => (typeof it === "bigint" ? Number(it) : it)));
}
