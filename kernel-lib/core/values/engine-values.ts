import { unsupported } from "../errors/kindlab-error.js";
import type { DataType, DecimalType, IntervalType, MapType } from "../plan/data-type.js";
import { isUtcMidnight, MS_PER_DAY, marked } from "./date-kinds.js";
import { orderedEntries, orderedObject } from "./key-order.js";
import { DenseMatrix } from "./matrix.js";

// Conversions between JavaScript's values and the physical forms that DuckDB and Arrow share.
// An `exact` value loses no digit, and is for another engine.

/** A long from a column seen as 32-bit words, low word first. It is a bigint only beyond 2^53. */
export function longValue(words: Int32Array, row: number): number | bigint {
  const low = words[2 * row] >>> 0;
  const high = words[2 * row + 1];
  const value = high * 2 ** 32 + low;
  return Number.isSafeInteger(value) ? value : (BigInt(high) << 32n) + BigInt(low);
}

export function decimalValue(unscaled: number | bigint, { scale }: DecimalType, exact: boolean): number | string {
  const text = `${unscaled}e-${scale}`;
  return exact ? text : Number(text);
}

function dateAt(milliseconds: number): Date {
  const date = new Date(milliseconds);
  if (!Number.isNaN(date.getTime())) return date;
  throw unsupported("A date more than 270,000 years from now as a JavaScript Date", "Cast it to a string.");
}

export const dateOfDays = (days: number): Date => marked(dateAt(days * MS_PER_DAY), "date");
export const daysOfDate = (date: Date): number => Math.floor(date.getTime() / MS_PER_DAY);

export function timestampValue(micros: bigint, { kind }: DataType, exact: boolean): Date | bigint {
  if (exact) return micros;
  // Division of bigints truncates, and a time before 1970 must round down.
  const milliseconds = (micros < 0n ? micros - 999n : micros) / 1000n;
  const date = dateAt(Number(milliseconds));
  if (kind === "timestamp_ntz") return marked(date, kind);
  // Only at midnight could a timestamp be taken for a day.
  return isUtcMidnight(date) ? marked(date, "timestamp") : date;
}

export const microsOf = (value: Date | bigint): bigint =>
  typeof value === "bigint" ? value : BigInt(value.getTime()) * 1000n;

/** An interval is its months, or its milliseconds, which is what subtracting two Dates gives. */
export function intervalValue(stored: number | bigint, { inMonths }: IntervalType, exact: boolean): number | bigint {
  if (inMonths) return Number(stored);
  return exact ? BigInt(stored) : Number(stored) / 1000;
}

export const intervalMicros = (value: number | bigint): bigint =>
  typeof value === "bigint" ? value : BigInt(Math.round(value * 1000));

export function mapValue(entries: readonly (readonly [unknown, unknown])[], { keyType }: MapType): object {
  return keyType.kind === "string" ? orderedObject(entries as [string, unknown][]) : new Map(entries);
}

export const entriesOfMap = (map: object): [unknown, unknown][] =>
  map instanceof Map ? [...map] : orderedEntries(map as Record<string, unknown>);

/** The fields of `MATRIX_STORAGE`. */
type MatrixFields = [
  isDense: number,
  numRows: number,
  numCols: number,
  colPtrs: number[],
  rowIndices: number[],
  values: number[],
  isTransposed: boolean,
];

/** A matrix from the fields of Spark's struct. A sparse one, which is in compressed columns, is made dense. */
export function matrixValue(fields: readonly unknown[]): DenseMatrix {
  const [isDense, numRows, numCols, colPtrs, rowIndices, values, isTransposed] = fields as MatrixFields;
  if (isDense) return new DenseMatrix(numRows, numCols, values, isTransposed);
  const dense = new Float64Array(numRows * numCols);
  const height = isTransposed ? numCols : numRows;
  for (let column = 0; column + 1 < colPtrs.length; column++) {
    for (let at = colPtrs[column]; at < colPtrs[column + 1]; at++) dense[column * height + rowIndices[at]] = values[at];
  }
  return new DenseMatrix(numRows, numCols, dense, isTransposed);
}

/** A matrix as the fields of Spark's struct. */
export function matrixFields({ numRows, numCols, values, isTransposed }: DenseMatrix): unknown[] {
  return [1, numRows, numCols, null, null, values, isTransposed];
}
