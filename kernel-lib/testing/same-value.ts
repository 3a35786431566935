import { isRow } from "../core/values/row.js";

export interface Tolerance {
  /** The share of the expected number by which the actual one may differ. 1e-5 unless given. */
  rtol?: number;
  /** What it may differ by besides. 1e-8 unless given. */
  atol?: number;
}

const hasParts = (value: unknown): value is object => (typeof value === "object" && value !== null) || isRow(value);

function partsOf(value: object): unknown[] {
  if (value instanceof Date) return [String(value.getTime())];
  if (Symbol.iterator in value && !(value instanceof Map)) return [...(value as Iterable<unknown>)];
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return entries.sort(([a], [b]) => (String(a) < String(b) ? -1 : 1));
}

/** Whether two values are equal all the way down. Fractions need only be close, and a Row equals an array or an object. */
export function isSameValue(actual: unknown, expected: unknown, { rtol = 1e-5, atol = 1e-8 }: Tolerance = {}): boolean {
  if (typeof actual === "number" && typeof expected === "number") {
    const areWhole = Number.isInteger(actual) && Number.isInteger(expected);
    return (
      actual === expected ||
      Object.is(actual, expected) ||
      (!areWhole && Number.isFinite(expected) && Math.abs(actual - expected) <= atol + rtol * Math.abs(expected))
    );
  }
  if (!hasParts(actual) || !hasParts(expected)) return actual === expected;
  if (actual instanceof Date !== expected instanceof Date || actual instanceof Promise) return false;
  // A Row is compared by position with an array, and by name with an object.
  const comparesByName = !(Symbol.iterator in expected || expected instanceof Date || actual instanceof Map);
  const actualParts = partsOf(comparesByName ? { ...actual } : actual);
  const expectedParts = partsOf(expected);
  if (actualParts.length !== expectedParts.length) return false;
  return actualParts.every((part, i) => isSameValue(part, expectedParts[i], { rtol, atol }));
}
