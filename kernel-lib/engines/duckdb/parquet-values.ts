import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { DataType, StructType } from "../../core/plan/data-type.js";
import type { FieldSource, LeafSource, ValueSource } from "../../core/plan/parquet-file.js";
import { fieldName } from "../../query/functions/sql-forms/struct-sql.js";
import type { Failures } from "./failures.js";
import { rebaseToGregorian } from "./parquet-calendar.js";
import { storageOf, typeName } from "./sql-text.js";

/** SQL that turns what DuckDB reads from one Parquet file into the engine's values. Fields are taken by position. */
export class ParquetValues {
  readonly #fileName: string;
  readonly #failures: Failures;
  #lambdaCount = 0;

  constructor(fileName: string, failures: Failures) {
    this.#fileName = fileName;
    this.#failures = failures;
  }

  /** `fieldAt` gives the SQL of the field at a position. */
  field(field: FieldSource, type: DataType, fieldAt: (position: number) => string): string {
    return field ? this.#value(fieldAt(field.position), field.source, type) : `CAST(NULL AS ${typeName(type)})`;
  }

  #value(value: string, source: ValueSource, type: DataType): string {
    if (needsOnlyCast(source)) return `CAST(${value} AS ${typeName(type)})`;
    if (source.kind === "list" && type.kind === "array") return this.#list(value, source.element, type.elementType);
    if (source.kind === "map" && type.kind === "map") {
      const keys = this.#list(`map_keys(${value})`, source.key, type.keyType);
      return `map(${keys}, ${this.#list(`map_values(${value})`, source.value, type.valueType)})`;
    }
    if (source.kind !== "struct") return `CAST(${this.#leaf(value, source as LeafSource)} AS ${typeName(type)})`;

    // DuckDB gives a repeated group of one field as that field alone. Such a group is never null.
    const { isRepeatedSingle } = source;
    const fieldAt = (position: number): string =>
      isRepeatedSingle ? value : `struct_extract_at(${value}, ${position + 1})`;
    const fields = (storageOf(type) as StructType).fields.map(
      ({ dataType }, i) => `${fieldName(i)} := ${this.field(source.fields[i], dataType, fieldAt)}`,
    );
    const struct = `struct_pack(${fields.join(", ")})`;
    return isRepeatedSingle ? struct : `CASE WHEN ${value} IS NOT NULL THEN ${struct} END`;
  }

  #list(list: string, source: ValueSource, type: DataType): string {
    const item = `item${this.#lambdaCount++}`;
    return `list_transform(${list}, lambda ${item}: ${this.#value(item, source, type)})`;
  }

  #leaf(value: string, { storage, calendar }: LeafSource): string {
    if (storage === "null") return "NULL";
    if (storage === "text") return `encode(CAST(${value} AS VARCHAR))`;
    if (storage === "shape") return `st_aswkb(${value})`;
    if (storage === "bytes") return this.#decoded(value);

    let moment = value;
    if (storage === "instant") moment = `make_timestamp(epoch_us(${value}))`;
    // A cast would round, even into the next day.
    if (storage === "nanoseconds") {
      moment = `make_timestamp(epoch_ns(${value}) // 1000 - CAST(epoch_ns(${value}) % 1000 < 0 AS BIGINT))`;
    }
    if (!calendar) return moment;
    const kind = storage === "days" ? "date" : "instant";
    return rebaseToGregorian(moment, kind, calendar, this.#fileName, this.#failures);
  }

  #decoded(bytes: string): string {
    const notText = (value: string): KindlabError =>
      new KindlabError(
        "FAILED_READ_FILE.NO_HINT",
        `${this.#fileName} holds the bytes '${value}', which are not UTF-8 text. Read that column as BINARY.`,
      );
    const failure = this.#failures.raise(notText, bytes);
    return `CASE WHEN ${bytes} IS NOT NULL THEN coalesce(try(decode(${bytes})), ${failure}) END`;
  }
}

function needsOnlyCast(source: ValueSource): boolean {
  if (source.kind === "list") return needsOnlyCast(source.element);
  if (source.kind === "map") return needsOnlyCast(source.key) && needsOnlyCast(source.value);
  return source.kind === "leaf" && !source.storage;
}
