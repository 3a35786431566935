import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { didYouMean } from "../../../core/errors/nearest-names.js";
import { host } from "../../../host/index.js";
import { notify } from "../../../runtime/display/notice.js";
import { fileError } from "../../files/file-error.js";
import type { InputFile } from "../../files/input-file.js";
import type { Options } from "../../options.js";
import { headerOf } from "../fields/header-row.js";
import { DamagedWorkbook } from "./damaged-workbook.js";
import { type Cell, readSheet, type SheetRow } from "./read-sheet.js";
import { noticesOfSheet } from "./sheet-notices.js";
import { openWorkbook, type SheetEntry } from "./workbook.js";

const ROWS_SEARCHED_FOR_HEADER = 200;

/** The table on one sheet of a workbook. */
export interface Table {
  readonly file: InputFile;
  /** Empty if it has none. */
  readonly header: readonly Cell[];
  readonly rows: readonly SheetRow[];
}

export async function readTable(file: InputFile, options: Options): Promise<Table> {
  try {
    return await findTable(file, host.files.read(file.path), options);
  } catch (error) {
    throw error instanceof DamagedWorkbook ? refusal(file, error.message) : fileError(error, "read", file.name);
  }
}

function refusal(file: InputFile, reason: string): KindlabError {
  return new KindlabError("FAILED_READ_FILE.NO_HINT", `${file.name} ${reason}`);
}

async function findTable(file: InputFile, bytes: Uint8Array, options: Options): Promise<Table> {
  const fileName = host.paths.basename(file.name);
  const workbook = await openWorkbook(bytes);
  const wanted = options.text("sheet");
  const entry = wanted ? namedSheet(file, workbook.sheets, wanted) : firstSheet(workbook.sheets);
  if (!entry.part) {
    throw refusal(file, `has no cells on sheet '${entry.name}'. Its sheets: ${listed(workbook.sheets)}.`);
  }
  const sheet = await readSheet(workbook, entry.part);
  const { rows } = sheet;

  const firstRows = rows.slice(0, ROWS_SEARCHED_FOR_HEADER).map(({ cells }) => cells);
  const { titleRows, hasHeader } = headerOf(firstRows, fileName, options, true);
  rows.splice(0, titleRows);
  for (const notice of noticesOfSheet(workbook, sheet, fileName)) notify(notice);
  const header = hasHeader ? (rows.shift()?.cells ?? []) : [];
  if (!wanted) tellOfOtherSheets(fileName, workbook.sheets, entry, rows.length > 0);
  return { file, header, rows };
}

function firstSheet(sheets: readonly SheetEntry[]): SheetEntry {
  const withCells = sheets.filter(({ part }) => part);
  return withCells.find(({ isHidden }) => !isHidden) ?? withCells[0] ?? sheets[0];
}

function namedSheet(file: InputFile, sheets: readonly SheetEntry[], wanted: string): SheetEntry {
  // A sheet may be named 2024, so a name is tried before a position.
  const byPosition = /^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined;
  const found = sheets.find(({ name }) => name === wanted) ?? byPosition;
  if (found) return found;
  const names = sheets.map(({ name }) => name);
  throw refusal(file, `has no sheet '${wanted}'.${didYouMean(wanted, names)} Its sheets: ${listed(sheets)}.`);
}

function listed(sheets: readonly SheetEntry[]): string {
  return sheets.map(({ name, isHidden }) => `'${name}'${isHidden ? " (hidden)" : ""}`).join(", ");
}

function tellOfOtherSheets(fileName: string, sheets: readonly SheetEntry[], read: SheetEntry, hasRows: boolean): void {
  const others = sheets.filter((sheet) => sheet !== read && sheet.part);
  if (others.length === 0) return;
  const outcome = hasRows ? "was read" : "was read, and has no rows";
  const choice = `{ sheet: ${JSON.stringify(firstSheet(others).name)} }`;
  notify({
    level: hasRows ? "hint" : "warning",
    message: `Only sheet '${read.name}' of ${fileName} ${outcome}. It also has ${listed(others)}. Choose one with ${choice}.`,
  });
}
