import { fieldName } from "../../functions/entries/nested.js";
import type { DataType, StructType } from "../../plan/data-type.js";
import { typeToJson } from "../../plan/type-json.js";
import { quote, storageOf, typeName } from "./sql-text.js";

/** Where Spark keeps its schema in a file's footer. It alone tells a vector from a struct. */
export const SPARK_SCHEMA_KEY = "org.apache.spark.sql.parquet.row.metadata";

/** A file's own names are the only ones that reach SQL. */
export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A path that DuckDB will not read as a glob. */
export function literalPath(path: string): string {
  return quote(path.replace(/[[*?]/g, "[$&]"));
}

/** Converts between a file, where fields have names and instants a zone, and the engine, where neither does. */
export function convertValue(value: string, type: DataType, direction: "read" | "write", depth = 0): string {
  const isRead = direction === "read";
  const inner = (part: string, partType: DataType): string => convertValue(part, partType, direction, depth + 1);
  const each = (list: string, itemType: DataType): string =>
    `list_transform(${list}, lambda item${depth}: ${inner(`item${depth}`, itemType)})`;

  if (type.kind === "timestamp") return `${isRead ? "make_timestamp" : "make_timestamptz"}(epoch_us(${value}))`;
  if (type.kind === "array") return each(value, type.elementType);
  if (type.kind === "map")
    return `map(${each(`map_keys(${value})`, type.keyType)}, ${each(`map_values(${value})`, type.valueType)})`;
  const fields = storageOf(type)?.fields.map(({ name, dataType }, i) => {
    const [from, to] = isRead ? [name, fieldName(i)] : [fieldName(i), name];
    return `${identifier(to)} := ${inner(`struct_extract(${value}, ${quote(from)})`, dataType)}`;
  });
  return fields
    ? `CASE WHEN ${value} IS NOT NULL THEN struct_pack(${fields.join(", ")}) END`
    : `CAST(${value} AS ${typeName(type)})`;
}

/** The statement that writes a SELECT of `f0`, `f1`… as one file. */
export function copyToParquet(select: string, schema: StructType, path: string, compression: string): string {
  const items = schema.fields.map(
    ({ name, dataType }, i) => `${convertValue(`written.f${i}`, dataType, "write")} AS ${identifier(name)}`,
  );
  const footer = `{${quote(SPARK_SCHEMA_KEY)}: encode(${quote(JSON.stringify(typeToJson(schema)))})}`;
  const options = `FORMAT parquet, COMPRESSION ${quote(compression)}, KV_METADATA ${footer}`;
  return `COPY (SELECT ${items.join(", ")} FROM (${select}) AS written) TO ${quote(path)} (${options})`;
}
