import type { DataType, StructType } from "../../core/plan/data-type.js";
import type { Literal } from "../../core/plan/expression.js";
import { MATRIX_STORAGE, VECTOR_STORAGE } from "../../core/plan/type-traits.js";
import { host } from "../../host/index.js";
import { fieldName } from "../../query/functions/sql-forms/struct-sql.js";

// The one place where values become SQL. Names never do: tables, columns and fields are all numbered.

export function quote(text: string): string {
  const literal = `'${text.replaceAll("'", "''")}'`;
  // A NUL would end the statement.
  return text.includes("\0") ? `(${literal.replaceAll("\0", "' || chr(0) || '")})` : literal;
}

const SIMPLE_TYPES = {
  void: "BOOLEAN",
  boolean: "BOOLEAN",
  byte: "TINYINT",
  short: "SMALLINT",
  integer: "INTEGER",
  long: "BIGINT",
  float: "FLOAT",
  double: "DOUBLE",
  string: "VARCHAR",
  binary: "BLOB",
  date: "DATE",
  timestamp: "TIMESTAMP",
  timestamp_ntz: "TIMESTAMP",
} as const;

/** The struct that holds a value of this type, if one does. */
export function storageOf(type: DataType): StructType | undefined {
  if (type.kind === "struct") return type;
  if (type.kind === "vector") return VECTOR_STORAGE;
  return type.kind === "matrix" ? MATRIX_STORAGE : undefined;
}

export function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision},${type.scale})`;
    case "interval":
      return type.inMonths ? "INTEGER" : "BIGINT";
    case "array":
      return `${typeName(type.elementType)}[]`;
    case "map":
      return `MAP(${typeName(type.keyType)}, ${typeName(type.valueType)})`;
    case "struct":
    case "vector":
    case "matrix": {
      const { fields } = storageOf(type) as StructType;
      const members = fields.map((field, i) => `${fieldName(i)} ${typeName(field.dataType)}`);
      return `STRUCT(${members.join(", ")})`;
    }
    default:
      return SIMPLE_TYPES[type.kind];
  }
}

export function literalSql({ value, type }: Literal): string {
  if (value === null) return `CAST(NULL AS ${typeName(type)})`;
  if (value instanceof Uint8Array) return `from_hex('${host.bytes.toText(value, "hex")}')`;
  if (type.kind === "date") return `(DATE '1970-01-01' + ${Number(value)})`;
  if (type.kind === "timestamp" || type.kind === "timestamp_ntz") {
    return `make_timestamp(CAST(${BigInt(value)} AS BIGINT))`;
  }
  const text = Object.is(value, -0) ? "-0.0" : String(value);
  return `CAST(${quote(text)} AS ${typeName(type)})`;
}
