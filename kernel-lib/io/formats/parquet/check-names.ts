import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { DataType, StructType } from "../../../core/plan/data-type.js";
import { keyOf } from "./spark-schema.js";

/** Every struct in a type, itself included. */
export function structsIn(type: DataType): StructType[] {
  if (type.kind === "array") return structsIn(type.elementType);
  if (type.kind === "map") return [...structsIn(type.keyType), ...structsIn(type.valueType)];
  return type.kind === "struct" ? [type, ...type.fields.flatMap(({ dataType }) => structsIn(dataType))] : [];
}

/** Refuses two columns, or two fields of a struct, whose names differ at most in case. */
export function checkDistinctNames(schema: StructType, whose: string): void {
  for (const { fields } of structsIn(schema)) {
    const seen = new Set<string>();
    for (const field of fields) {
      if (seen.has(keyOf(field))) {
        throw new KindlabError(
          "COLUMN_ALREADY_EXISTS",
          `Two columns or fields of ${whose} are named \`${field.name}\`. Rename or drop one.`,
        );
      }
      seen.add(keyOf(field));
    }
  }
}
