import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import {
  ArrayType,
  type DataType,
  MAX_PRECISION,
  MapType,
  STRING,
  StructField,
  StructType,
} from "../../../core/plan/data-type.js";
import { SPARK_SCHEMA_KEY } from "../../../core/plan/parquet-file.js";
import { typeFromJson } from "../../../core/plan/type-json.js";
import type { StoredLeaf } from "./leaf-types.js";
import type { OpenedFile } from "./open-parquet.js";
import type { Stored } from "./stored-schema.js";

export const keyOf = ({ name }: { name: string }): string => name.toLowerCase();

/** The path of a struct's field, for messages. The columns' own parent is empty. */
export const pathOf = (parent: string, name: string): string => (parent ? `${parent}.${name}` : name);

/** The schema that Spark would read from a file. */
export function sparkSchema(file: OpenedFile, binaryAsString: boolean): StructType {
  const typeOf = (stored: Stored, path: string): DataType => {
    switch (stored.kind) {
      case "list":
        return new ArrayType(typeOf(stored.element, path));
      case "map":
        return new MapType(typeOf(stored.key, path), typeOf(stored.value, path));
      case "struct":
        return new StructType(
          stored.fields.map((it) => new StructField(it.name, typeOf(it.stored, pathOf(path, it.name)))),
        );
      default: {
        const isBareBytes = stored.physical === "BYTE_ARRAY" && !stored.annotation;
        return binaryAsString && isBareBytes ? STRING : leafType(stored, path, file.name);
      }
    }
  };
  return declaredSchema(file) ?? (typeOf(file.columns, "") as StructType);
}

function declaredSchema({ properties }: OpenedFile): StructType | undefined {
  const json = properties.get(SPARK_SCHEMA_KEY);
  try {
    const type = json && typeFromJson(JSON.parse(json));
    return type instanceof StructType ? type : undefined;
  } catch {
    // A type that is unknown here is named later, with its column.
    return undefined;
  }
}

/** A column's type, or the error for one that cannot be read. */
export function leafType({ type, physical, annotation }: StoredLeaf, path: string, fileName: string): DataType {
  const column = `Column \`${path}\` of ${fileName}`;
  const wayOut = "Give a schema that leaves it out, or have it written as text or as a number.";
  if (type?.kind === "decimal" && type.precision > MAX_PRECISION) {
    throw new KindlabError(
      "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
      `${column} is ${type.sql}, and a decimal has at most ${MAX_PRECISION} digits.\nGive a schema that leaves it out, or have it written with fewer.`,
    );
  }
  if (type) return type;
  if (annotation === "VARIANT") throw unsupported(`The type VARIANT of column \`${path}\` in ${fileName}`, wayOut);
  const condition = annotation === "TIME" ? "UNSUPPORTED_TIME_TYPE" : "PARQUET_TYPE_ILLEGAL";
  throw new KindlabError(condition, `${column} is ${physical} (${annotation}), which is not supported.\n${wayOut}`);
}
