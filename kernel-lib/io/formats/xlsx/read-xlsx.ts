import type { ColumnBatch } from "../../../core/plan/column-batch.js";
import { BOOLEAN, type DataType, LONG, STRING, StructField, StructType } from "../../../core/plan/data-type.js";
import type { Plan } from "../../../core/plan/plan.js";
import { isTemporal } from "../../../core/plan/type-traits.js";
import { select } from "../../../query/analysis/select.js";
import { aliased, call, type Syntax } from "../../../query/analysis/syntax.js";
import { columnOf, localRows, text, tryCast } from "../../build-plan.js";
import { IS_AUTO, type Options } from "../../options.js";
import { readField } from "../fields/field-types.js";
import { handleMalformed, misfitReason, positionOf } from "../fields/malformed.js";
import type { ReadRequest } from "../format.js";
import { cellText, isMomentCell, textFor } from "./cell-text.js";
import { columnType } from "./column-types.js";
import { matchHeaders } from "./match-headers.js";
import type { Cell, SheetRow } from "./read-sheet.js";
import { readTable, type Table } from "./read-table.js";

const BATCH_ROWS = 2048;

/** Reads one sheet of each workbook. A column takes the type that all its cells have, and is text if they differ. */
export async function readXlsx(request: ReadRequest): Promise<Plan[]> {
  const { files, schema: given, options } = request;
  const tables: Table[] = [];
  for (const file of files) tables.push(await readTable(file, options));
  const nullValue = options.text("nullValue");
  if (nullValue !== undefined) for (const table of tables) blankOut(table, nullValue);

  const names = matchHeaders(tables, given);
  const schema = given ?? inferSchema(tables, names, options);
  const plans: Plan[] = [];
  for (const table of tables) plans.push(await planOf(table, schema, request));
  return plans;
}

function blankOut({ rows }: Table, nullValue: string): void {
  for (const row of rows) row.cells = row.cells.map((cell) => (cellText(cell) === nullValue ? null : cell));
}

function inferSchema(tables: readonly Table[], names: readonly string[], options: Options): StructType {
  const fields = names.map((name, i) => {
    const isTyped = options.flag("inferSchema", true);
    return new StructField(name, isTyped ? columnType(tables, i, name, options.flag(IS_AUTO)) : STRING);
  });
  return new StructType(fields);
}

/** A column that goes to the engine, and how each row gives its value. */
interface Upload {
  readonly type: DataType;
  of(row: SheetRow): unknown;
}

function* batchesOf(rows: readonly SheetRow[], uploads: readonly Upload[]): Generator<ColumnBatch> {
  for (let start = 0; start < rows.length; start += BATCH_ROWS) {
    const batch = rows.slice(start, start + BATCH_ROWS);
    yield { length: batch.length, columns: uploads.map(({ of }) => ({ kind: "values", values: batch.map(of) })) };
  }
}

/** Whether a cell is spelt as a date: true for a date cell, false for one to parse, and null for one that is no date. */
function isIsoMoment(cell: Cell, hasPattern: boolean): boolean | null {
  if (isMomentCell(cell)) return true;
  // Without a pattern such as yyyyMMdd, the number 45352 would be taken for a year.
  return typeof cell === "string" || hasPattern ? false : null;
}

async function planOf(table: Table, schema: StructType, request: ReadRequest): Promise<Plan> {
  const { session, options, schema: given } = request;
  const uploads: Upload[] = [{ type: LONG, of: ({ line }) => line }];
  /** Adds a column, and gives its position. */
  const upload = (type: DataType, of: Upload["of"]): number => uploads.push({ type, of }) - 1;
  const places = schema.fields.map(({ dataType: type }, i) => {
    const patternOption = type.kind === "date" ? "dateFormat" : "timestampFormat";
    const hasPattern = options.text(patternOption) !== undefined;
    return {
      text: upload(STRING, ({ cells }) => textFor(cells[i] ?? null, type)),
      isIso: isTemporal(type) ? upload(BOOLEAN, ({ cells }) => isIsoMoment(cells[i], hasPattern)) : undefined,
    };
  });
  const rawSchema = new StructType(uploads.map(({ type }, i) => new StructField(`c${i}`, type)));
  const raw = localRows(rawSchema, () => batchesOf(table.rows, uploads));
  const columns = raw.output.map(columnOf);

  const values: Syntax[] = [];
  const faults: Syntax[] = [];
  for (const [i, { name, dataType: type }] of schema.fields.entries()) {
    const { isIso } = places[i];
    const field = columns[places[i].text];
    let value = readField(field, type, options, false);
    if (isIso !== undefined) {
      value = call("case", columns[isIso], tryCast(field, type), call("not", columns[isIso]), value);
    }
    values.push(aliased(value, name));
    const reason = misfitReason(name, field, type);
    if (given) faults.push(call("case", call("isnull", value), reason));
  }

  const typed = select(raw, [...values, columns[0], call("coalesce", text(null), ...faults)], session.settings);
  const snapshot = await session.engine.snapshot(typed, table.file.name);
  const kept = snapshot.output.map(columnOf);
  const [line, fault] = kept.slice(schema.length);
  const plan = await handleMalformed(session, table.file, snapshot, { line, fault }, options);
  return select(plan, [...kept.slice(0, schema.length), positionOf(snapshot)], session.settings);
}
