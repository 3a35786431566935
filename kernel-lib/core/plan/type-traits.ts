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

interface TypeTraits {
  /** Spark's own grouping of its types. A `udt` is a user-defined type, which is stored as a struct. */
  readonly family: "integral" | "floating" | "decimal" | "datetime" | "interval" | "complex" | "udt" | "other";
  /** The width of an integral type. */
  readonly bits?: number;
}

const TYPE_TRAITS: Record<DataType["kind"], TypeTraits> = {
  void: { family: "other" },
  boolean: { family: "other" },
  string: { family: "other" },
  binary: { family: "other" },
  byte: { family: "integral", bits: 8 },
  short: { family: "integral", bits: 16 },
  integer: { family: "integral", bits: 32 },
  long: { family: "integral", bits: 64 },
  float: { family: "floating" },
  double: { family: "floating" },
  decimal: { family: "decimal" },
  date: { family: "datetime" },
  timestamp: { family: "datetime" },
  timestamp_ntz: { family: "datetime" },
  interval: { family: "interval" },
  array: { family: "complex" },
  map: { family: "complex" },
  struct: { family: "complex" },
  vector: { family: "udt" },
  matrix: { family: "udt" },
};

/** The width of an integral type, and 0 for any other. */
export function integralBits(type: DataType): number {
  return TYPE_TRAITS[type.kind].bits ?? 0;
}

export function isIntegral(type: DataType): boolean {
  return TYPE_TRAITS[type.kind].family === "integral";
}

export function isFloating(type: DataType): boolean {
  return TYPE_TRAITS[type.kind].family === "floating";
}

export function isNumeric(type: DataType): boolean {
  const { family } = TYPE_TRAITS[type.kind];
  return family === "integral" || family === "floating" || family === "decimal";
}

export function isTemporal(type: DataType): boolean {
  return TYPE_TRAITS[type.kind].family === "datetime";
}

/** Whether a value is a single thing, and not an array, map, struct, vector or matrix. */
export function isScalar(type: DataType): boolean {
  const { family } = TYPE_TRAITS[type.kind];
  return family !== "complex" && family !== "udt";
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
