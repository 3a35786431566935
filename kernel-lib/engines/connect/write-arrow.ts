import * as arrow from "@uwdata/flechette";
import type { DataType, StructField, StructType } from "../../core/plan/data-type.js";
import { MATRIX_STORAGE, VECTOR_STORAGE } from "../../core/plan/type-traits.js";
import { entriesOfMap, intervalMicros, microsOf } from "../../core/values/engine-values.js";
import type { DenseMatrix } from "../../core/values/matrix.js";
import { unscaledDecimal } from "../../core/values/unscaled-decimal.js";
import { SparseVector, type Vector } from "../../core/values/vector.js";

const SIMPLE: Partial<Record<DataType["kind"], () => arrow.DataType>> = {
  ...{ boolean: arrow.bool, byte: arrow.int8, short: arrow.int16, integer: arrow.int32, long: arrow.int64 },
  ...{ float: arrow.float32, double: arrow.float64, string: arrow.utf8, binary: arrow.binary, date: arrow.dateDay },
};

/** Columns of exact values as one Arrow stream. Fields are numbered: Spark takes their names from the schema beside it. */
export function writeArrow({ fields }: StructType, columns: readonly (readonly unknown[])[]): Uint8Array {
  const children = fields.map(({ dataType }, i) => {
    const values = dataType.kind in SIMPLE ? columns[i] : columns[i].map((value) => stored(value, dataType));
    return arrow.columnFromArray(values as unknown[], arrowType(dataType, true), { useBigInt: true });
  });
  const schema = {
    version: arrow.Version.V5,
    endianness: arrow.Endianness.Little,
    fields: fieldsOf(fields, false),
    metadata: null,
  };
  return arrow.tableToIPC(new arrow.Table(schema, children), { format: "stream" }) as Uint8Array;
}

const fieldsOf = (fields: readonly StructField[], toBuild: boolean): arrow.Field[] =>
  fields.map(({ dataType, nullable }, i) => arrow.field(String(i), arrowType(dataType, toBuild), nullable));

/** With `toBuild`, a type of the same layout that flechette fills without loss. Its timestamps go through doubles. */
function arrowType(type: DataType, toBuild: boolean): arrow.DataType {
  switch (type.kind) {
    case "void":
      return arrow.nullType();
    case "decimal":
      return arrow.decimal128(type.precision, type.scale);
    case "timestamp":
    case "timestamp_ntz":
      return toBuild
        ? arrow.int64()
        : arrow.timestamp(arrow.TimeUnit.MICROSECOND, type.kind === "timestamp" ? "UTC" : null);
    case "interval":
      if (type.inMonths) return toBuild ? arrow.int32() : arrow.interval(arrow.IntervalUnit.YEAR_MONTH);
      return toBuild ? arrow.int64() : arrow.duration(arrow.TimeUnit.MICROSECOND);
    case "array":
      return arrow.list(arrow.field("element", arrowType(type.elementType, toBuild), type.containsNull));
    case "map":
      return arrow.map(
        arrow.field("key", arrowType(type.keyType, toBuild), false),
        arrow.field("value", arrowType(type.valueType, toBuild), type.valueContainsNull),
      );
    case "struct":
      return arrow.struct(fieldsOf(type.fields, toBuild));
    case "vector":
    case "matrix":
      return arrowType(type.kind === "vector" ? VECTOR_STORAGE : MATRIX_STORAGE, toBuild);
    default:
      return (SIMPLE[type.kind] as () => arrow.DataType)();
  }
}

/** A value as flechette takes it. An array serves as a struct, whose fields are named 0, 1… */
function stored(value: unknown, type: DataType): unknown {
  if (value === null || value === undefined) return null;
  switch (type.kind) {
    case "decimal":
      return unscaledDecimal(value as string, type.scale);
    case "timestamp":
    case "timestamp_ntz":
      return microsOf(value as bigint);
    case "interval":
      return type.inMonths ? value : intervalMicros(value as bigint);
    case "array":
      return (value as unknown[]).map((item) => stored(item, type.elementType));
    case "map":
      return entriesOfMap(value).map(([key, item]) => [stored(key, type.keyType), stored(item, type.valueType)]);
    case "struct":
      return [...(value as Iterable<unknown>)].map((item, i) => stored(item, type.fields[i].dataType));
    case "vector":
      return value instanceof SparseVector
        ? [0, value.size, value.indices, value.values]
        : [1, null, null, (value as Vector).values];
    case "matrix": {
      const { numRows, numCols, values, isTransposed } = value as DenseMatrix;
      return [1, numRows, numCols, null, null, values, isTransposed];
    }
    default:
      return value;
  }
}
