import type { DataType } from "../../core/plan/data-type.js";
import { typeToJson } from "../../core/plan/type-json.js";
import { Column, type ColumnOrName } from "../column/column.js";
import { invoke, value } from "./invoke.js";

interface JsonOptions {
  dateFormat?: string;
  timestampFormat?: string;
}

function optionsMap(options: JsonOptions = {}): Column | undefined {
  const keysAndValues = Object.entries(options).flat();
  return keysAndValues.length ? invoke("map", ...keysAndValues.map(value)) : undefined;
}

/**
 * JSON text as a struct, an array or a map. A field that does not fit its type is null.
 *
 * @example
 * records.select(F.from_json(F.col("value").cast("string"), "id INT, total DOUBLE").alias("order")).select("order.*");
 */
export function from_json(column: ColumnOrName, schema: DataType | string | Column, options?: JsonOptions): Column {
  const isWritten = typeof schema === "string" || schema instanceof Column;
  const written = isWritten ? schema : JSON.stringify(typeToJson(schema));
  return invoke("from_json", column, value(written), optionsMap(options));
}

/**
 * A struct, an array or a map as JSON text. A struct's null fields are left out.
 *
 * @example
 * orders.select(F.to_json(F.struct("*")).alias("value"));
 */
export function to_json(column: ColumnOrName, options?: JsonOptions): Column {
  return invoke("to_json", column, optionsMap(options));
}

/**
 * What a path finds in JSON text, as text.
 *
 * @example
 * F.get_json_object("Order", "$.lines[0].item");
 */
export function get_json_object(column: ColumnOrName, path: string): Column {
  return invoke("get_json_object", column, value(path));
}

/**
 * A column of text for each of these fields of a JSON object.
 *
 * @example
 * F.json_tuple("Order", "id", "total");
 */
export function json_tuple(column: ColumnOrName, ...fields: string[]): Column {
  return invoke("json_tuple", column, ...fields.map(value));
}

/**
 * How many elements a JSON array has.
 *
 * @example
 * F.json_array_length("Lines");
 */
export function json_array_length(column: ColumnOrName): Column {
  return invoke("json_array_length", column);
}

/**
 * The keys of a JSON object.
 *
 * @example
 * F.json_object_keys("Order");
 */
export function json_object_keys(column: ColumnOrName): Column {
  return invoke("json_object_keys", column);
}
