import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { DataType, StructType } from "../../../core/plan/data-type.js";
import type { FieldSource, LeafSource, ValueSource } from "../../../core/plan/parquet-file.js";
import { isIntegral, MATRIX_STORAGE, VECTOR_STORAGE } from "../../../core/plan/type-traits.js";
import { INT_DIGITS, LONG_DIGITS } from "../fields/wider-type.js";
import type { Calendars } from "./calendars.js";
import type { StoredLeaf } from "./leaf-types.js";
import type { OpenedFile } from "./open-parquet.js";
import { keyOf, leafType, pathOf } from "./spark-schema.js";
import type { Stored, StoredStruct } from "./stored-schema.js";

const STORED_AS: Partial<Record<DataType["kind"], StructType>> = { vector: VECTOR_STORAGE, matrix: MATRIX_STORAGE };
const NESTED_NAMES = { list: "an array", map: "a map", struct: "a struct" };

const isTimestamp = (type: DataType): boolean => type.kind === "timestamp" || type.kind === "timestamp_ntz";
const isText = (type: DataType): boolean => type.kind === "string" || type.kind === "binary";

/** Whether Spark reads one type as another, and the value keeps its meaning. */
function canRead(from: DataType, to: DataType): boolean {
  if (from.equals(to)) return true;
  if (isIntegral(from)) {
    const isLong = from.kind === "long";
    if (to.kind === "interval") return to.inMonths !== isLong;
    if (to.kind === "decimal") return to.precision - to.scale >= (isLong ? LONG_DIGITS : INT_DIGITS);
    return !isLong && (isIntegral(to) || to.kind === "double");
  }
  if (from.kind === "decimal" && to.kind === "decimal") {
    return to.scale >= from.scale && to.precision - to.scale >= from.precision - from.scale;
  }
  if (from.kind === "float") return to.kind === "double";
  if (from.kind === "date") return to.kind === "timestamp_ntz";
  return (isTimestamp(from) && isTimestamp(to)) || (isText(from) && isText(to));
}

/** Finds the fields of a schema in one file, by name and at any depth. */
export class ColumnSources {
  /** The paths of the file's fields that the schema lacks. */
  readonly unread: string[] = [];
  /** The paths of those that are read, and are finer than a timestamp. */
  readonly inNanoseconds: string[] = [];
  readonly columns: readonly FieldSource[];
  readonly #fileName: string;
  readonly #calendars: Calendars;

  constructor(file: OpenedFile, schema: StructType, calendars: Calendars) {
    this.#fileName = file.name;
    this.#calendars = calendars;
    this.columns = this.#fields(file.columns, schema, "");
  }

  #fields({ fields }: StoredStruct, wanted: StructType, parent: string): FieldSource[] {
    const positions = new Map<string, number[]>();
    for (const [i, field] of fields.entries()) positions.set(keyOf(field), [...(positions.get(keyOf(field)) ?? []), i]);
    const wantedKeys = new Set(wanted.fields.map(keyOf));
    for (const field of fields) if (!wantedKeys.has(keyOf(field))) this.unread.push(pathOf(parent, field.name));

    return wanted.fields.map((field) => {
      const path = pathOf(parent, field.name);
      const [position, twin] = positions.get(keyOf(field)) ?? [];
      if (twin !== undefined) {
        throw new KindlabError(
          "FAILED_READ_FILE.NO_HINT",
          `${this.#fileName} has two columns named \`${path}\`. Give a schema that leaves them out.`,
        );
      }
      if (position === undefined) return undefined;
      return { position, source: this.#source(fields[position].stored, field.dataType, path) };
    });
  }

  #source(stored: Stored, type: DataType, path: string): ValueSource {
    if (stored.kind === "leaf") return this.#leaf(stored, type, path);
    if (stored.kind === "list" && type.kind === "array") {
      return { kind: "list", element: this.#source(stored.element, type.elementType, path) };
    }
    if (stored.kind === "map" && type.kind === "map") {
      const key = this.#source(stored.key, type.keyType, path);
      return { kind: "map", key, value: this.#source(stored.value, type.valueType, path) };
    }
    const struct = type.kind === "struct" ? type : STORED_AS[type.kind];
    if (stored.kind !== "struct" || !struct) throw this.#mismatch(path, NESTED_NAMES[stored.kind], type);
    return { kind: "struct", fields: this.#fields(stored, struct, path), isRepeatedSingle: stored.isRepeatedSingle };
  }

  #leaf(stored: StoredLeaf, type: DataType, path: string): LeafSource {
    const kind = "leaf";
    const { annotation, physical } = stored;
    const isNullColumn = annotation === "UNKNOWN" || (type.kind === "void" && physical === "BOOLEAN");
    if (isNullColumn) return { kind, storage: "null" };
    const from = leafType(stored, path, this.#fileName);
    if (!canRead(from, type)) throw this.#mismatch(path, from.sql, type);

    if (annotation === "GEOMETRY" || annotation === "GEOGRAPHY") {
      if (type.kind !== "binary") throw this.#mismatch(path, annotation, type);
      return { kind, storage: "shape" };
    }
    if (from.kind === "binary" && type.kind === "string") return { kind, storage: "bytes" };
    if (from.kind === "string" && type.kind === "binary" && annotation !== "UUID") return { kind, storage: "text" };
    if (annotation === "TIMESTAMP_NANOS") {
      this.inNanoseconds.push(path);
      return { kind, storage: "nanoseconds" };
    }
    const calendar = physical === "INT96" ? this.#calendars.int96 : this.#calendars.datetime;
    if (from.kind === "date" && calendar) return { kind, storage: "days", calendar };
    if (isTimestamp(from) && type.kind === "timestamp") return { kind, storage: "instant", calendar };
    return from.kind === "timestamp" ? { kind, storage: "instant" } : { kind };
  }

  #mismatch(path: string, found: string, wanted: DataType): KindlabError {
    return new KindlabError(
      "FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH",
      `Column \`${path}\` is ${found} in ${this.#fileName}, not ${wanted.sql}. Read that file on its own, and cast the column.`,
    );
  }
}
