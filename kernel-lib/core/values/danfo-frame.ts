import type { StructType } from "../plan/data-type.js";

/** A DataFrame or a Series of danfo. Its own fields are read, since a column named `values` or `index` hides the getter. */
export interface DanfoFrame {
  readonly $columns: readonly string[];
  readonly $dtypes: readonly string[];
  readonly $index: readonly unknown[];
  readonly $data: readonly unknown[];
  readonly $isSeries: boolean;
}

export function isDanfoFrame(value: unknown): value is DanfoFrame {
  return (
    typeof value === "object" &&
    value !== null &&
    ["$columns", "$dtypes", "$index", "$data"].every((name) => Array.isArray((value as Record<string, unknown>)[name]))
  );
}

/** The rows as arrays. danfo marks a missing value as null, undefined or NaN, and with `keepsNaN` only the first two. */
export function rowsOfFrame(
  { $data, $isSeries }: DanfoFrame,
  count = Number.POSITIVE_INFINITY,
  keepsNaN = false,
): unknown[][] {
  const present = (value: unknown): unknown =>
    value === undefined || (!keepsNaN && Number.isNaN(value)) ? null : value;
  return $data.slice(0, count).map((row) => ($isSeries ? [row] : (row as unknown[])).map(present));
}

/** Spark's types for each frame that `toDanfo` made. danfo has five types of its own, too few to carry them. */
export const ORIGINAL_SCHEMAS: WeakMap<DanfoFrame, StructType> = new WeakMap();
