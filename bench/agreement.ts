import { type Comparison, REPORT_RESULTS } from "./report-results.js";

export type Results = Record<string, unknown>;

/** How many partitions Spark had. */
export type Partitions = "one" | "several";

export const REPORTS: readonly string[] = Object.keys(REPORT_RESULTS);

const USUAL_TOLERANCE = 1e-9;

function allowedDifference(expected: number, { relative, absolute }: Comparison): number {
  if (relative === undefined && absolute === undefined) return USUAL_TOLERANCE * Math.abs(expected);
  return Math.max(absolute ?? 0, (relative ?? 0) * Math.abs(expected));
}

function agrees(ours: unknown, sparks: unknown, comparison: Comparison): boolean {
  if (typeof ours === "number" && typeof sparks === "number") {
    return Math.abs(ours - sparks) <= allowedDifference(sparks, comparison);
  }
  if (Array.isArray(ours) && Array.isArray(sparks)) {
    return ours.length === sparks.length && ours.every((item, i) => agrees(item, sparks[i], comparison));
  }
  return ours !== undefined && ours === sparks;
}

/** A line for each result that differs from Spark's, that a side lacks, or that is on neither of the report's lists. */
export function disagreements(report: string, ours: Results, spark: Results, partitions: Partitions = "one"): string[] {
  const { compared, notCompared } = REPORT_RESULTS[report];
  const lines: string[] = [];
  for (const [name, comparison] of Object.entries(compared)) {
    if (comparison.needsOnePartition && partitions === "several") continue;
    const expected = spark[comparison.against ?? name];
    if (!agrees(ours[name], expected, comparison)) {
      lines.push(`${name}: Spark has ${JSON.stringify(expected)}, and kindlab ${JSON.stringify(ours[name])}`);
    }
  }
  for (const name of Object.keys({ ...spark, ...ours })) {
    if (Object.hasOwn(compared, name)) continue;
    if (Object.hasOwn(spark, name)) {
      lines.push(`${name}: Spark gives it, so list it as compared in bench/report-results.ts`);
    } else if (!Object.hasOwn(notCompared, name)) {
      lines.push(`${name}: list it in bench/report-results.ts, as compared or with the reason why it is not`);
    }
  }
  return lines;
}

/** The results that can be compared only with a run of Spark on one partition. */
export function resultsAfterSplit(report: string): string[] {
  const { compared } = REPORT_RESULTS[report];
  return Object.keys(compared).filter((name) => compared[name].needsOnePartition);
}

/** What it means that a report has no disagreement. */
export function describeAgreement(report: string): string {
  const { compared, notCompared } = REPORT_RESULTS[report];
  const lines = [`${report}: ${Object.keys(compared).length} results agree with Spark's.`];
  const afterSplit = resultsAfterSplit(report);
  if (afterSplit.length > 0) {
    lines.push(`  After a seeded split, so compared with an untimed run on one partition: ${afterSplit.join(", ")}.`);
  }
  for (const [name, reason] of Object.entries(notCompared)) lines.push(`  Not compared: ${name}. ${reason}`);
  return lines.join("\n");
}
