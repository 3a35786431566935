import { notify } from "../../../runtime/display/notice.js";
import { FINDS_HEADER, IS_AUTO, type Options } from "../../options.js";
import { isMissingMark, readMoment, readNumber } from "./spellings.js";

/** A table's usual width is this quantile of its rows' widths, and a row is full above this share of it. */
const USUAL_WIDTH_QUANTILE = 0.75;
const FULL_SHARE = 0.6;
const MAX_SHOWN_LENGTH = 80;

type Cells = readonly unknown[];

const isFilled = (cell: unknown): boolean => cell !== null && cell !== undefined && String(cell).trim() !== "";
const filledCount = (row: Cells): number => row.filter(isFilled).length;

/** A number or a date, however it is spelt. */
function isValue(cell: unknown): boolean {
  if (typeof cell !== "string") return isFilled(cell);
  const readings = [readNumber(cell, "."), readNumber(cell, ","), readMoment(cell, "day"), readMoment(cell, "month")];
  return readings.some((it) => it !== undefined);
}

const isWords = (cell: unknown): boolean => typeof cell === "string" && !isMissingMark(cell) && !isValue(cell);

/** The first row that fills about as many cells as the rows below do. */
function firstFullRow(rows: readonly Cells[]): number {
  const counts = rows.map(filledCount);
  const usual = counts.toSorted((a, b) => a - b)[Math.floor(counts.length * USUAL_WIDTH_QUANTILE)] ?? 0;
  // An index column often has no name.
  const isFull = (row: Cells, i: number): boolean =>
    counts[i] > usual * FULL_SHARE || (counts[i] > 0 && counts[i] === row.length - 1 && !isFilled(row[0]));
  return Math.max(0, rows.findIndex(isFull));
}

/** The last row that has words, and nothing else, above every column of numbers or dates. */
function rowAboveValues(rows: readonly Cells[]): number {
  const body = rows.slice(Math.floor(rows.length / 2));
  const columns = [...(body.at(-1) ?? []).keys()].filter(
    (at) => body.some((row) => isValue(row[at])) && !body.some((row) => isWords(row[at])),
  );
  const isHeading = (row: Cells): boolean => columns.every((at) => isWords(row[at])) && !row.some(isValue);
  return columns.length > 0 ? rows.findLastIndex(isHeading) : -1;
}

/** The position of the likeliest header, by its width and by what stands below it. */
function headerRow(rows: readonly Cells[]): number {
  const full = firstFullRow(rows);
  const headed = rowAboveValues(rows);
  if (headed < 0) return full;
  if (headed <= full) return filledCount(rows[headed]) > 1 || !isFilled(rows[headed][0]) ? headed : full;
  // A row of units, or of stray words, is no reason to give up a header that is as full.
  const isNarrower = rows.slice(full, headed).every((row) => filledCount(row) < filledCount(rows[headed]));
  const isNote = filledCount(rows[full]) === 2 && rows.slice(full, headed).some((row) => filledCount(row) === 0);
  return isNarrower || isNote ? headed : full;
}

/** How many of a table's first rows stand above its header. */
function titleRowCount(rows: readonly Cells[], fileName: string): number {
  const count = headerRow(rows);
  tellOfTitle(rows.slice(0, count), fileName, "header");
  return count;
}

function tellOfTitle(rows: readonly Cells[], fileName: string, below: string): void {
  const [title] = rows.flat().filter(isFilled);
  if (!title) return;
  const what =
    rows.length > 1 ? `${rows.length} rows above its ${below}, which are` : `1 row above its ${below}, which is`;
  notify({ level: "hint", message: `${fileName} has ${what} left out: ${String(title).slice(0, MAX_SHOWN_LENGTH)}` });
}

export interface TableStart {
  /** How many rows stand above the table. */
  readonly titleRows: number;
  readonly hasHeader: boolean;
}

/** Where a table starts among a file's first rows: as the options say, and for `auto` as the rows show. */
export function headerOf(rows: readonly Cells[], fileName: string, options: Options, byDefault = false): TableStart {
  if (options.flag(FINDS_HEADER)) return findHeader(rows, fileName);
  const hasHeader = options.flag("header", byDefault);
  return { hasHeader, titleRows: hasHeader && options.flag(IS_AUTO) ? titleRowCount(rows, fileName) : 0 };
}

