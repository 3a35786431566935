import type { DataType } from "../plan/data-type.js";
import { isScalar } from "../plan/type-traits.js";
import type { SqlWriter } from "./definition.js";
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

/** The list in Spark's order for elements of this type. */
export function sortedList(
  list: string,
  element: DataType,
  sql: SqlWriter,
  { descending = false, nullsFirst = false } = {},
): string {
  const order = `'${descending ? "DESC" : "ASC"}', 'NULLS ${nullsFirst ? "FIRST" : "LAST"}'`;
  if (isScalar(element)) return `list_sort(${list}, ${order})`;
  return sql.once([list], (items) => {
    const keys = `list_transform(${items}, lambda sorted: ${orderKey("sorted", element)})`;
    return `list_select(${items}, list_grade_up(${keys}, ${order}))`;
  });
}

/** The least or the greatest of a list's elements that are not null. */
export function extremeOf(end: "min" | "max", list: string, element: DataType, sql: SqlWriter): string {
  if (isScalar(element)) return `list_${end}(${list})`;
  return `list_extract(${sortedList(list, element, sql, { descending: end === "max" })}, 1)`;
}
