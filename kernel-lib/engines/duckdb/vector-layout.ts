import duckdb, { type LogicalType } from "@duckdb/node-bindings";
import type { DataType, DecimalType } from "../../core/plan/data-type.js";
import { fieldName } from "../../query/functions/entries/nested.js";
import { storageOf, typeName } from "./sql-text.js";

type NumberArray = Int8Array | Int16Array | Int32Array | Float32Array | Float64Array;

interface NumberArrayType {
  new (buffer: ArrayBuffer, offset: number, length: number): NumberArray;
  new (values: ArrayLike<number>): NumberArray;
  readonly BYTES_PER_ELEMENT: number;
}

export type NumberKind = "byte" | "short" | "integer" | "float" | "double";

export const NUMBER_ARRAYS: Record<NumberKind, NumberArrayType> = {
  byte: Int8Array,
  short: Int16Array,
  integer: Int32Array,
  float: Float32Array,
  double: Float64Array,
};

/** DuckDB keeps a decimal's digits in the smallest integer that holds them. */
export function decimalBytes({ precision }: DecimalType): number {
  return precision <= 4 ? 2 : precision <= 9 ? 4 : precision <= 18 ? 8 : 16;
}

export function logicalType(type: DataType): LogicalType {
  if (type.kind === "decimal") return duckdb.create_decimal_type(type.precision, type.scale);
  if (type.kind === "array") return duckdb.create_list_type(logicalType(type.elementType));
  if (type.kind === "map") return duckdb.create_map_type(logicalType(type.keyType), logicalType(type.valueType));
  const fields = storageOf(type)?.fields;
  if (!fields) return duckdb.create_logical_type(duckdb.Type[typeName(type) as keyof typeof duckdb.Type]);
  return duckdb.create_struct_type(
    fields.map((field) => logicalType(field.dataType)),
    fields.map((_, i) => fieldName(i)),
  );
}
