import type { DataType, StructType } from "../../core/plan/data-type.js";
import { SPARK_SCHEMA_KEY } from "../../core/plan/parquet-file.js";
import { typeToJson } from "../../core/plan/type-json.js";
import { isFloating } from "../../core/plan/type-traits.js";
import { fieldName } from "../../query/functions/sql-forms/struct-sql.js";
import { quote, storageOf, typeName } from "./sql-text.js";

/** A file's own names are the only ones that reach SQL. */
function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A path that DuckDB will not read as a glob. */
export function literalPath(path: string): string {
  return quote(path.replace(/[[*?]/g, "[$&]"));
}

/** The error that stops a write with dictionary encoding at its first -0.0. */
const NEGATIVE_ZERO = "kindlab-negative-zero";

/** An engine's value as a file holds it, where fields have names and instants a zone. */
function storedValue(value: string, type: DataType, hasDictionary: boolean, depth = 0): string {
  const inner = (part: string, partType: DataType): string => storedValue(part, partType, hasDictionary, depth + 1);
  const each = (list: string, itemType: DataType): string =>
    `list_transform(${list}, lambda item${depth}: ${inner(`item${depth}`, itemType)})`;

  if (type.kind === "timestamp") return `make_timestamptz(epoch_us(${value}))`;
  if (type.kind === "array") return each(value, type.elementType);
  if (type.kind === "map") {
    return `map(${each(`map_keys(${value})`, type.keyType)}, ${each(`map_values(${value})`, type.valueType)})`;
  }
  const fields = storageOf(type)?.fields.map(
    ({ name, dataType }, i) =>
      `${identifier(name)} := ${inner(`struct_extract(${value}, ${quote(fieldName(i))})`, dataType)}`,
  );
  if (fields) return `CASE WHEN ${value} IS NOT NULL THEN struct_pack(${fields.join(", ")}) END`;
  const cast = `CAST(${value} AS ${typeName(type)})`;
  if (!hasDictionary || !isFloating(type)) return cast;
  return `CASE WHEN ${cast} = 0 AND signbit(${cast}) THEN error('${NEGATIVE_ZERO}') ELSE ${cast} END`;
}

/** The statement that writes a SELECT of `f0`, `f1`… as one file. */
function copyToParquet(
  select: string,
  schema: StructType,
  path: string,
  compression: string,
  hasDictionary: boolean,
): string {
  const items = schema.fields.map(
    ({ name, dataType }, i) => `${storedValue(`written.f${i}`, dataType, hasDictionary)} AS ${identifier(name)}`,
  );
  const footer = `{${quote(SPARK_SCHEMA_KEY)}: encode(${quote(JSON.stringify(typeToJson(schema)))})}`;
  const options = ["FORMAT parquet", `COMPRESSION ${quote(compression)}`, `KV_METADATA ${footer}`];
  if (!hasDictionary) options.push("DICTIONARY_SIZE_LIMIT 0");
  return `COPY (SELECT ${items.join(", ")} FROM (${select}) AS written) TO ${quote(path)} (${options.join(", ")})`;
}

/** Writes one file. `execute` compiles the rows' SELECT, passes it to `wrap`, and runs the statement that comes back. */
export async function writeParquetFile(
  execute: (wrap: (select: string) => string) => Promise<unknown>,
  schema: StructType,
  path: string,
  compression: string,
): Promise<void> {
  try {
    await execute((select) => copyToParquet(select, schema, path, compression, true));
  } catch (error) {
    // DuckDB's dictionaries take -0.0 and 0.0 for one value, so the rare table with a -0.0 is written without them.
    if (!(error as { engineMessage?: string }).engineMessage?.includes(NEGATIVE_ZERO)) throw error;
    await execute((select) => copyToParquet(select, schema, path, compression, false));
  }
}
