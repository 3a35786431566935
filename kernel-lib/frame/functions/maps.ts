import type { Column, ColumnList, ColumnOrName, Operand } from "../column/column.js";
import { invoke, value } from "./invoke.js";

/**
 * A struct from names and values in turn.
 *
 * @example
 * F.lit("city"), "City";
 */
export function named_struct(...columns: ColumnList): Column {
  return invoke("named_struct", ...columns.flat());
}

/**
 * One map with the entries of all. No key may repeat.
 *
 * @example
 * F.map_concat("Defaults", "Extras");
 */
export function map_concat(...columns: ColumnList): Column {
  return invoke("map_concat", ...columns.flat());
}

/**
 * Whether a map has this key.
 *
 * @example
 * F.map_contains_key("Prices", "tea");
 */
export function map_contains_key(map: ColumnOrName, key: Operand): Column {
  return invoke("map_contains_key", map, value(key));
}

/**
 * A map as an array of structs with `key` and `value`.
 *
 * @example
 * F.map_entries("Prices");
 */
export function map_entries(map: ColumnOrName): Column {
  return invoke("map_entries", map);
}

/**
 * A map from an array of keys and one of values.
 *
 * @example
 * F.map_from_arrays("Items", "Prices");
 */
export function map_from_arrays(keys: ColumnOrName, values: ColumnOrName): Column {
  return invoke("map_from_arrays", keys, values);
}

/**
 * A map from an array of structs with two fields.
 *
 * @example
 * F.map_from_entries("Pairs");
 */
export function map_from_entries(entries: ColumnOrName): Column {
  return invoke("map_from_entries", entries);
}

/**
 * A map from text such as "a:1,b:2".
 *
 * @example
 * F.str_to_map("Settings");
 */
export function str_to_map(text: ColumnOrName, betweenPairs?: ColumnOrName, insidePair?: ColumnOrName): Column {
  return invoke("str_to_map", text, betweenPairs, insidePair);
}
