import { KindlabError } from "../../core/errors/kindlab-error.js";
import { type DataType, DOUBLE, StructField, StructType, VECTOR } from "../../core/plan/data-type.js";
import type { Row } from "../../core/values/row.js";
import { DenseVector, isVector } from "../../core/values/vector.js";
import type { SavedContent } from "./saved-stage.js";

/** A `data` table of one row, in which an array is a vector and a number a double. */
export function vectorData(values: Record<string, number | readonly number[]>): SavedContent {
  const typeOf = (value: unknown): DataType => (typeof value === "number" ? DOUBLE : VECTOR);
  const schema = new StructType(
    Object.entries(values).map(([name, value]) => new StructField(name, typeOf(value), typeof value !== "number")),
  );
  return {
    tables: {
      data: { schema, rows: [Object.values(values).map((it) => (typeof it === "number" ? it : new DenseVector(it)))] },
    },
  };
}

/** A column of a saved row, once it has passed a test. */
export function savedValue<Value>(row: Row | undefined, column: string, isValid: (value: never) => boolean): Value {
  const value = row?.[column];
  if (value !== undefined && value !== null && isValid(value as never)) return value;
  throw new KindlabError("INVALID_ARGUMENT", `column \`${column}\` of its data is missing or damaged.`);
}

/** A saved vector's values. With `size`, it must have that many. */
export function savedVector(row: Row | undefined, column: string, size?: number): number[] {
  return savedValue<DenseVector>(
    row,
    column,
    (value: unknown) => isVector(value) && value.size === (size ?? value.size),
  ).toArray();
}
