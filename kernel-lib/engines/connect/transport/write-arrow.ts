import * as arrow from "@uwdata/flechette";
import type { DataType, StructField, StructType } from "../../../core/plan/data-type.js";
import { MATRIX_STORAGE, VECTOR_STORAGE } from "../../../core/plan/type-traits.js";
import { entriesOfMap, intervalMicros, matrixFields, microsOf } from "../../../core/values/engine-values.js";
import type { DenseMatrix } from "../../../core/values/matrix.js";
import { unscaledDecimal } from "../../../core/values/unscaled-decimal.js";
import { SparseVector, type Vector } from "../../../core/values/vector.js";

/** The types whose JavaScript values flechette takes as they are. */
const PLAIN_TYPES = {
  boolean: arrow.bool,
  byte: arrow.int8,
  short: arrow.int16,
  integer: arrow.int32,
  long: arrow.int64,
  float: arrow.float32,
  double: arrow.float64,
  string: arrow.utf8,
  binary: arrow.binary,
  date: arrow.dateDay,
} satisfies Partial<Record<DataType["kind"], () => arrow.DataType>>;

/** Columns of exact values as one Arrow stream. Fields are numbered: Spark takes their names from the schema beside it. */
export function writeArrow({ fields }: StructType, columns: readonly (readonly unknown[])[]): Uint8Array {
  const children = fields.map(({ dataType }, i) => {
    const values = dataType.kind in PLAIN_TYPES ? columns[i] : columns[i].map((value) => arrowValue(value, dataType));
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

const fieldsOf = (fields: readonly StructField[], physical: boolean): arrow.Field[] =>
  fields.map(({ dataType, nullable }, i) => arrow.field(String(i), arrowType(dataType, physical), nullable));

/** With `physical`, times are plain integers of the same layout, since flechette builds its own through doubles. */
function arrowType(type: DataType, physical: boolean): arrow.DataType {
  switch (type.kind) {
    case "void":
      return arrow.nullType();
    case "decimal":
      return arrow.decimal128(type.precision, type.scale);
    case "timestamp":
    case "timestamp_ntz": {
      const timeZone = type.kind === "timestamp" ? "UTC" : null;
      return physical ? arrow.int64() : arrow.timestamp(arrow.TimeUnit.MICROSECOND, timeZone);
    }
    case "interval":
      if (type.inMonths) return physical ? arrow.int32() : arrow.interval(arrow.IntervalUnit.YEAR_MONTH);
      return physical ? arrow.int64() : arrow.duration(arrow.TimeUnit.MICROSECOND);
    case "array":
      return arrow.list(arrow.field("element", arrowType(type.elementType, physical), type.containsNull));
    case "map":
      return arrow.map(
        arrow.field("key", arrowType(type.keyType, physical), false),
        arrow.field("value", arrowType(type.valueType, physical), type.valueContainsNull),
      );
    case "struct":
      return arrow.struct(fieldsOf(type.fields, physical));
    case "vector":
      return arrowType(VECTOR_STORAGE, physical);
    case "matrix":
      return arrowType(MATRIX_STORAGE, physical);
    default:
      return PLAIN_TYPES[type.kind]();
  }
}

/** A value as flechette takes it. An array serves as a struct, whose fields are named 0, 1… */
function arrowValue(value: unknown, type: DataType): unknown {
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
      return (value as unknown[]).map((item) => arrowValue(item, type.elementType));
    case "map":
      return entriesOfMap(value).map(([key, item]) => [
        arrowValue(key, type.keyType),
        arrowValue(item, type.valueType),
      ]);
    case "struct":
      return [...(value as Iterable<unknown>)].map((item, i) => arrowValue(item, type.fields[i].dataType));
    case "vector":
      return value instanceof SparseVector
        ? [0, value.size, value.indices, value.values]
        : [1, null, null, (value as Vector).values];
    case "matrix":
      return matrixFields(value as DenseMatrix);
    case "void":
    case "boolean":
    case "byte":
    case "short":
    case "integer":
    case "long":
    case "float":
    case "double":
    case "string":
    case "binary":
    case "date":
      return value;
  }
}