/** Finds whether a table has a header at all, and says so unless it plainly has. */
function findHeader(rows: readonly Cells[], fileName: string): TableStart {
  const position = headerRow(rows);
  const [candidate, ...body] = rows.slice(position);
  const verdict = candidate ? judgeFirstRow(candidate, body) : "header";
  if (verdict === "data") {
    // With no header to stand above, a short row that holds a value is a row like the rest.
    const titleRows = rows.findIndex((row, i) => i === position || row.some(isDatum));
    tellOfTitle(rows.slice(0, titleRows), fileName, "table");
    notify({
      level: "hint",
      message: `The first row of ${fileName} looks like the rest, so it is read as data. If it names the columns, give { header: true }.`,
    });
    return { titleRows, hasHeader: false };
  }
  tellOfTitle(rows.slice(0, position), fileName, "header");
  if (verdict === "doubtful") {
    const names = candidate.filter(isFilled).join(", ").slice(0, MAX_SHOWN_LENGTH);
    notify({
      level: "hint",
      message: `The first row of ${fileName} is taken as its header: ${names}. If it is data, give { header: false }.`,
    });
  }
  return { titleRows: position, hasHeader: true };
}

/** A value, or a code, share or time made of digits: nothing that usually names a column. */
const isDatum = (cell: unknown): boolean =>
  isValue(cell) || /^\s*([+-]?\d[\d.,:%]*|true|false)\s*$/i.test(String(cell));

/** A year or a date, which may head a column of other numbers. */
function isPeriod(cell: unknown): boolean {
  if (cell instanceof Date || /^\s*(19|20)\d\d\s*$/.test(String(cell))) return true;
  return (readMoment(String(cell), "day") ?? readMoment(String(cell), "month")) !== undefined;
}

/** A name and then a count, as in `Student,1,2,3`, which a pivot or a mark sheet has. */
function isNameThenCount(row: Cells): boolean {
  const start = row.findIndex((cell) => !isWords(cell));
  const count = row.slice(start).map(String);
  return (
    start > 0 && count.length > 1 && count.every((it, i) => /^\d+$/.test(it) && Number(it) === Number(count[0]) + i)
  );
}

function judgeFirstRow(first: Cells, body: readonly Cells[]): "header" | "doubtful" | "data" {
  const isMostly = (at: number, test: (cell: unknown) => boolean): boolean => {
    const cells = body.map((row) => row[at]).filter((cell) => isDatum(cell) || isWords(cell));
    return cells.filter(test).length > cells.length / 2;
  };
  const positions = [...first.keys()];
  const aboveData = positions.filter((at) => isMostly(at, isDatum));
  const hasDatum = first.some(isDatum);
  if (aboveData.some((at) => isWords(first[at]) && !isDatum(first[at]))) return hasDatum ? "doubtful" : "header";
  if (body.length === 0) return hasDatum ? "data" : "doubtful";

  // A workbook tells text from numbers, so there "1" above 70 is a name.
  const isTextAboveNumbers = (at: number): boolean =>
    typeof first[at] === "string" && isDatum(first[at]) && isMostly(at, (cell) => typeof cell !== "string");
  if (aboveData.length > 0 && aboveData.every(isTextAboveNumbers)) return "header";
  if (isNameThenCount(first) && !body.every(isNameThenCount)) return "doubtful";

  const isAllPeriods = first.length > 1 && first.every(isPeriod);
  const headsItsColumn = (at: number): boolean =>
    (at > 0 || isAllPeriods) && isPeriod(first[at]) && !isMostly(at, isPeriod);
  if (aboveData.some((at) => isDatum(first[at]) && !headsItsColumn(at))) return "data";
  // Files that were joined end to end repeat their whole header.
  const others = body.filter((row) => positions.some((at) => row[at] !== first[at]));
  const recurs = (at: number): boolean => isWords(first[at]) && others.some((row) => row[at] === first[at]);
  return positions.some(recurs) ? "data" : "doubtful";
}
