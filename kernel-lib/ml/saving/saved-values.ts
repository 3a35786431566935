import { KindlabError } from "../../core/errors/kindlab-error.js";
import { DOUBLE, StructField, StructType, VECTOR } from "../../core/plan/data-type.js";
import type { Row } from "../../core/values/row.js";
import { DenseVector, isVector } from "../../core/values/vector.js";
import type { SavedContent } from "./saved-stage.js";

/** A `data` table of one row, in which an array is a vector and a number a double. */
export function vectorData(values: Record<string, number | readonly number[]>): SavedContent {
  const fields = Object.entries(values).map(([name, value]) =>
    typeof value === "number" ? new StructField(name, DOUBLE, false) : new StructField(name, VECTOR),
  );
  const row = Object.values(values).map((value) => (typeof value === "number" ? value : new DenseVector(value)));
  return { tables: { data: { schema: new StructType(fields), rows: [row] } } };
}

/** A column of a saved row, once it has passed a test. */
export function savedValue<Value>(row: Row | undefined, column: string, isValid: (value: never) => boolean): Value {
  const value = row?.[column];
  if (value !== undefined && value !== null && isValid(value as never)) return value;
  throw new KindlabError("INVALID_ARGUMENT", `column \`${column}\` of its data is missing or damaged.`);
}

/** A saved vector's values. With `size`, it must have that many. */
export function savedVector(row: Row | undefined, column: string, size?: number): number[] {
  const fits = (value: unknown): boolean => isVector(value) && (size === undefined || value.size === size);
  return savedValue<DenseVector>(row, column, fits).toArray();
}
