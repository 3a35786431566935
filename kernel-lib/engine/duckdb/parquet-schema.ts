import { type DuckDBType, DuckDBTypeId } from "@duckdb/node-api";
import { KindlabError, unsupported } from "../../errors/kindlab-error.js";
import * as types from "../../plan/data-type.js";
import { typeFromJson } from "../../plan/type-json.js";
import type { Database } from "./database.js";
import { literalPath, SPARK_SCHEMA_KEY } from "./parquet-sql.js";
import { quote } from "./sql-text.js";

const SIMPLE_TYPES: Partial<Record<DuckDBTypeId, types.DataType>> = {
  [DuckDBTypeId.SQLNULL]: types.VOID,
  [DuckDBTypeId.BOOLEAN]: types.BOOLEAN,
  [DuckDBTypeId.TINYINT]: types.BYTE,
  [DuckDBTypeId.SMALLINT]: types.SHORT,
  [DuckDBTypeId.UTINYINT]: types.SHORT,
  [DuckDBTypeId.INTEGER]: types.INTEGER,
  [DuckDBTypeId.USMALLINT]: types.INTEGER,
  [DuckDBTypeId.BIGINT]: types.LONG,
  [DuckDBTypeId.UINTEGER]: types.LONG,
  [DuckDBTypeId.UBIGINT]: new types.DecimalType(20, 0),
  [DuckDBTypeId.FLOAT]: types.FLOAT,
  [DuckDBTypeId.DOUBLE]: types.DOUBLE,
  [DuckDBTypeId.VARCHAR]: types.STRING,
  [DuckDBTypeId.UUID]: types.STRING,
  [DuckDBTypeId.BLOB]: types.BINARY,
  [DuckDBTypeId.DATE]: types.DATE,
  [DuckDBTypeId.TIMESTAMP_TZ]: types.TIMESTAMP,
  [DuckDBTypeId.TIMESTAMP]: types.TIMESTAMP_NTZ,
  [DuckDBTypeId.TIMESTAMP_NS]: types.TIMESTAMP_NTZ,
};

/** The schema that Spark would read from a Parquet file. */
export async function parquetSchema(database: Database, path: string): Promise<types.StructType> {
  const inspect: Database["inspect"] = (sql) =>
    database.inspect(sql).catch(() => {
      throw new KindlabError(
        "FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER",
        `${path} is not a Parquet file, or is cut short.`,
      );
    });
  const file = literalPath(path);
  const footer = await inspect(
    `SELECT decode(value) FROM parquet_kv_metadata(${file}) WHERE key = encode(${quote(SPARK_SCHEMA_KEY)})`,
  );
  try {
    if (footer.rows.length > 0) return typeFromJson(JSON.parse(String(footer.rows[0][0]))) as types.StructType;
  } catch {
    // A type that is unknown here is named below, with its column.
  }

  const { names, types: found } = await inspect(
    `SELECT * FROM read_parquet(${file}, hive_partitioning = false) LIMIT 0`,
  );
  // The old 96-bit timestamps are instants, though nothing in the file says so.
  const { rows: legacy } = await inspect(`SELECT 1 FROM parquet_schema(${file}) WHERE type = 'INT96'`);
  const convert = (type: DuckDBType, column: string): types.DataType => {
    if (type.typeId === DuckDBTypeId.TIMESTAMP && legacy.length > 0) return types.TIMESTAMP;
    if (type.typeId === DuckDBTypeId.DECIMAL) return new types.DecimalType(type.width, type.scale);
    if (type.typeId === DuckDBTypeId.LIST) return new types.ArrayType(convert(type.valueType, column));
    if (type.typeId === DuckDBTypeId.MAP)
      return new types.MapType(convert(type.keyType, column), convert(type.valueType, column));
    if (type.typeId === DuckDBTypeId.STRUCT) {
      return new types.StructType(
        type.entryNames.map((name, i) => new types.StructField(name, convert(type.entryTypes[i], column))),
      );
    }
    const simple = SIMPLE_TYPES[type.typeId];
    if (simple) return simple;
    throw unsupported(
      `The type ${type} of column \`${column}\` in ${path}`,
      "Save that column as text or as a number.",
    );
  };
  return new types.StructType(names.map((name, i) => new types.StructField(name, convert(found[i], name))));
}
