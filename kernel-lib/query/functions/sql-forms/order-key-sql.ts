import type { DataType, StructType } from "../../../core/plan/data-type.js";
import { isFloating, isOrderable, isScalar } from "../../../core/plan/type-traits.js";
import type { SqlWriter } from "../definition.js";
import { fieldName, packStruct } from "./struct-sql.js";

/** A value that DuckDB orders as Spark orders this one. Inside arrays and structs, Spark puts nulls first and DuckDB last. */
export function orderKey(value: string, type: DataType, depth = 0): string {
  const part = (inner: string, of: DataType): string => `row(${inner} IS NOT NULL, ${orderKey(inner, of, depth + 1)})`;
  if (type.kind === "array") {
    return `list_transform(${value}, lambda part${depth}: ${part(`part${depth}`, type.elementType)})`;
  }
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
  const direction = descending ? "DESC" : "ASC";
  const nulls = nullsFirst ? "FIRST" : "LAST";
  const order = `'${direction}', 'NULLS ${nulls}'`;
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

/** The form that all the values of a group share: a map has its entries sorted, and a zero has no sign. */
export function groupKey(value: string, type: DataType, depth = 0): string {
  if (isFloating(type)) return `(${value} + 0)`;
  if (isOrderable(type)) return value;
  const item = `part${depth}`;
  if (type.kind === "array") {
    return `list_transform(${value}, lambda ${item}: ${groupKey(item, type.elementType, depth + 1)})`;
  }
  if (type.kind === "map") {
    const entry = `row(${item}.key, ${groupKey(`struct_extract(${item}, 'value')`, type.valueType, depth + 1)})`;
    return `map_from_entries(list_sort(list_transform(map_entries(${value}), lambda ${item}: ${entry})))`;
  }
  const fields = (type as StructType).fields.map((field, i) =>
    groupKey(`struct_extract(${value}, '${fieldName(i)}')`, field.dataType, depth),
  );
  return `CASE WHEN ${value} IS NOT NULL THEN ${packStruct(fields)} END`;
}
