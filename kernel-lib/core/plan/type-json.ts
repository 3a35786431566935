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

const ATOMIC = new Map(
  Object.values(types).flatMap((it) => (it instanceof types.AtomicType ? [[it.kind as string, it] as const] : [])),
);

export function typeToJson(type: types.DataType): TypeJson {
  switch (type.kind) {
    case "array":
      return { type: "array", elementType: typeToJson(type.elementType), containsNull: type.containsNull };
    case "map": {
      const [keyType, valueType] = [type.keyType, type.valueType].map(typeToJson);
      return { type: "map", keyType, valueType, valueContainsNull: type.valueContainsNull };
    }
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
    case "matrix": {
      const [name, storage] = type.kind === "vector" ? ["VectorUDT", VECTOR_STORAGE] : ["MatrixUDT", MATRIX_STORAGE];
      return {
        type: "udt",
        class: `org.apache.spark.ml.linalg.${name}`,
        pyClass: `pyspark.ml.linalg.${name}`,
        sqlType: typeToJson(storage),
      };
    }
    default:
      return type.typeName();
  }
}

/** Throws a TypeError for JSON that is not one of the types here. */
export function typeFromJson(json: TypeJson): types.DataType {
  if (typeof json === "string") {
    const [, start, end] = /^interval (\w+)(?: to (\w+))?$/.exec(json) ?? [];
    if (start) return new types.IntervalType(start as types.IntervalField, end as types.IntervalField);
    const decimal = /^decimal\((\d+),\s*(\d+)\)$/.exec(json);
    const type = decimal
      ? new types.DecimalType(Number(decimal[1]), Number(decimal[2]))
      : ATOMIC.get(json.replace(/^(var)?char\(\d+\)$/, "string"));
    if (type) return type;
  } else if (json.type === "array") {
    return new types.ArrayType(typeFromJson(json.elementType), json.containsNull);
  } else if (json.type === "map") {
    return new types.MapType(typeFromJson(json.keyType), typeFromJson(json.valueType), json.valueContainsNull);
  } else if (json.type === "struct") {
    return new types.StructType(
      json.fields.map((it) => new types.StructField(it.name, typeFromJson(it.type), it.nullable, it.metadata)),
    );
  } else if (json.type === "udt") {
    if (json.class?.endsWith("linalg.VectorUDT")) return types.VECTOR;
    return json.class?.endsWith("linalg.MatrixUDT") ? types.MATRIX : typeFromJson(json.sqlType);
  }
  throw new TypeError(`${JSON.stringify(json)} is not a supported type.`);
}
