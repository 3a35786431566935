import { unsupported } from "../../errors/kindlab-error.js";
import type { DataType } from "../../plan/data-type.js";
import { typeToJson } from "../../plan/type-json.js";
import { Column, type ColumnOrName } from "../column.js";
import { invoke, value } from "./invoke.js";

function refuseOptions(name: string, options: object | undefined): void {
  const [first] = Object.keys(options ?? {});
  if (first)
    throw unsupported(
      `The option ${first} of ${name}`,
      "Keep the field as a string, and convert it with to_date or date_format.",
    );
}

/**
 * JSON text as a struct, an array or a map. A field that does not fit its type is null.
 *
 * @example
 * records.select(F.from_json(F.col("value").cast("string"), "id INT, total DOUBLE").alias("order")).select("order.*");
 */
export function from_json(
  column: ColumnOrName,
  schema: DataType | string | Column,
  options?: Record<string, never>,
): Column {
  refuseOptions("from_json", options);
  return invoke(
    "from_json",
    column,
    value(typeof schema === "string" || schema instanceof Column ? schema : JSON.stringify(typeToJson(schema))),
  );
}

/**
 * A struct, an array or a map as JSON text. A struct's null fields are left out.
 *
 * @example
 * orders.select(F.to_json(F.struct("*")).alias("value"));
 */
export function to_json(column: ColumnOrName, options?: Record<string, never>): Column {
  refuseOptions("to_json", options);
  return invoke("to_json", column);
}
