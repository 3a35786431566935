import {
  ArrayType,
  BOOLEAN,
  BYTE,
  type DataType,
  DOUBLE,
  INTEGER,
  MapType,
  StructField,
  StructType,
} from "./data-type.js";

const INTEGRAL_BITS: Partial<Record<DataType["kind"], number>> = { byte: 8, short: 16, integer: 32, long: 64 };

/** The width of an integral type, and 0 for any other. */
export function integralBits(type: DataType): number {
  return INTEGRAL_BITS[type.kind] ?? 0;
}

export function isIntegral(type: DataType): boolean {
  return integralBits(type) > 0;
}

export function isFloating(type: DataType): boolean {
  return type.kind === "float" || type.kind === "double";
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === "decimal";
}

export function isTemporal(type: DataType): boolean {
  return type.kind === "date" || type.kind === "timestamp" || type.kind === "timestamp_ntz";
}

/** Whether a value is a single thing, and not an array, map, struct, vector or matrix. */
export function isScalar(type: DataType): boolean {
  return !["array", "map", "struct", "vector", "matrix"].includes(type.kind);
}

/** Whether values can be compared and sorted. Only maps cannot. */
export function isOrderable(type: DataType): boolean {
  if (type.kind === "array") return isOrderable(type.elementType);
  if (type.kind === "struct") return type.fields.every((field) => isOrderable(field.dataType));
  return type.kind !== "map";
}

/** How Spark stores a vector, which also decides how vectors sort. `type` is 0 for sparse and 1 for dense. */
export const VECTOR_STORAGE = new StructType([
  new StructField("type", BYTE, false),
  new StructField("size", INTEGER),
  new StructField("indices", new ArrayType(INTEGER, false)),
  new StructField("values", new ArrayType(DOUBLE, false)),
]);

/** How Spark stores a matrix. */
export const MATRIX_STORAGE = new StructType([
  new StructField("type", BYTE, false),
  new StructField("numRows", INTEGER, false),
  new StructField("numCols", INTEGER, false),
  new StructField("colPtrs", new ArrayType(INTEGER, false)),
  new StructField("rowIndices", new ArrayType(INTEGER, false)),
  new StructField("values", new ArrayType(DOUBLE, false)),
  new StructField("isTransposed", BOOLEAN, false),
]);

/** The type as Spark reads it from any file, where whatever was promised, a value may be missing. */
export function asNullable(type: DataType): DataType {
  if (type.kind === "array") return new ArrayType(asNullable(type.elementType));
  if (type.kind === "map") return new MapType(asNullable(type.keyType), asNullable(type.valueType));
  if (type.kind !== "struct") return type;
  return new StructType(type.fields.map((it) => new StructField(it.name, asNullable(it.dataType), true, it.metadata)));
}
