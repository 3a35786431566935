import { checkName } from "../dataframe/column.js";
import { invalidArgument, KindlabError } from "../errors/kindlab-error.js";
import { attributesOf } from "../plan/attribute.js";
import type { ColumnBatch } from "../plan/column-batch.js";
import { type DataType, StructField, StructType } from "../plan/data-type.js";
import { node } from "../plan/nodes.js";
import type { LocalPlan } from "../plan/plan.js";
import { parseDataType, parseSchema } from "../sql/parse-type.js";
import { conformValue, describeValue, fieldValues, isList, isRecord } from "../values/conform-value.js";
import { inferType } from "../values/infer-type.js";
import { isRow, namesOfRow } from "../values/row.js";

/** Column names, DDL text such as "a INT, b STRING", a StructType, or the one type of plain values. */
export type SchemaInput = readonly string[] | string | DataType;

/** A plan over a copy of these rows: arrays, objects, Rows or single values. */
export function localPlan(data: Iterable<unknown>, given: SchemaInput | undefined): LocalPlan {
  if (typeof data === "string" || typeof data?.[Symbol.iterator] !== "function") {
    const advice = data instanceof Promise ? " Put `await` before it." : "";
    throw invalidArgument(`createDataFrame needs an array of rows, not ${describeValue(data)}.${advice}`);
  }
  let rows = [...data];
  let schema = typeof given === "string" ? parseTypeOrSchema(given) : given;
  if (schema && "kind" in schema && schema.kind !== "struct") {
    [rows, schema] = [rows.map((value) => [value]), new StructType([new StructField("value", schema)])];
  }
  const isTyped = schema instanceof StructType;
  const typed = isTyped ? (schema as StructType) : inferSchema(rows, schema as readonly string[] | undefined);
  const batch = batchOf(rows, typed);
  // With only names given, rows are read under their own names, and then renamed.
  const names = isTyped ? [] : ((schema ?? []) as readonly string[]).map(checkName);
  const named = new StructType(
    typed.fields.map((it, i) => new StructField(names[i] ?? it.name, it.dataType, it.nullable, it.metadata)),
  );
  return node({ kind: "local", output: attributesOf(named), read: () => [batch], upstream: [] });
}

function parseTypeOrSchema(text: string): DataType {
  return /^\s*\w+\s*([(<].*)?$/s.test(text) ? parseDataType(text) : parseSchema(text);
}

const asRow = (row: unknown): unknown => (isList(row) || isRecord(row) ? row : [row]);

/** Checks rows against a schema, and turns them into columns. `firstRow` numbers them for errors. */
export function batchOf(rows: readonly unknown[], schema: StructType, firstRow = 1): ColumnBatch {
  const table = rows.map((row, i) => fieldValues(asRow(row), schema, () => `Row ${firstRow + i}`) ?? []);
  const columns = schema.fields.map(({ name, dataType, nullable }, j) => ({
    kind: "values" as const,
    values: table.map((row, i) =>
      conformValue(row[j], dataType, nullable, () => `Column \`${name}\` of row ${firstRow + i}`),
    ),
  }));
  return { length: rows.length, columns };
}

/** The schema that fits every row. Objects and Rows give their own names, and arrays get `_1`, `_2`…. */
export function inferSchema(data: readonly unknown[], given: readonly string[] = []): StructType {
  if (data.length === 0) {
    throw new KindlabError(
      "CANNOT_INFER_EMPTY_SCHEMA",
      'There are no rows to take the types from. Give a schema, such as "a INT".',
    );
  }
  const rows = data.map(asRow);
  const names = ownNames(rows, given);
  if (given.length > names.length) {
    throw new KindlabError(
      "AXIS_LENGTH_MISMATCH",
      `${given.length} names were given for rows of ${names.length} values.`,
    );
  }
  const untyped = new StructType(names.map((name) => new StructField(name, new StructType())));
  const table = rows.map((row, i) => fieldValues(row, untyped, () => `Row ${i + 1}`) ?? []);
  const fields = names.map((name, j) => {
    const label = given[j] ?? name;
    const type = inferType(
      table.map((row) => row[j]),
      label,
    );
    if (type.kind !== "void") return new StructField(name, type);
    throw new KindlabError(
      "CANNOT_DETERMINE_TYPE",
      `Column \`${label}\` holds only nulls, so its type is unknown. Give a schema.`,
    );
  });
  return new StructType(fields);
}

function ownNames(rows: readonly unknown[], given: readonly string[]): readonly string[] {
  const [first] = rows;
  if (isList(first)) return Array.from(first, (_, i) => given[i] ?? `_${i + 1}`);
  const keys = isRow(first)
    ? namesOfRow(first)
    : [...new Set(rows.flatMap((row) => (isRecord(row) ? Object.keys(row) : [])))];
  // Names that the objects all have pick columns, so that a different order never mislabels them.
  return given.length === keys.length && given.every((name) => keys.includes(name)) ? given : keys;
}
