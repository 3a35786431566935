import type { NumberKind } from "../../../core/plan/column-batch.js";
import type { DataType, DecimalType } from "../../../core/plan/data-type.js";
import { fieldName } from "../../../query/functions/sql-forms/struct-sql.js";
import { storageOf, typeName } from "../sql-text.js";
import { duckdb, type LogicalType, type Vector } from "./bindings.js";

type NumberArray = Int8Array | Int16Array | Int32Array | Float32Array | Float64Array;

interface NumberArrayType {
  new (buffer: ArrayBuffer, offset: number, length: number): NumberArray;
  new (values: ArrayLike<number>): NumberArray;
  readonly BYTES_PER_ELEMENT: number;
}

export const NUMBER_ARRAYS: Record<NumberKind, NumberArrayType> = {
  byte: Int8Array,
  short: Int16Array,
  integer: Int32Array,
  float: Float32Array,
  double: Float64Array,
};

/** DuckDB keeps a decimal's digits in the smallest integer that holds them. */
export function decimalBytes({ precision }: DecimalType): number {
  if (precision <= 4) return 2;
  if (precision <= 9) return 4;
  return precision <= 18 ? 8 : 16;
}

/** A `list_entry_t` is two 64-bit numbers: where the list's items start in the child vector, and how many there are. */
export const LIST_ENTRY_WORDS = 4;
export const LIST_LENGTH_WORD = 2;

/** The size of a validity mask, which has a bit for each row, in 64-bit words. */
export function validityBytes(rowCount: number): number {
  return Math.ceil(rowCount / 64) * 8;
}

/** The fields of the struct that holds ML vectors. See `VECTOR_STORAGE`. */
export function mlVectorFields(
  vector: Vector,
): Record<"kindField" | "sizeField" | "indexField" | "valueField", Vector> {
  return {
    kindField: duckdb.struct_vector_get_child(vector, 0),
    sizeField: duckdb.struct_vector_get_child(vector, 1),
    indexField: duckdb.struct_vector_get_child(vector, 2),
    valueField: duckdb.struct_vector_get_child(vector, 3),
  };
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
