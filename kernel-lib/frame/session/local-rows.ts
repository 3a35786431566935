import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { attributesOf } from "../../core/plan/attribute.js";
import type { ColumnBatch } from "../../core/plan/column-batch.js";
import { type DataType, StructField, StructType, VOID } from "../../core/plan/data-type.js";
import { node } from "../../core/plan/nodes.js";
import type { LocalPlan } from "../../core/plan/plan.js";
import { parseTypeOrSchema } from "../../core/tokens/parse-type.js";
import { conformValue, describeValue, fieldValues, isList, isRecord } from "../../core/values/conform-value.js";
import { inferType } from "../../core/values/infer-type.js";
import { isRow, namesOfRow } from "../../core/values/row.js";
import { notifyOnce } from "../../runtime/display/notice.js";
import { checkName } from "../column/column.js";

/** Column names, DDL text such as "a INT, b STRING", a StructType, or the one type of plain values. */
export type SchemaInput = readonly string[] | string | DataType;

/** A plan over a copy of these rows: arrays, objects, Rows or single values. */
export function localPlan(data: Iterable<unknown>, given: SchemaInput | undefined): LocalPlan {
  if (typeof data === "string" || typeof data?.[Symbol.iterator] !== "function") {
    const advice = data instanceof Promise ? " Put `await` before it." : "";
    throw invalidArgument(`createDataFrame needs an array of rows, not ${describeValue(data)}.${advice}`);
  }
  const rows = [...data];
  const reader = new RowReader(given);
  if (reader.infers) reader.observe(rows);
  const output = attributesOf(reader.schema);
  const batch = reader.batchOf(rows, 1);
  return node({ kind: "local", output, read: () => [batch], upstream: [] });
}

const asRow = (row: unknown): unknown => (isList(row) || isRecord(row) ? row : [row]);

function asStruct(type: DataType): StructType {
  return type.kind === "struct" ? type : new StructType([new StructField("value", type)]);
}

/** Turns JavaScript rows into columns. Without given types, it must `observe` every row first. */
export class RowReader {
  /** Whether the types come from the rows. */
  readonly infers: boolean;
  /** Whether each row is one plain value, as it is when the schema is a type other than a struct. */
  readonly #holdsValues: boolean;
  readonly #givenNames: readonly string[];
  /** The fields under the rows' own names: `_1`, `_2`… for arrays. */
  #own: StructType | undefined;
  #observed = 0;

  constructor(given: SchemaInput | undefined) {
    const schema = typeof given === "string" ? parseTypeOrSchema(given) : given;
    if (schema !== undefined && !Array.isArray(schema) && !("kind" in Object(schema))) {
      throw invalidArgument(
        `A schema is an array of names, text such as "a INT", or a StructType, not ${describeValue(schema)}.`,
      );
    }
    const type = schema && "kind" in schema ? schema : undefined;
    this.infers = !type;
    this.#holdsValues = type !== undefined && type.kind !== "struct";
    this.#givenNames = type ? [] : ((schema ?? []) as readonly string[]).map(checkName);
    this.#own = type && asStruct(type);
  }

  /** Widens the types to hold these rows too. */
  observe(data: readonly unknown[]): void {
    if (data.length === 0) return;
    const rows = data.map(asRow);
    const known = this.#own?.fields ?? [];
    const names = this.#namesWith(rows);
    const untyped = new StructType(names.map((name) => new StructField(name, VOID)));
    const table = this.#valuesOf(rows, untyped, this.#observed + 1);
    const fields = names.map((name, i) => {
      const values = table.map((row) => row[i]);
      return new StructField(name, inferType(values, this.#givenNames[i] ?? name, known[i]?.dataType));
    });
    this.#own = new StructType(fields);
    this.#observed += rows.length;
  }

  /** The fields' names, once these rows are counted in. After the first rows, only plain objects can add one. */
  #namesWith(rows: readonly unknown[]): readonly string[] {
    const found = ownNames(rows, this.#givenNames);
    if (!this.#own) return found;
    const known = this.#own.names;
    if (isList(rows[0]) || isRow(rows[0])) return known;
    return [...known, ...found.filter((name) => !known.includes(name))];
  }

  get schema(): StructType {
    const names = this.#givenNames;
    if (!this.#own) {
      throw new KindlabError(
        "CANNOT_INFER_EMPTY_SCHEMA",
        'There are no rows to take the types from. Give a schema, such as "a INT".',
      );
    }
    if (names.length > this.#own.length) {
      throw new KindlabError(
        "AXIS_LENGTH_MISMATCH",
        `${names.length} names were given for rows of ${this.#own.length} values.`,
      );
    }
    const fields = this.#own.fields.map(
      (it, i) => new StructField(names[i] ?? it.name, it.dataType, it.nullable, it.metadata),
    );
    const unknown = this.infers && fields.find(({ dataType }) => dataType.kind === "void");
    if (!unknown) return new StructType(fields);
    throw new KindlabError(
      "CANNOT_DETERMINE_TYPE",
      `Column \`${unknown.name}\` holds only nulls, so its type is unknown. Give a schema.`,
    );
  }

  /** Checks rows against the schema. `firstRow` numbers them for errors. */
  batchOf(rows: readonly unknown[], firstRow: number): ColumnBatch {
    if (!this.#holdsValues) warnOfOrder(rows[0], (this.#own as StructType).names);
    const table = this.#holdsValues
      ? rows.map((value) => [value])
      : this.#valuesOf(rows.map(asRow), this.#own as StructType, firstRow);
    const columns = this.schema.fields.map(({ name, dataType, nullable }, j) => ({
      kind: "values" as const,
      values: table.map((row, i) =>
        conformValue(row[j], dataType, nullable, () => `Column \`${name}\` of row ${firstRow + i}`),
      ),
    }));
    return { length: rows.length, columns };
  }

  #valuesOf(rows: readonly unknown[], fields: StructType, firstRow: number): unknown[][] {
    return rows.map((row, i) => fieldValues(row, fields, () => `Row ${firstRow + i}`) ?? []);
  }
}

/** PySpark fills a schema from a Row by position, even where that puts its values under each other's names. */
function warnOfOrder(row: unknown, names: readonly string[]): void {
  if (!isRow(row)) return;
  const own = namesOfRow(row);
  if (own.length !== names.length || !names.every((name) => own.includes(name))) return;
  if (names.every((name, i) => name === own[i])) return;
  notifyOnce({
    level: "warning",
    message:
      `Rows of ${own.join(", ")} were matched by name to a schema of ${names.join(", ")}. PySpark matches them by position.\n` +
      "Give both the same order, and the answer is the same in both.",
  });
}

function ownNames(rows: readonly unknown[], given: readonly string[]): readonly string[] {
  const [first] = rows;
  if (isList(first)) return Array.from(first, (_, i) => given[i] ?? `_${i + 1}`);
  const keys = isRow(first) ? namesOfRow(first) : keysOfAll(rows);
  // Names that the objects all have pick columns, so that a different order never mislabels them.
  return given.length === keys.length && given.every((name) => keys.includes(name)) ? given : keys;
}

function keysOfAll(rows: readonly unknown[]): string[] {
  return [...new Set(rows.flatMap((row) => (isRecord(row) ? Object.keys(row) : [])))];
}
