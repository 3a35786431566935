import type { DataType } from "../plan/data-type.js";
import { fieldName } from "./entries/nested.js";

/** A value that DuckDB orders as Spark orders this one. Inside arrays and structs, Spark puts nulls first and DuckDB last. */
export function orderKey(value: string, type: DataType, depth = 0): string {
  const part = (inner: string, of: DataType): string => `row(${inner} IS NOT NULL, ${orderKey(inner, of, depth + 1)})`;
  if (type.kind === "array")
    return `list_transform(${value}, lambda part${depth}: ${part(`part${depth}`, type.elementType)})`;
  if (type.kind !== "struct" || type.length === 0) return value;
  const fields = type.fields.map((field, i) => part(`struct_extract(${value}, '${fieldName(i)}')`, field.dataType));
  return `CASE WHEN ${value} IS NOT NULL THEN row(${fields.join(", ")}) END`;
}
