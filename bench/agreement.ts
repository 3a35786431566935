export type Results = Record<string, unknown>;

interface Tolerance {
  readonly relative?: number;
  readonly absolute?: number;
}

const USUAL: Tolerance = { relative: 1e-9 };

/** Those above 1e-4 cover how far Spark itself moves with another seed or order of summation. */
const TOLERANCES: Record<string, Record<string, Tolerance>> = {
  "retail-chain": { forestRmse: { relative: 0.07 }, forestR2: { absolute: 0.09 }, importances: { absolute: 0.09 } },
  superstore: {
    leakyCoefficients: { absolute: 1e-4 },
    leakyR2: { absolute: 1e-6 },
    linear: { relative: 1e-4 },
    tree: { relative: 1e-6 },
    forestMae: { relative: 0.15 },
    boosted: { relative: 0.01 },
    reloadedBoosted: { relative: 0.01 },
  },
  "sample-sales": {
    linear: { relative: 1e-6 },
    tree: { relative: 1e-6 },
    forest: { relative: 0.25 },
    boosted: { relative: 0.02 },
    streamed: { relative: 0.005 },
  },
  "top-companies": {},
  "online-retail": { bestCostAt4: { relative: 0.06 } },
};

export const REPORTS: readonly string[] = Object.keys(TOLERANCES);

function isWithin(ours: unknown, theirs: unknown, tolerance: Tolerance): boolean {
  if (typeof ours === "number" && typeof theirs === "number") {
    const { relative = 0, absolute = 0 } = tolerance;
    return Math.abs(ours - theirs) <= Math.max(absolute, relative * Math.abs(theirs));
  }
  if (!Array.isArray(ours) || !Array.isArray(theirs)) return ours === theirs;
  return ours.length === theirs.length && ours.every((item, i) => isWithin(item, theirs[i], tolerance));
}

/** A line for each of Spark's results that ours lacks or misses. */
export function disagreements(report: string, ours: Results, spark: Results): string[] {
  return Object.keys(spark)
    .filter((name) => !isWithin(ours[name], spark[name], TOLERANCES[report][name] ?? USUAL))
    .map((name) => `${name}: Spark has ${JSON.stringify(spark[name])}, and kindlab ${JSON.stringify(ours[name])}`);
}

/** On several partitions Spark splits the rows otherwise, so only the results from before a split can be compared. */
export function beforeSplit(results: Results): Results {
  const names = Object.keys(results);
  const end = names.findIndex((name) => name.startsWith("split") || name === "bestCostAt4");
  return Object.fromEntries(Object.entries(results).slice(0, end));
}
