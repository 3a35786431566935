import { host } from "../host/index.js";
import { isSameValue, type Tolerance } from "./same-value.js";

type Values = unknown[];

export const MAX_SHOWN = 8;
/** Past this many comparisons, the rows that no key has paired are reported as they are. */
const MAX_PAIRWISE_COMPARISONS = 1e7;

export function show(value: unknown): string {
  return host.inspect(value, { breakLength: Number.POSITIVE_INFINITY, maxStringLength: 80, maxArrayLength: 20 });
}

/** A line for each position at which the rows differ. It stops at one more than is shown. */
export function differencesInOrder(
  actual: Values[],
  expected: Values[],
  names: readonly string[],
  tolerance: Tolerance,
): string[] {
  const lines: string[] = [];
  for (let i = 0; i < Math.max(actual.length, expected.length) && lines.length <= MAX_SHOWN; i++) {
    if (isSameValue(actual[i], expected[i], tolerance)) continue;
    lines.push(`Row ${i + 1}, ${describeDifference(actual[i], expected[i], names, tolerance)}`);
  }
  return lines;
}

/** A line for each of the first rows that only one side has. */
export function differencesInAnyOrder(
  actual: Values[],
  expected: Values[],
  names: readonly string[],
  tolerance: Tolerance,
): string[] {
  const { extra, missing } = unmatchedRows(actual, expected, tolerance);
  const lines: string[] = [];
  for (const row of extra.slice(0, MAX_SHOWN + 1)) {
    // A wrong row is shown beside the missing one that starts the same way.
    const index = names.length > 1 ? missing.findIndex((other) => isSameValue(row[0], other[0], tolerance)) : -1;
    const counterpart = index < 0 ? undefined : missing.splice(index, 1)[0];
    lines.push(describeDifference(row, counterpart, names, tolerance));
  }
  for (const row of missing.slice(0, MAX_SHOWN + 1)) lines.push(describeDifference(undefined, row, names, tolerance));
  return lines;
}

/** Rows that are equal within the tolerance nearly always have the same key. */
function roughKey(row: Values): string {
  return JSON.stringify(row, (_, value) => {
    if (typeof value === "number") return value.toPrecision(4);
    return typeof value === "bigint" ? String(value) : value;
  });
}

/** The rows of each list that the other lacks. A hash join pairs most of them, and the rest are tried one by one. */
function unmatchedRows(
  actual: Values[],
  expected: Values[],
  tolerance: Tolerance,
): { extra: Values[]; missing: Values[] } {
  const removeMatch = (candidates: Values[], row: Values): boolean => {
    const index = candidates.findLastIndex((other) => isSameValue(row, other, tolerance));
    if (index >= 0) candidates.splice(index, 1);
    return index >= 0;
  };
  const buckets = new Map<string, Values[]>();
  for (const row of expected) {
    const key = roughKey(row);
    const bucket = buckets.get(key) ?? [];
    bucket.push(row);
    buckets.set(key, bucket);
  }
  const unpaired = actual.filter((row) => !removeMatch(buckets.get(roughKey(row)) ?? [], row));
  const missing = [...buckets.values()].flat();
  if (unpaired.length * missing.length > MAX_PAIRWISE_COMPARISONS) return { extra: unpaired, missing };
  const extra = unpaired.filter((row) => !removeMatch(missing, row));
  return { extra, missing };
}

function describeDifference(
  actual: Values | undefined,
  expected: Values | undefined,
  names: readonly string[],
  tolerance: Tolerance,
): string {
  if (!actual) return `${show(expected)} is missing.`;
  if (!expected) return `${show(actual)} should not be there.`;
  const cells = names.flatMap((name, i) =>
    isSameValue(actual[i], expected[i], tolerance) ? [] : `\`${name}\` should be ${show(expected[i])}`,
  );
  const correction = cells.join(", ") || `it should be ${show(expected)}`;
  return `${show(actual)}: ${correction}.`;
}
