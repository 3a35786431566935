import * as types from "./data-type.js";
import { MATRIX_STORAGE, VECTOR_STORAGE } from "./type-traits.js";

interface FieldJson {
  name: string;
  type: TypeJson;
  nullable: boolean;
  metadata?: types.Metadata;
}

/** A type as Spark writes it in JSON: in `schema.json()`, and in the footer of a Parquet file. */
export type TypeJson =
  | string
  | { type: "array"; elementType: TypeJson; containsNull: boolean }
  | { type: "map"; keyType: TypeJson; valueType: TypeJson; valueContainsNull: boolean }
  | { type: "struct"; fields: FieldJson[] }
  | { type: "udt"; class?: string; pyClass?: string; sqlType: TypeJson };

const ATOMIC_TYPES = Object.values(types).filter((it) => it instanceof types.AtomicType);

export function typeToJson(type: types.DataType): TypeJson {
  switch (type.kind) {
    case "array":
      return { type: "array", elementType: typeToJson(type.elementType), containsNull: type.containsNull };
    case "map":
      return {
        type: "map",
        keyType: typeToJson(type.keyType),
        valueType: typeToJson(type.valueType),
        valueContainsNull: type.valueContainsNull,
      };
    case "struct": {
      const fields = type.fields.map(({ name, dataType, nullable, metadata }) => ({
        name,
        type: typeToJson(dataType),
        nullable,
        metadata,
      }));
      return { type: "struct", fields };
    }
    case "vector":
      return udtJson("VectorUDT", VECTOR_STORAGE);
    case "matrix":
      return udtJson("MatrixUDT", MATRIX_STORAGE);
    case "void":
    case "boolean":
    case "byte":
    case "short":
    case "integer":
    case "long":
    case "float":
    case "double":
    case "decimal":
    case "string":
    case "binary":
    case "date":
    case "timestamp":
    case "timestamp_ntz":
    case "interval":
      return type.typeName();
  }
}

function udtJson(name: string, storage: types.StructType): TypeJson {
  return {
    type: "udt",
    class: `org.apache.spark.ml.linalg.${name}`,
    pyClass: `pyspark.ml.linalg.${name}`,
    sqlType: typeToJson(storage),
  };
}

/** Throws a TypeError for JSON that is not one of the types here. */
export function typeFromJson(json: TypeJson): types.DataType {
  const type = typeof json === "string" ? typeNamed(json) : complexTypeFromJson(json);
  if (type) return type;
  throw new TypeError(`${JSON.stringify(json)} is not a supported type.`);
}

function typeNamed(name: string): types.DataType | undefined {
  const [, start, end] = /^interval (\w+)(?: to (\w+))?$/.exec(name) ?? [];
  if (start) return new types.IntervalType(start as types.IntervalField, end as types.IntervalField);
  const [, precision, scale] = /^decimal\((\d+),\s*(\d+)\)$/.exec(name) ?? [];
  if (precision) return new types.DecimalType(Number(precision), Number(scale));
  if (/^(var)?char\(\d+\)$/.test(name)) return types.STRING;
  return ATOMIC_TYPES.find(({ kind }) => kind === name);
}

function complexTypeFromJson(json: Exclude<TypeJson, string>): types.DataType | undefined {
  switch (json.type) {
    case "array":
      return new types.ArrayType(typeFromJson(json.elementType), json.containsNull);
    case "map":
      return new types.MapType(typeFromJson(json.keyType), typeFromJson(json.valueType), json.valueContainsNull);
    case "struct":
      return new types.StructType(
        json.fields.map((it) => new types.StructField(it.name, typeFromJson(it.type), it.nullable, it.metadata)),
      );
    case "udt":
      if (json.class?.endsWith("linalg.VectorUDT")) return types.VECTOR;
      if (json.class?.endsWith("linalg.MatrixUDT")) return types.MATRIX;
      return typeFromJson(json.sqlType);
  }
}
