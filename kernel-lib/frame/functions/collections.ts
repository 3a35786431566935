import type { Column, ColumnList, ColumnOrName, Operand } from "../column/column.js";
import { invoke, type Keyword, keyword, value } from "./invoke.js";

/**
 * How many elements an array or a map has.
 *
 * @example
 * F.size("Tags");
 */
export function size(column: ColumnOrName): Column {
  return invoke("size", column);
}

/**
 * Whether an array holds a value.
 *
 * @example
 * F.array_contains("Tags", "sale");
 */
export function array_contains(column: ColumnOrName, sought: Operand): Column {
  return invoke("array_contains", column, value(sought));
}

/**
 * An array's element, counted from 1 or from -1 at the end, or a map's value.
 *
 * @example
 * F.element_at("Tags", -1);
 */
export function element_at(column: ColumnOrName, key: Operand): Column {
  return invoke("element_at", column, value(key));
}

/**
 * As `element_at`, with null beyond the array's end.
 *
 * @example
 * F.try_element_at("Tags", 3);
 */
export function try_element_at(column: ColumnOrName, key: ColumnOrName | number): Column {
  return invoke("try_element_at", column, key);
}

/**
 * An array's element, counted from 0, or null beyond its end.
 *
 * @example
 * F.get("Tags", 0);
 */
export function get(column: ColumnOrName, index: ColumnOrName | number): Column {
  return invoke("get", column, index);
}

/**
 * An array's smallest element.
 *
 * @example
 * F.array_min("Prices");
 */
export function array_min(column: ColumnOrName): Column {
  return invoke("array_min", column);
}

/**
 * An array's largest element.
 *
 * @example
 * F.array_max("Prices");
 */
export function array_max(column: ColumnOrName): Column {
  return invoke("array_max", column);
}

/**
 * An array in order, from the smallest unless `asc` is false.
 *
 * @example
 * F.sort_array("Prices", false);
 */
export function sort_array(column: ColumnOrName, asc?: Keyword<"asc", boolean>): Column {
  return invoke("sort_array", column, value(keyword(asc, "asc")));
}

/**
 * An array without its repeats.
 *
 * @example
 * F.array_distinct("Tags");
 */
export function array_distinct(column: ColumnOrName): Column {
  return invoke("array_distinct", column);
}

/**
 * An array's elements as one string, leaving out nulls.
 *
 * @example
 * F.array_join("Tags", ", ");
 */
export function array_join(
  column: ColumnOrName,
  separator: string,
  forNull?: Keyword<"null_replacement", string>,
): Column {
  return invoke("array_join", column, value(separator), value(keyword(forNull, "null_replacement")));
}

/**
 * A map of keys and values, given in turn.
 *
 * @example
 * F.lit("N"), F.lit("North"), F.lit("S"), F.lit("South");
 */
export function create_map(...columns: ColumnList): Column {
  return invoke("map", ...columns.flat());
}

/**
 * A map's keys, as an array.
 *
 * @example
 * F.map_keys("Prices");
 */
export function map_keys(column: ColumnOrName): Column {
  return invoke("map_keys", column);
}

/**
 * A map's values, as an array.
 *
 * @example
 * F.map_values("Prices");
 */
export function map_values(column: ColumnOrName): Column {
  return invoke("map_values", column);
}

/**
 * A row for each element of an array, or each entry of a map.
 *
 * @example
 * df.select("Order", F.explode("Items").alias("Item"));
 */
export function explode(column: ColumnOrName): Column {
  return invoke("explode", column);
}

/**
 * As `explode`, and a row of nulls where there is no element.
 *
 * @example
 * df.select("Order", F.explode_outer("Items"));
 */
export function explode_outer(column: ColumnOrName): Column {
  return invoke("explode_outer", column);
}

/**
 * As `explode`, with each element's position from 0.
 *
 * @example
 * df.select(F.posexplode("Items").alias("Line", "Item"));
 */
export function posexplode(column: ColumnOrName): Column {
  return invoke("posexplode", column);
}

/**
 * As `posexplode`, and a row of nulls where there is no element.
 *
 * @example
 * df.select(F.posexplode_outer("Items"));
 */
export function posexplode_outer(column: ColumnOrName): Column {
  return invoke("posexplode_outer", column);
}
