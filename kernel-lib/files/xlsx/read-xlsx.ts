import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { unzipSync } from "fflate";
import { readSheet, SheetNotFoundError } from "read-excel-file/node";
import { select } from "../../analysis/select.js";
import { aliased, call, type Syntax } from "../../analysis/syntax.js";
import { KindlabError } from "../../errors/kindlab-error.js";
import {
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  INTEGER,
  LONG,
  STRING,
  StructField,
  StructType,
  TIMESTAMP,
} from "../../plan/data-type.js";
import type { Plan } from "../../plan/plan.js";
import { isTemporal } from "../../plan/type-traits.js";
import { titleRowCount } from "../auto/header-row.js";
import { batchOfRows, columnOf, localRows, text, tryCast } from "../build-plan.js";
import { readField } from "../field-types.js";
import { fileError } from "../file-error.js";
import type { ReadRequest } from "../format.js";
import { headerNames } from "../header-names.js";
import type { InputFile } from "../list-files.js";
import { handleMalformed, positionOf } from "../malformed.js";
import type { Options } from "../options.js";
import { AS_A_PERSON } from "../options.js";

/** The most bytes that a workbook's parts may unpack to. A full sheet of a million rows takes about half of it. */
const MAX_UNPACKED_BYTES = 2 ** 30;
const MS_PER_DAY = 86_400_000;

type Cell = string | number | boolean | Date | null;

interface SheetRow {
  /** Its number in the sheet. */
  line: number;
  cells: Cell[];
}

/** Reads one sheet of each workbook. A column takes the type that all its cells have, and is text if they differ. */
export async function readXlsx({ session, files, schema: given, options }: ReadRequest): Promise<Plan[]> {
  const sheets: SheetRow[][] = [];
  for (const file of files) sheets.push(await readRows(file, options));
  if (options.flag(AS_A_PERSON) && options.flag("header")) {
    for (const [i, rows] of sheets.entries())
      rows.splice(
        0,
        titleRowCount(
          rows.slice(0, 200).map(({ cells }) => cells),
          basename(files[i].name),
        ),
      );
  }
  const headers = options.flag("header", true) ? sheets.map((rows) => rows.shift()?.cells ?? []) : [];
  const schema = given ?? inferSchema(sheets.flat(), headers[0] ?? [], options.flag("inferSchema", true));

  const rawSchema = new StructType([
    ...schema.names.map((name) => new StructField(name, STRING)),
    new StructField("line", LONG),
  ]);
  const plans: Plan[] = [];
  for (const [i, file] of files.entries()) {
    const rows = sheets[i].map(({ line, cells }) => [...schema.fields.map((_, j) => cellText(cells[j] ?? null)), line]);
    const raw = localRows(rawSchema, () => [batchOfRows(rows, rawSchema.length)]);
    const texts = raw.output.map(columnOf);
    const values = schema.fields.map(({ name, dataType: type }, j) => {
      const parsed = readField(texts[j], type, options, false);
      // A date cell is written out as ISO text, whatever pattern the text cells have.
      return aliased(isTemporal(type) ? call("coalesce", parsed, tryCast(texts[j], type)) : parsed, name);
    });
    const faults = (given?.fields ?? []).map(({ name, dataType }, j): Syntax => {
      const reason = call("concat", text(`\`${name}\` is '`), texts[j], text(`', which is not ${dataType.sql}`));
      return call("case", call("isnull", values[j]), reason);
    });
    const typed = select(
      raw,
      [...values, texts[schema.length], call("coalesce", text(null), ...faults)],
      session.settings,
    );
    const snapshot = await session.engine.snapshot(typed, file.name);
    const columns = snapshot.output.map(columnOf);
    const [line, fault] = columns.slice(schema.length);
    const plan = await handleMalformed(session, file, snapshot, { line, fault }, options);
    plans.push(select(plan, [...columns.slice(0, schema.length), positionOf(snapshot)], session.settings));
  }
  return plans;
}

async function readRows(file: InputFile, options: Options): Promise<SheetRow[]> {
  const bytes = await readFile(file.path).catch((error) => Promise.reject(fileError(error, "read", file.name)));
  const [sheet, nullValue] = [options.text("sheet") ?? "1", options.text("nullValue")];
  const refuse = (reason: string): KindlabError =>
    new KindlabError("FAILED_READ_FILE.NO_HINT", `${file.name} ${reason}`);
  const read = (key: string | number): Promise<unknown[][]> => readSheet(bytes, key, { trim: false });
  try {
    if (unpackedSize(bytes) > MAX_UNPACKED_BYTES) throw refuse("unpacks to more than 1 GiB. Save the sheet as CSV.");
    // A sheet may be named 2024, so a name is tried before a position.
    const isPosition = (error: unknown): boolean => error instanceof SheetNotFoundError && /^\d+$/.test(sheet);
    const rows = await (options.text("sheet")
      ? read(sheet).catch((error) => (isPosition(error) ? read(Number(sheet)) : Promise.reject(error)))
      : read(1));
    return rows
      .map((cells, i) => ({ line: i + 1, cells: cells.map((cell) => (cell === nullValue ? null : (cell as Cell))) }))
      .filter(({ cells }) => cells.some((cell) => cell !== null));
  } catch (error) {
    if (error instanceof KindlabError) throw error;
    if (error instanceof SheetNotFoundError)
      throw refuse(`has no sheet '${sheet}'. ${error.message.replace(/^.*?\. /, "")}`);
    throw refuse("is not an xlsx workbook, or is damaged or locked with a password. Save it again as .xlsx.");
  }
}

function unpackedSize(bytes: Uint8Array): number {
  let total = 0;
  unzipSync(bytes, {
    filter({ originalSize }) {
      total += originalSize;
      return false;
    },
  });
  return total;
}

/** A date cell holds a fraction of a day, so its time is only good to the nearest millisecond or so. */
const timeOf = (cell: Date): number =>
  Math.abs(cell.getTime() - Math.round(cell.getTime() / 1000) * 1000) <= 1
    ? Math.round(cell.getTime() / 1000) * 1000
    : cell.getTime();

function cellText(cell: Cell): string | null {
  if (!(cell instanceof Date)) return cell === null ? null : String(cell);
  return new Date(timeOf(cell))
    .toISOString()
    .replace(/(T00:00:00)?\.000Z$|Z$/, "")
    .replace("T", " ");
}

function inferSchema(rows: readonly SheetRow[], header: readonly Cell[], isTyped: boolean): StructType {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), header.length);
  const names = headerNames(Array.from({ length: width }, (_, i) => cellText(header[i] ?? null)));
  const typeOf = (i: number): DataType => (isTyped ? commonType(rows.flatMap(({ cells }) => cells[i] ?? [])) : STRING);
  return new StructType(names.map((name, i) => new StructField(name, typeOf(i))));
}

function commonType(cells: readonly Cell[]): DataType {
  if (cells.length === 0) return STRING;
  if (cells.every((cell) => typeof cell === "boolean")) return BOOLEAN;
  if (cells.every((cell) => cell instanceof Date))
    return cells.every((cell) => timeOf(cell) % MS_PER_DAY === 0) ? DATE : TIMESTAMP;
  if (!cells.every((cell) => typeof cell === "number")) return STRING;
  if (cells.every((cell) => cell === (cell | 0))) return INTEGER;
  return cells.every(Number.isSafeInteger) ? LONG : DOUBLE;
}
