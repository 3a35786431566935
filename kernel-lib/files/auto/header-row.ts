import { notify } from "../../display/notice.js";
import { isMissingMark, readMoment, readNumber } from "./spellings.js";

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
  const usual = counts.toSorted((a, b) => a - b)[Math.floor(counts.length * 0.75)] ?? 0;
  // An index column often has no name.
  const isFull = (row: Cells, i: number): boolean =>
    counts[i] > usual * 0.6 || (counts[i] > 0 && counts[i] === row.length - 1 && !isFilled(row[0]));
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

function headerRow(rows: readonly Cells[]): number {
  const [full, headed] = [firstFullRow(rows), rowAboveValues(rows)];
  if (headed < 0) return full;
  if (headed <= full) return filledCount(rows[headed]) > 1 || !isFilled(rows[headed][0]) ? headed : full;
  // A row of units, or of stray words, is no reason to give up a header that is as full.
  const isNarrower = rows.slice(full, headed).every((row) => filledCount(row) < filledCount(rows[headed]));
  const isNote = filledCount(rows[full]) === 2 && rows.slice(full, headed).some((row) => filledCount(row) === 0);
  return isNarrower || isNote ? headed : full;
}

/** How many of a table's first rows stand above its header. */
export function titleRowCount(rows: readonly Cells[], fileName: string): number {
  const count = headerRow(rows);
  const [title] = rows.slice(0, count).flat().filter(isFilled);
  if (title)
    notify({
      level: "hint",
      message: `${fileName} has ${count} row${count > 1 ? "s" : ""} above its header, which ${count > 1 ? "are" : "is"} left out: ${String(title).slice(0, 80)}`,
    });
  return count;
}
