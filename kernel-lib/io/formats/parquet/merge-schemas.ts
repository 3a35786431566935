import { KindlabError } from "../../../core/errors/kindlab-error.js";
import {
  ArrayType,
  type DataType,
  DecimalType,
  MapType,
  StructField,
  StructType,
} from "../../../core/plan/data-type.js";
import { keyOf, pathOf } from "./spark-schema.js";

/** The fields of both, at any depth. As in Spark, a field's two types must be the same, but for a decimal's precision. */
export function mergeSchemas(known: StructType, added: StructType, fileName: string, parent = ""): StructType {
  const fields = new Map(known.fields.map((field) => [keyOf(field), field]));
  for (const field of added.fields) {
    const { name, dataType, nullable, metadata } = fields.get(keyOf(field)) ?? field;
    const merged = mergeTypes(dataType, field.dataType, fileName, pathOf(parent, name));
    fields.set(keyOf(field), new StructField(name, merged, nullable, metadata));
  }
  return new StructType(fields.values());
}

function mergeTypes(a: DataType, b: DataType, fileName: string, path: string): DataType {
  const merge = (first: DataType, second: DataType): DataType => mergeTypes(first, second, fileName, path);
  if (a === b) return a;
  if (a.kind === "struct" && b.kind === "struct") return mergeSchemas(a, b, fileName, path);
  if (a.kind === "array" && b.kind === "array") return new ArrayType(merge(a.elementType, b.elementType));
  if (a.kind === "map" && b.kind === "map") {
    return new MapType(merge(a.keyType, b.keyType), merge(a.valueType, b.valueType));
  }
  if (a.kind === "decimal" && b.kind === "decimal" && a.scale === b.scale) {
    return new DecimalType(Math.max(a.precision, b.precision), a.scale);
  }
  if (a.equals(b)) return a;
  throw new KindlabError(
    "CANNOT_MERGE_SCHEMAS",
    `Column \`${path}\` is ${b.sql} in ${fileName}, and ${a.sql} in the files before it.\nGive a schema with the wider type, or read the files apart and cast the column.`,
  );
}
